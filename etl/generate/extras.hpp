#pragma once

#include "etl/generate/world.hpp"

namespace entrepot::etl::generate {

/// Adds the shape's hubs, direct delivery, risk, sizes, service, freight and carbon to the world's tables. The world's
/// own plan keeps every rule that they bring.
void add_extras(const World& world, const Shape& shape, std::uint64_t seed, model::Input& input);

}  // namespace entrepot::etl::generate
