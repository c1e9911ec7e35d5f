#pragma once

#include <string_view>

namespace entrepot {

[[nodiscard]] std::string_view version();

/// The linker's digest of the running program, which differs between any two builds that do. Empty if it has none.
[[nodiscard]] std::string_view build_id();

}  // namespace entrepot
