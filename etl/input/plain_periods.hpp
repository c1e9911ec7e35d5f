#pragma once

#include "model/input/table.hpp"

namespace entrepot::etl {

/// The same periods, for readers that know no defaults: to them a filter matches text exactly, a blank can only be set,
/// and a scenario adds no row. A scenario that needs more than that ends by setting the cells that such a reader
/// would get wrong, in a copy for each period if they differ. The input is as a run recorded it, and stays so if it has
/// errors.
[[nodiscard]] model::Input with_plain_periods(const model::Input& input);

}  // namespace entrepot::etl
