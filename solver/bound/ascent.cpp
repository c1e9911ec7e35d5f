#include "solver/bound/ascent.hpp"

#include <numeric>

#include "solver/bound/overload.hpp"
#include "solver/context/vectors.hpp"

namespace entrepot::solver {
namespace {

/// The vectors of the ascent over one run of multipliers, which all have the same floor.
struct Run {
    const double* weights;
    const double* centre;
    const double* excess;
    double* direction;
    double* trial;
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

/// Adds answers to a FractionalPlan. Newer answers get ever larger weights, so that the older ones need not be touched.
class Averager {
public:
    Averager(const Instance& instance, const Scope& scope, FractionalPlan& fractional) : fractional_(fractional) {
        fractional_.gates.resize(instance.gates.size());
        fractional_.levels.resize(instance.routes.size());
        for (const ArcList& arcs : scope.arcs) fractional_.arcs.emplace_back(arcs->size());
    }

    void add(const Decomposition& answer, double share) {
        const double weight = total_ == 0 ? 1 : total_ * share / (1 - share);
        total_ += weight;
        for (const int gate : indexes(fractional_.gates)) fractional_.gates[gate] += answer.is_open(gate) ? weight : 0;
        for (const int stock : indexes(fractional_.arcs)) {
            if (!answer.in_use(stock)) continue;
            fractional_.levels[answer.choice(stock).level] += weight;
            for (const StockChoice::Pick& pick : answer.choice(stock).picks) {
                if (pick.position != none)
                    fractional_.arcs[stock][pick.position] += static_cast<float>(weight * pick.share);
            }
        }
        if (total_ > 1e30) normalise();
    }

    /// Turns the weights into shares, as whoever reads the fractional plan expects.
    void normalise() {
        const double factor = 1 / total_;
        for (double& share : fractional_.gates) share *= factor;
        for (double& share : fractional_.levels) share *= factor;
        for (std::vector<float>& shares : fractional_.arcs) {
            for (float& share : shares) share = share * factor < 1e-20 ? 0 : static_cast<float>(share * factor);
        }
        total_ = 1;
    }

private:
    FractionalPlan& fractional_;
    double total_ = 0;
};

/// How an ascent sets out. Multipliers from a parent are nearly right, so they get shorter steps and a longer memory.
struct Start {
    double step_factor = 0;  // the share of the hoped-for gain that a step is long enough to make
    double share = 0;        // of each new excess in the direction
};

constexpr Start cold_start{0.07, 0.14};
constexpr Start warm_start{0.02, 0.06};

class Volume {
public:
    Volume(SearchContext& context, const Scope& scope, Multipliers multipliers, const Goal& goal,
           const AscentOptions& options)
        : context_(context),
          scope_(scope),
          goal_(goal),
          options_(options),
          decomposition_(context, scope),
          best_{std::move(multipliers)},
          averager_(context.instance, scope, best_.fractional),
          trial_(best_.multipliers),
          weights_(context.layout.weights),
          step_factor_((options.from_scratch ? cold_start : warm_start).step_factor) {
        add_runs({0, context.layout.first_hub_link});
        add_runs({context.layout.signed_count, static_cast<int>(trial_.size())});
    }

    Ascent run() && {
        best_.bound = decomposition_.solve(best_.multipliers);
        find_excess();
        direction_ = excess_;
        averager_.add(decomposition_, 1);
        length_squared_ = mix(1);
        double earlier_bound = best_.bound;
        double share = (options_.from_scratch ? cold_start : warm_start).share;
        for (int iteration = 1; iteration <= options_.most_iterations && can_gain(); ++iteration) {
            advance(std::max(share, 1.0 / (iteration + 1)));
            share = std::max(share * 0.995, 0.03);
            if (iteration % options_.patience != 0) continue;

            if (options_.on_pause) {
                averager_.normalise();
                options_.on_pause(iteration, best_);
            }
            const double distance = std::min(goal_.cutoff - best_.bound, 0.1 * std::abs(best_.bound));
            // Steps that are still too long gain nothing either, and that is no reason to stop.
            if (best_.bound - earlier_bound < options_.least_gain * distance && step_factor_ < 0.005) break;
            earlier_bound = best_.bound;
        }

        averager_.normalise();
        const bool no_plan_known = goal_.best_cost == model::unlimited;
        if (best_.bound >= context_.layout.cost_ceiling ||
            (no_plan_known && overloads_every_plan(context_, scope_, best_.multipliers)))
            best_.bound = model::unlimited;
        return std::move(best_);
    }

private:
    static constexpr int run_length = 1 << 14;

    [[nodiscard]] bool can_gain() const {
        return best_.bound < std::min(goal_.cutoff, context_.layout.cost_ceiling) && length_squared_ > 0;
    }

    void add_runs(Slice all) {
        for (int first = all.first; first < all.last; first += run_length)
            runs_.push_back({first, std::min(first + run_length, all.last)});
        moving_ += all.size();
    }

    /// A hub's multipliers join the ascent only once they have a reason to move.
    void find_excess() {
        decomposition_.excess(excess_);
        const Instance& instance = context_.instance;
        for (; hubs_in_runs_ < decomposition_.active_hubs().size(); ++hubs_in_runs_) {
            const int hub = decomposition_.active_hubs()[hubs_in_runs_];
            const int first = context_.layout.hub_links[hub];
            const int count = instance.products[instance.stocks[hub].product].demands.size();
            add_runs({first, first + (count + quad_width - 1) / quad_width * quad_width});
        }
    }

    /// Adds up what is returned for each run, in a fixed order.
    template <class Visit>
    double for_each_run(Visit visit) {
        parts_.resize(runs_.size());
        const auto task = [&](int index, int) {
            const int first = runs_[index].first;
            parts_[index] = visit(Run{&weights_[first], &best_.multipliers[first], &excess_[first], &direction_[first],
                                      &trial_[first], runs_[index].size(),
                                      first < context_.layout.signed_count ? -model::unlimited : 0});
        };
        if (moving_ > 3 * run_length) {
            context_.workers.run(static_cast<int>(runs_.size()), task);
        } else {
            for (const int index : indexes(runs_)) task(index, 0);
        }
        return std::accumulate(parts_.begin(), parts_.end(), 0.0);
    }

    double mix(double share) {
        return for_each_run([&](const Run& run) { return turn(run, share); });
    }

    /// How much a step hopes to gain: a little more than is left to the best plan, so that it can pass the cutoff.
    [[nodiscard]] double hoped_gain() const {
        const double scale = std::abs(best_.bound) + 1e-3 * context_.layout.cost_scale;
        return std::clamp(goal_.best_cost - best_.bound, 0.0, 0.2 * scale) + 0.001 * scale;
    }

    void advance(double share) {
        const double length = step_factor_ * hoped_gain() / length_squared_;
        for_each_run([&](const Run& run) {
            step(run, length);
            return 0.0;
        });
        const double value = decomposition_.solve(trial_);
        find_excess();
        averager_.add(decomposition_, share);
        if (value > best_.bound) {
            best_.bound = value;
            best_.multipliers.swap(trial_);
            if (for_each_run(agreement) >= 0) step_factor_ = std::min(step_factor_ * 1.3, 2.0);
        } else {
            step_factor_ = std::max(step_factor_ * 0.94, 1e-5);
        }
        adapt_weights(share);
        length_squared_ = mix(share);
    }

    /// Capacities differ too much for their first weights to be right. One whose price swings gets a lower weight, and
    /// one whose price keeps moving the same way a higher one.
    void adapt_weights(double share) {
        const MultiplierLayout& layout = context_.layout;
        for (int at = layout.rules; at < layout.rules + std::ssize(context_.instance.rules); ++at) {
            if (best_.multipliers[at] == 0 && direction_[at] <= 0) continue;
            const bool swings = direction_[at] * (direction_[at] + share * (excess_[at] - direction_[at])) < 0;
            weights_[at] =
                std::clamp(weights_[at] * (swings ? 0.85 : 1.03), 0.003 * layout.weights[at], 3 * layout.weights[at]);
        }
    }

    SearchContext& context_;
    const Scope& scope_;
    const Goal& goal_;
    const AscentOptions& options_;
    Decomposition decomposition_;
    Ascent best_;
    Averager averager_;
    Multipliers trial_;
    std::vector<double> weights_;
    std::vector<double> excess_;
    std::vector<double> direction_;  // a running mean of the excesses
    std::vector<Slice> runs_;
    std::size_t hubs_in_runs_ = 0;
    int moving_ = 0;  // the multipliers in the runs
    std::vector<double> parts_;
    double length_squared_ = 0;
    double step_factor_;
};

/// A demand with one arc left might as well be forced into its stock. A price that it cannot refuse does that, and the
/// surplus cancels out of the bound.
void insist_on_settled_demands(const SearchContext& context, const Scope& scope, Multipliers& multipliers) {
    const std::vector<int> ways = count_arcs(context.instance, scope);
    for (const int stock : indexes(context.instance.stocks)) {
        for (const Arc& arc : *scope.arcs[stock]) {
            const double ample = 100 * context.layout.weights[arc.demand] +
                                 context.layout.cost_scale / std::sqrt(static_cast<double>(ways.size()));
            if (ways[arc.demand] == 1 && multipliers[arc.demand] < ample) multipliers[arc.demand] += ample;
        }
    }
}

}  // namespace

Multipliers opening_multipliers(const SearchContext& context, const Scope& scope) {
    const Instance& instance = context.instance;
    Multipliers multipliers(context.layout.weights.size());
    ReducedCosts reduced(instance, context.layout, scope);
    reduced.set(multipliers);
    std::fill_n(multipliers.begin(), instance.demands.size(), model::unlimited);
    for (const int hub : instance.hubs) {
        // Just too little to tempt the hub: its goods, and the marginal cost of its largest pool at its quickest route.
        const Stock& stock = instance.stocks[hub];
        const Product& product = instance.products[stock.product];
        Slopes slopes = instance.pool_cost(stock, stock.routes.first).tangent(product.load);
        slopes.units += reduced.cheapest_price(stock.source_routes());
        for (const int demand : std::isfinite(slopes.units) ? product.demands : Slice())
            multipliers[context.layout.hub_links[hub] + demand - product.demands.first] =
                (1 - 1e-9) * slopes(instance.demands[demand].load());
    }
    for (const int stock : indexes(instance.stocks)) {
        const double cheapest = reduced.cheapest_price(instance.stocks[stock].routes);
        for (const Arc& arc : *scope.arcs[stock])
            multipliers[arc.demand] =
                std::min(multipliers[arc.demand], arc.cost + cheapest * instance.demands[arc.demand].units);
    }
    return multipliers;
}

Ascent ascend(SearchContext& context, const Scope& scope, Multipliers multipliers, const Goal& goal,
              const AscentOptions& options) {
    insist_on_settled_demands(context, scope, multipliers);
    return Volume(context, scope, std::move(multipliers), goal, options).run();
}

}  // namespace entrepot::solver
