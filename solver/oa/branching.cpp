#include "solver/oa/branching.hpp"

#include <algorithm>
#include <cmath>

namespace entrepot::solver::oa {
namespace {

double distance(Fraction fraction, bool up) {
    return up ? std::ceil(fraction.value) - fraction.value : fraction.value - std::floor(fraction.value);
}

double product_score(double down_gain, double up_gain) {
    constexpr double least_gain = 1e-4;
    return std::max(down_gain, least_gain) * std::max(up_gain, least_gain);
}

}  // namespace

void branch(Relaxation& relaxation, Fraction fraction, bool up) {
    const Column column = relaxation.column(fraction.column);
    relaxation.set_bounds(fraction.column, up ? std::ceil(fraction.value) : column.lower,
                          up ? column.upper : std::floor(fraction.value));
}

void Branching::learn(Fraction branched, bool up, double gain) {
    if (!std::isfinite(gain)) return;
    const double per_unit = std::max(gain, 0.0) / std::max(distance(branched, up), 1e-3);
    for (Mean* mean : {&history_[branched.column][up ? 1 : 0], &overall_[up ? 1 : 0]}) {
        mean->sum += per_unit;
        ++mean->count;
    }
}

double Branching::expected_gain(Fraction candidate, bool up) const {
    const Mean& own = history_[candidate.column][up ? 1 : 0];
    const Mean& mean = own.count > 0 ? own : overall_[up ? 1 : 0];
    return distance(candidate, up) * (mean.count > 0 ? mean.sum / mean.count : 1);
}

double Branching::score(Fraction candidate) const {
    return product_score(expected_gain(candidate, false), expected_gain(candidate, true));
}

Fraction Branching::choose(std::vector<Fraction> candidates, Relaxation& relaxation, double cutoff) {
    constexpr int most_trials = 8;
    constexpr int trusted_after = 2;
    constexpr int trial_iterations = 40;
    if (candidates.size() == 1) return candidates.front();
    std::stable_sort(candidates.begin(), candidates.end(), [&](Fraction a, Fraction b) { return score(a) > score(b); });
    const double objective = relaxation.objective();
    const double room = std::isfinite(cutoff) ? cutoff - objective : 0.01 * std::abs(objective);
    const Relaxation::Basis basis = relaxation.basis();

    const auto try_side = [&](Fraction candidate, bool up) {
        const Column column = relaxation.column(candidate.column);
        branch(relaxation, candidate, up);
        const LpStatus status = relaxation.solve(cutoff, trial_iterations);
        const double gain = status == LpStatus::infeasible ? room : std::min(relaxation.objective() - objective, room);
        relaxation.set_bounds(candidate.column, column.lower, column.upper);
        learn(candidate, up, gain);
        return gain;
    };

    Fraction best = candidates.front();
    double best_score = -1;
    int trials = 0;
    for (const Fraction candidate : candidates) {
        const auto& known = history_[candidate.column];
        const bool trusted = std::min(known[0].count, known[1].count) >= trusted_after;
        if (!trusted && trials == most_trials) continue;
        double merit = score(candidate);
        if (!trusted) {
            ++trials;
            const double down_gain = try_side(candidate, false);
            merit = product_score(down_gain, try_side(candidate, true));
        }
        if (merit > best_score) std::tie(best, best_score) = std::pair(candidate, merit);
    }
    if (trials > 0) relaxation.restore(basis);
    return best;
}

}  // namespace entrepot::solver::oa
