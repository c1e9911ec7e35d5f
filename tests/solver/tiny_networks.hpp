#pragma once

#include <gtest/gtest.h>

#include <cstdlib>

#include "tests/oracle/oracle.hpp"

namespace entrepot::solver {

/// Calls check(network, optimum) for seeded tiny networks, and stops at the first that fails.
/// ENTREPOT_TEST_SEEDS multiplies their number, for a longer hunt.
template <class Check>
void for_tiny_networks(std::uint64_t first_seed, std::uint64_t count, Check check) {
    if (const char* factor = std::getenv("ENTREPOT_TEST_SEEDS")) count *= std::stoul(factor);
    for (std::uint64_t seed = first_seed; seed < first_seed + count && !testing::Test::HasFailure(); ++seed) {
        const model::Input input = oracle::random_tiny_input(seed);
        const model::Network network = oracle::network_of(input);
        check(network, oracle::enumerate(network));
        if (testing::Test::HasFailure()) ADD_FAILURE() << "seed " << seed << "\n" << oracle::to_text(input);
    }
}

}  // namespace entrepot::solver
