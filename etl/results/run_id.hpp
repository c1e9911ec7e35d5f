#pragma once

#include <cstdint>

namespace entrepot::etl {

using RunId = std::int64_t;

}  // namespace entrepot::etl
