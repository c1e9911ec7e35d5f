#include "model/policy/draws.hpp"

#include <algorithm>
#include <boost/random/normal_distribution.hpp>
#include <cmath>

#include "model/policy/history.hpp"

namespace entrepot::model::policy {
namespace {

constexpr double sample_size = 2048;
// A lumpy sample is mostly zeros, and needs to be larger to hold as many values that matter.
constexpr double largest_sample = 65536;

}  // namespace

std::uint64_t Draws::Engine::operator()() {
    std::uint64_t mixed = state += 0x9e3779b97f4a7c15U;
    mixed = (mixed ^ (mixed >> 30U)) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
    return mixed ^ (mixed >> 31U);
}

Draws::Draws(std::string_view name) {
    for (const char letter : name) engine_.state = engine_() + static_cast<unsigned char>(letter);
}

std::size_t Draws::index_below(std::size_t count) {
    return (engine_() >> 32U) * count >> 32U;
}

// Marsaglia and Tsang's method. Boost's own takes several times as long.
double Draws::gamma(double shape) {
    const auto uniform = [&] { return static_cast<double>(static_cast<std::int64_t>(engine_() >> 11U)) * 0x1p-53; };
    const double base = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
    while (true) {
        const double normal = boost::random::normal_distribution<double>()(engine_);
        const double root = 1 + normal / std::sqrt(9 * base);
        if (root <= 0) continue;
        const double cube = root * root * root;
        const double square = normal * normal;
        const double chance = uniform();
        if (chance < 1 - 0.0331 * square * square || std::log(chance) < square / 2 + base * (1 - cube + std::log(cube)))
            return base * cube * (shape < 1 ? std::pow(uniform(), 1 / shape) : 1);
    }
}

std::vector<double> Draws::gammas(std::size_t count, double mean, double variance) {
    std::vector<double> values(count, mean);
    const double shape = mean * mean / variance;
    if (!(mean > 0 && shape < 1e18)) return values;
    std::vector<double> sample(static_cast<std::size_t>(std::clamp(sample_size / shape, sample_size, largest_sample)));
    for (double& value : sample) value = gamma(shape);
    const double sample_mean = mean_of(sample);
    const double stretch = std::sqrt(variance / variance_per_day(sample, 1));
    if (!std::isfinite(stretch)) return values;
    for (double& value : sample) value = std::max(0.0, mean + (value - sample_mean) * stretch);
    const double to_mean = mean / mean_of(sample);
    for (double& value : values) value = to_mean * sample[index_below(sample.size())];
    return values;
}

void Draws::shuffle(std::vector<double>& values) {
    for (std::size_t left = values.size(); left > 1; --left) std::swap(values[left - 1], values[index_below(left)]);
}

}  // namespace entrepot::model::policy
