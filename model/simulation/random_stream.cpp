#include "model/simulation/random_stream.hpp"

#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_01.hpp>
#include <vector>

namespace entrepot::model::simulation {

RandomStream::RandomStream(std::uint64_t seed, std::string_view name) {
    std::vector<std::uint32_t> words{static_cast<std::uint32_t>(seed), static_cast<std::uint32_t>(seed >> 32U)};
    for (const char letter : name) words.push_back(static_cast<unsigned char>(letter));
    std::seed_seq sequence(words.begin(), words.end());
    engine_.seed(sequence);
}

double RandomStream::uniform() {
    return boost::random::uniform_01<double>()(engine_);
}

double RandomStream::normal() {
    return boost::random::normal_distribution<double>()(engine_);
}

double RandomStream::gamma(double mean, double variance) {
    if (mean <= 0 || variance <= 1e-12 * mean * mean) return mean;
    // The shape would underflow.
    if (mean * mean < 1e-100 * variance) return 0;
    return boost::random::gamma_distribution<double>(mean * mean / variance, variance / mean)(engine_);
}

}  // namespace entrepot::model::simulation
