#include <algorithm>
#include <cstdlib>

#include "tests/oracle/oracle.hpp"

namespace entrepot::oracle {

model::Input random_input(std::uint64_t seed) {
    if (seed % 3 == 0) return random_tiny_input(seed / 3);
    return seed % 3 == 1 ? random_wide_input(seed / 3) : random_risky_input(seed / 3);
}

std::uint64_t seed_count(std::uint64_t usual) {
    const char* factor = std::getenv("ENTREPOT_TEST_SEEDS");
    return factor == nullptr ? usual : static_cast<std::uint64_t>(usual * std::max(1.0, std::stod(factor)));
}

}  // namespace entrepot::oracle
