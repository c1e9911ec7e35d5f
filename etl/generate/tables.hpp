#pragma once

#include "etl/generate/world.hpp"

namespace entrepot::etl::generate {

/// Writes a world as input tables, with its prices and limits.
[[nodiscard]] model::Input tabulate(const World& world, const Shape& shape, std::uint64_t seed);

}  // namespace entrepot::etl::generate
