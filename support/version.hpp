#pragma once

#include <string_view>

namespace entrepot {

[[nodiscard]] std::string_view version();

}  // namespace entrepot
