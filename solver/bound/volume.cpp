#include "solver/bound/volume.hpp"

#include <numeric>
#include <utility>

#include "solver/context/vectors.hpp"

namespace entrepot::solver {
namespace {

constexpr int block_length = 64;
constexpr int task_length = 1 << 13;

/// The vectors of the ascent over one run of multipliers, which all have the same floor.
struct Run {
    const double* weights;
    double* centre;
    const double* excess;
    double* direction;
    double* trial;
    double* best;
    int count;
    double floor;
};

/// The weight of each price's move, which is none where the direction would only push it through its floor.
[[gnu::always_inline]] inline void weigh(const Run& run, int at, Quad& weight) {
    const Quad zero{};
    const auto stuck = (quad_at(run.centre + at) <= run.floor) & (quad_at(run.direction + at) < zero);
    weight = stuck ? zero : quad_at(run.weights + at);
}

/// The weighted product of the excess and the direction.
ENTREPOT_VECTORISED double agreement(const Run& run) {
    Quad sum{};
    Quad weight;
    for (int at = 0; at < run.count; at += quad_width) {
        weigh(run, at, weight);
        sum += weight * quad_at(run.excess + at) * quad_at(run.direction + at);
    }
    return sum_of(sum);
}

/// Mixes the excess into the direction, and returns the direction's squared length.
ENTREPOT_VECTORISED double turn(const Run& run, double share) {
    Quad sum{};
    Quad weight;
    for (int at = 0; at < run.count; at += quad_width) {
        Quad& direction = quad_at(run.direction + at);
        direction += share * (quad_at(run.excess + at) - direction);
        weigh(run, at, weight);
        sum += weight * direction * direction;
    }
    return sum_of(sum);
}

ENTREPOT_VECTORISED void step(const Run& run, double length) {
    const Quad floor = Quad{} + run.floor;
    for (int at = 0; at < run.count; at += quad_width) {
        const Quad moved = quad_at(run.centre + at) + length * quad_at(run.weights + at) * quad_at(run.direction + at);
        quad_at(run.trial + at) = moved < floor ? floor : moved;
    }
}

ENTREPOT_VECTORISED void step_and_drift(const Run& run, double length, double drift) {
    const Quad floor = Quad{} + run.floor;
    for (int at = 0; at < run.count; at += quad_width) {
        Quad& centre = quad_at(run.centre + at);
        const Quad moved = centre + length * quad_at(run.weights + at) * quad_at(run.direction + at);
        const Quad trial = quad_at(run.trial + at) = moved < floor ? floor : moved;
        centre += drift * (trial - centre);
    }
}

class Volume {
public:
    Volume(const LagrangianDual& dual, const Goal& goal, const AscentOptions& options)
        : dual_(dual),
          goal_(goal),
          options_(options),
          pace_(dual.pace),
          start_(options.from_scratch ? pace_.cold : pace_.warm),
          step_factor_(start_.step_factor) {}

    double run() && {
        bound_ = dual_.solve_trial({});
        mix(1);
        double earlier_bound = bound_;
        double share = start_.share;
        for (int iteration = 1; iteration <= options_.most_iterations && can_gain(); ++iteration) {
            advance(std::max(share, 1.0 / (iteration + 1)));
            share = std::max(share * 0.995, pace_.least_share);
            if (iteration % options_.patience != 0) continue;

            dual_.on_pause(iteration, bound_);
            const double distance = std::min(goal_.cutoff - bound_, 0.1 * std::abs(bound_));
            // Steps that are still too long gain nothing either, and that is no reason to stop.
            if (bound_ - earlier_bound < options_.least_gain * distance && step_factor_ < pace_.short_step_factor)
                break;
            earlier_bound = bound_;
        }
        return bound_;
    }

private:
    [[nodiscard]] bool can_gain() const {
        return bound_ < std::min(goal_.cutoff, dual_.cost_ceiling) && length_squared_ > 0;
    }

    void mix(double share) {
        length_squared_ = 0;
        for (MovingMultipliers* each : dual_.multipliers) length_squared_ += each->mix(share);
    }

    void advance(double share) {
        const double length = step_factor_ * hoped_gain(dual_, goal_, bound_, start_.most_hoped) / length_squared_;
        for (MovingMultipliers* each : dual_.multipliers) each->take_step(length);
        if (const double value = dual_.solve_trial({length, share}); value > bound_) {
            bound_ = value;
            double agreed = 0;
            for (MovingMultipliers* each : dual_.multipliers) agreed += each->accept();
            if (agreed >= 0) step_factor_ = std::min(step_factor_ * 1.3, 2.0);
        } else {
            step_factor_ = std::max(step_factor_ * pace_.shrink, 1e-5);
        }
        for (MovingMultipliers* each : dual_.multipliers) each->adapt_weights(share);
        mix(share);
    }

    const LagrangianDual& dual_;
    const Goal& goal_;
    const AscentOptions& options_;
    const Pace& pace_;
    const Pace::Start& start_;
    double bound_ = 0;
    double length_squared_ = 0;
    double step_factor_;
};

}  // namespace

MovingMultipliers::MovingMultipliers(Workers& workers, Multipliers& best, const Shape& shape)
    : workers_(workers),
      best_(best),
      shape_(shape),
      trial_(best),
      weights_(shape.weights),
      excess_(best.size()),
      direction_(best.size()),
      released_((best.size() + block_length - 1) / block_length) {}

double MovingMultipliers::along_ridge(const std::vector<double>& values) const {
    return std::inner_product(shape_.ridge.begin(), shape_.ridge.end(), values.begin(), 0.0);
}

void MovingMultipliers::release(Slice multipliers) {
    for (int block = multipliers.first / block_length; block * block_length < multipliers.last; ++block)
        has_new_blocks_ |= std::exchange(released_[block], 1) == 0;
}

void MovingMultipliers::list_runs() {
    runs_.clear();
    tasks_.clear();
    int in_task = task_length;
    const auto add = [&](Slice run) {
        if (run.last <= run.first) return;
        if (in_task >= task_length) {
            tasks_.push_back({indexes(runs_).last});
            in_task = 0;
        }
        if (in_task > 0 && runs_.back().last == run.first && run.first != shape_.signed_count) {
            runs_.back().last = run.last;
        } else {
            runs_.push_back(run);
        }
        tasks_.back().last = indexes(runs_).last;
        in_task += run.size();
    };
    for (const int block : indexes(released_)) {
        if (released_[block] == 0) continue;
        const Slice all{block * block_length, std::min((block + 1) * block_length, indexes(best_).last)};
        add({all.first, std::min(all.last, shape_.signed_count)});
        add({std::max(all.first, shape_.signed_count), all.last});
    }
}

/// Adds up what is returned for each run, in a fixed order.
template <class Visit>
double MovingMultipliers::for_each_run(Visit visit) {
    if (std::exchange(has_new_blocks_, false)) list_runs();
    parts_.resize(tasks_.size());
    const auto task = [&](int index, int) {
        double sum = 0;
        for (const Slice run : std::span(runs_).subspan(tasks_[index].first, tasks_[index].size())) {
            const int first = run.first;
            sum += visit(Run{&weights_[first], &centre()[first], &excess_[first], &direction_[first], &trial_[first],
                             &best_[first], run.size(), first < shape_.signed_count ? -model::unlimited : 0});
        }
        parts_[index] = sum;
    };
    if (tasks_.size() > 4) {
        workers_.run(indexes(tasks_).last, task);
    } else {
        for (const int index : indexes(tasks_)) task(index, 0);
    }
    return shape_.share_of_bound * std::accumulate(parts_.begin(), parts_.end(), 0.0);
}

void MovingMultipliers::take_step(double length) {
    for_each_run([&](const Run& run) {
        drift_ > 0 ? step_and_drift(run, length, drift_) : step(run, length);
        return 0.0;
    });
    for (const int at : indexes(shape_.ridge)) trial_[at] += length * ridge_weight_ * ridge_slope_ * shape_.ridge[at];
}

void MovingMultipliers::let_centre_drift(double share) {
    drifting_centre_ = best_;
    drift_ = share;
}

void MovingMultipliers::keep_trial() {
    for_each_run([](const Run& run) {
        std::copy_n(run.trial, run.count, run.best);
        return 0.0;
    });
}

double MovingMultipliers::accept() {
    best_.swap(trial_);
    return for_each_run(agreement) + shape_.share_of_bound * ridge_weight_ * ridge_slope_ * along_ridge(excess_);
}

double MovingMultipliers::mix(double share) {
    const double plain = for_each_run([&](const Run& run) { return turn(run, share); });
    const double slope = along_ridge(direction_);
    // A step along the ridge grows for as long as the direction keeps to one side of it.
    ridge_weight_ = std::clamp(ridge_weight_ * (slope * ridge_slope_ < 0 ? 0.5 : 1.1), 1e-3, 1e4);
    ridge_slope_ = slope;
    return plain + shape_.share_of_bound * ridge_weight_ * slope * slope;
}

/// Capacities differ too much for their first weights to be right. One whose price swings gets a lower weight, and
/// one whose price keeps moving the same way a higher one.
void MovingMultipliers::adapt_weights(double share) {
    for (const int at : shape_.adapted) {
        if ((drift_ > 0 ? trial_ : best_)[at] == 0 && direction_[at] <= 0) continue;
        const bool swings = direction_[at] * (direction_[at] + share * (excess_[at] - direction_[at])) < 0;
        weights_[at] =
            std::clamp(weights_[at] * (swings ? 0.88 : 1.06), 0.003 * shape_.weights[at], 10 * shape_.weights[at]);
    }
}

double hoped_gain(const LagrangianDual& dual, const Goal& goal, double bound, double most_share) {
    const double scale = std::abs(bound) + 1e-3 * dual.cost_scale;
    return std::clamp(goal.best_cost - bound, 0.0, most_share * scale) + 0.001 * scale;
}

double raise_by_volume(const LagrangianDual& dual, const Goal& goal, const AscentOptions& options) {
    return Volume(dual, goal, options).run();
}

}  // namespace entrepot::solver
