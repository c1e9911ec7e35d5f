#pragma once

#include "tests/oracle/builder.hpp"
#include "tests/oracle/draws.hpp"

namespace entrepot::oracle {

/// A tiny network, with what it takes to add to it in proportion.
struct TinyInput {
    Builder builder;
    Draws draws;
    double load = 0;  ///< these three are what all of the demand needs
    double tonnes = 0;
    double space_m3 = 0;
};

[[nodiscard]] TinyInput draw_tiny_input(std::uint64_t seed);

}  // namespace entrepot::oracle
