#pragma once

#include "etl/generate/draws.hpp"
#include "etl/generate/world.hpp"

namespace entrepot::etl::generate {

/// Adds review periods, deviations of lead times, common variation, minimum orders and packs to the world's tables, and
/// the storage that the world's plan then needs.
void add_risk(const World& world, Draws draws, model::Input& input);

}  // namespace entrepot::etl::generate
