#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace entrepot::model::policy {

/// Random numbers that are the same for a name on every machine.
class Draws {
public:
    explicit Draws(std::string_view name);

    /// Independent values with a gamma distribution's shape, and just this mean and variance. They are picked from a
    /// sample of a few thousand, which is several times quicker than drawing each.
    [[nodiscard]] std::vector<double> gammas(std::size_t count, double mean, double variance);

    void shuffle(std::vector<double>& values);

private:
    /// SplitMix64. A play takes a number for each day of each stock, so a heavier engine would be most of its time.
    struct Engine {
        using result_type = std::uint64_t;
        static constexpr result_type min() { return 0; }
        static constexpr result_type max() { return UINT64_MAX; }
        result_type operator()();

        std::uint64_t state = 0;
    };

    [[nodiscard]] std::size_t index_below(std::size_t count);
    [[nodiscard]] double gamma(double shape);

    Engine engine_;
};

}  // namespace entrepot::model::policy
