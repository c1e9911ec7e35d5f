#pragma once

#include "etl/generate/world.hpp"

namespace entrepot::etl::generate {

/// Adds the shape's years and futures to the tables of a world, once they are otherwise complete. Each year has every
/// future. The network keeps a plan: no year has more of any demand than the world, and a future may leave some
/// unserved.
void add_periods(const World& world, const Shape& shape, std::uint64_t seed, model::Input& input);

}  // namespace entrepot::etl::generate
