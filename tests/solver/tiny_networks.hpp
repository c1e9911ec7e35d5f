#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>

#include "tests/oracle/oracle.hpp"

namespace entrepot::solver {

using Draw = model::Input (*)(std::uint64_t seed);

/// ENTREPOT_TEST_SEEDS multiplies the number of networks: by more than 1 for a longer hunt.
inline double seed_factor() {
    const char* factor = std::getenv("ENTREPOT_TEST_SEEDS");
    return factor == nullptr ? 1 : std::stod(factor);
}

/// Calls check(network, optimum) for seeded tiny networks, and stops at the first that fails.
template <class Check>
void for_tiny_networks(std::uint64_t first_seed, int count, Check check, Draw draw = oracle::random_tiny_input) {
    const std::uint64_t last = first_seed + static_cast<std::uint64_t>(std::ceil(count * seed_factor()));
    for (std::uint64_t seed = first_seed; seed < last && !testing::Test::HasFailure(); ++seed) {
        const model::Input input = draw(seed);
        const model::Network network = oracle::network_of(input);
        check(network, oracle::enumerate(network));
        if (testing::Test::HasFailure()) ADD_FAILURE() << "seed " << seed << "\n" << oracle::to_text(input);
    }
}

}  // namespace entrepot::solver
