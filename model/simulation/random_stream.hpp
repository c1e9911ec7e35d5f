#pragma once

#include <cstdint>
#include <random>
#include <string_view>

namespace entrepot::model::simulation {

/// Seeded random numbers. The distributions are Boost's, which unlike the standard library's are the same everywhere.
class RandomStream {
public:
    /// Each name has a stream of its own, so a stock's result does not depend on which other stocks there are.
    RandomStream(std::uint64_t seed, std::string_view name);

    [[nodiscard]] double uniform();
    [[nodiscard]] double normal();
    /// A draw that is never negative, from the gamma distribution with this mean and variance.
    [[nodiscard]] double gamma(double mean, double variance);

private:
    std::mt19937_64 engine_;
};

}  // namespace entrepot::model::simulation
