#pragma once

#include "etl/report/facts.hpp"

namespace entrepot::etl::report {

/// The JSON that the page's script draws from, as web/types.d.ts describes it. It has no < in it, so nothing in it can
/// end the element that holds it.
[[nodiscard]] std::string report_data(db::Connection& connection, const Facts& facts, bool us_units);

}  // namespace entrepot::etl::report
