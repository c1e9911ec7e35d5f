#pragma once

#include <cstdint>
#include <random>

namespace entrepot::etl::generate {

/// Random numbers that are the same on every machine. The standard fixes mt19937_64 but not its distributions, and
/// libraries round exp, log and cos differently, so the generator uses only arithmetic and square roots.
/// Never draw twice in one expression, unless within braces: compilers differ on the order.
class Draws {
public:
    /// Each topic has a stream of its own, so that a variant's extra draws disturb nothing else.
    Draws(std::uint64_t seed, std::uint64_t topic) : engine_(seed * 0x9e3779b97f4a7c15 + topic) {}

    double between(double low, double high) { return low + (high - low) * (engine_() >> 11) * 0x1p-53; }
    int below(std::size_t count) { return static_cast<int>(engine_() % count); }

    /// Bell-shaped, with mean 0 and deviation 1, and never beyond 3.
    double bell() {
        double sum = 0;
        for (int term = 0; term < 3; ++term) sum += between(-1, 1);
        return sum;
    }

    /// A factor with median 1 and a long upper tail, much like a log-normal one. The spread is at most 2.
    double skewed(double spread) {
        double factor = 1 + spread * bell() / 8;
        for (int squaring = 0; squaring < 3; ++squaring) factor *= factor;
        return factor;
    }

private:
    std::mt19937_64 engine_;
};

}  // namespace entrepot::etl::generate
