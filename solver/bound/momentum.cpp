#include "solver/bound/momentum.hpp"

#include <utility>

namespace entrepot::solver {
namespace {

// These were tuned together, on many shapes.
constexpr int round_length = 8;  // trials, of which the last is the centre
constexpr double centre_drift = 0.3;
constexpr double share_of_excess = 0.035;
constexpr double first_length = 4.5;  // times the hoped-for gain, as a share of the cost that choices can change
constexpr double run_up_steps = 10;
/// The noise of the first steps costs more than they gain, so they say nothing of how far the ascent will go.
constexpr int settling_steps = 32;
/// Until then each stock's likely levels are still being learnt.
constexpr int exact_steps = 2 * round_length;

class Momentum {
public:
    Momentum(const LagrangianDual& dual, const Goal& goal, const AscentOptions& options)
        : dual_(dual), goal_(goal), options_(options) {}

    double run() && {
        bound_ = dual_.solve_trial({});
        mix(1);
        for (MovingMultipliers* each : dual_.multipliers) each->let_centre_drift(centre_drift);
        length_ = first_length *
                  std::min(0.01, hoped_gain(dual_, goal_, bound_, dual_.pace.warm.most_hoped) / dual_.cost_scale);
        const double first_value = bound_;
        std::vector<double> centres;
        bool has_slowed = false;
        while (steps_ < options_.most_iterations && can_gain()) {
            centres.push_back(play_round(centres.empty() ? -model::unlimited : centres.back()));
            const std::size_t rounds = (options_.patience + round_length - 1) / round_length;
            if (steps_ < (bound_ > first_value ? 1 : 2) * settling_steps || centres.size() <= rounds) continue;
            const double distance = std::min(goal_.cutoff - bound_, 0.1 * std::abs(bound_));
            if (centres.back() - centres[centres.size() - 1 - rounds] >= options_.least_gain * distance) continue;
            // Short steps shed the last of the noise, so they get one turn.
            if (std::exchange(has_slowed, true)) break;
            length_ *= 0.4;
        }
        return bound_;
    }

private:
    [[nodiscard]] bool can_gain() const {
        return bound_ < std::min(goal_.cutoff, dual_.cost_ceiling) && has_direction_;
    }

    void mix(double share) {
        double length_squared = 0;
        for (MovingMultipliers* each : dual_.multipliers) length_squared += each->mix(share);
        has_direction_ = length_squared > 0;
    }

    /// Returns the centre's value.
    double play_round(double last_centre) {
        int gains = 0;
        double value = last_centre;
        for (int step = 1; step <= round_length && can_gain(); ++step) {
            const double length = length_ * std::min(1.0, ++steps_ / run_up_steps);
            const double share = std::max(share_of_excess, 1.0 / (steps_ + 1));
            for (MovingMultipliers* each : dual_.multipliers) each->take_step(step < round_length ? length : 0);
            const bool only_steers = step < round_length && steps_ > exact_steps;
            const double last_value = std::exchange(value, dual_.solve_trial({length, share, only_steers}));
            gains += value > last_value ? 1 : 0;
            if (!only_steers && value > bound_) {
                bound_ = value;
                for (MovingMultipliers* each : dual_.multipliers) each->keep_trial();
            }
            for (MovingMultipliers* each : dual_.multipliers) each->adapt_weights(share);
            mix(share);
        }
        // Where nearly every step gains, there is no noise to fear.
        if (value > last_centre && gains >= round_length - 1) length_ *= 1.6;
        if (value <= last_centre) length_ *= 0.7;
        return value;
    }

    const LagrangianDual& dual_;
    const Goal& goal_;
    const AscentOptions& options_;
    double bound_ = 0;
    double length_ = 0;
    int steps_ = 0;

    bool has_direction_ = false;
};

}  // namespace

double raise_with_momentum(const LagrangianDual& dual, const Goal& goal, const AscentOptions& options) {
    return Momentum(dual, goal, options).run();
}

}  // namespace entrepot::solver
