#pragma once

#include <string_view>

namespace entrepot::etl {

[[nodiscard]] std::string_view version();

}  // namespace entrepot::etl
