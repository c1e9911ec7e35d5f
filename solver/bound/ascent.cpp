#include "solver/bound/ascent.hpp"

#include <numeric>

#include "solver/bound/vectors.hpp"

namespace entrepot::solver {
namespace {

/// The vectors of the ascent over one run of prices, which all have the same floor.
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
    for (int at = 0; at < run.count; at += Candidates::width) {
        weigh(run, at, weight);
        sum += weight * quad_at(run.excess + at) * quad_at(run.direction + at);
    }
    return sum_of(sum);
}

/// Mixes the excess into the direction, and returns the direction's squared length.
ENTREPOT_VECTORISED double turn(const Run& run, double share) {
    Quad sum{};
    Quad weight;
    for (int at = 0; at < run.count; at += Candidates::width) {
        Quad& direction = quad_at(run.direction + at);
        direction += share * (quad_at(run.excess + at) - direction);
        weigh(run, at, weight);
        sum += weight * direction * direction;
    }
    return sum_of(sum);
}

ENTREPOT_VECTORISED void step(const Run& run, double length) {
    const Quad floor = Quad{} + run.floor;
    for (int at = 0; at < run.count; at += Candidates::width) {
        const Quad moved = quad_at(run.centre + at) + length * quad_at(run.weights + at) * quad_at(run.direction + at);
        quad_at(run.trial + at) = moved < floor ? floor : moved;
    }
}

/// Adds answers to a Blend. Newer answers get ever larger weights, so that the older ones need not be touched.
class Blender {
public:
    Blender(const Instance& instance, const Scope& scope, Blend& blend) : blend_(blend) {
        blend_.gates.resize(instance.gates.size());
        blend_.levels.resize(instance.routes.size());
        for (const ArcList& arcs : scope.arcs) blend_.arcs.emplace_back(arcs->size());
    }

    void add(const Decomposition& answer, double share) {
        const double weight = total_ == 0 ? 1 : total_ * share / (1 - share);
        total_ += weight;
        for (const int gate : indexes(blend_.gates)) blend_.gates[gate] += answer.is_open(gate) ? weight : 0;
        for (const int stock : indexes(blend_.arcs)) {
            if (!answer.in_use(stock)) continue;
            blend_.levels[answer.choice(stock).level] += weight;
            for (const StockChoice::Pick pick : answer.choice(stock).picks)
                blend_.arcs[stock][pick.position] += static_cast<float>(weight * pick.share);
        }
        if (total_ > 1e30) normalise();
    }

    /// Turns the weights into shares, as whoever reads the blend expects.
    void normalise() {
        const double factor = 1 / total_;
        for (double& share : blend_.gates) share *= factor;
        for (double& share : blend_.levels) share *= factor;
        for (std::vector<float>& shares : blend_.arcs) {
            for (float& share : shares) share = share * factor < 1e-20 ? 0 : static_cast<float>(share * factor);
        }
        total_ = 1;
    }

private:
    Blend& blend_;
    double total_ = 0;
};

/// How an ascent sets out. Prices from a parent are nearly right, so they get shorter steps and a longer memory.
struct Start {
    double boldness = 0;  // the share of the hoped-for gain that a step is long enough to make
    double share = 0;     // of each new excess in the direction
};
constexpr Start cold_start{0.07, 0.14};
constexpr Start warm_start{0.02, 0.06};

class Volume {
public:
    Volume(Workshop& shop, const Scope& scope, Prices prices, const Goal& goal, const AscentOptions& options)
        : shop_(shop),
          goal_(goal),
          options_(options),
          decomposition_(shop, scope),
          best_{std::move(prices)},
          blender_(shop.instance, scope, best_.blend),
          trial_(best_.prices),
          weights_(shop.layout.weights),
          boldness_((options.from_scratch ? cold_start : warm_start).boldness) {
        constexpr int run_length = 1 << 14;
        const int size = static_cast<int>(trial_.size());
        for (int first = 0; first < size; first = runs_.back().last) {
            runs_.push_back({first, std::min(first + run_length,
                                             first < shop.layout.signed_count ? shop.layout.signed_count : size)});
        }
    }

    Ascent run() && {
        best_.bound = decomposition_.solve(best_.prices);
        decomposition_.excess(excess_);
        direction_ = excess_;
        blender_.add(decomposition_, 1);
        length_squared_ = mix(1);
        double earlier_bound = best_.bound;
        double share = (options_.from_scratch ? cold_start : warm_start).share;
        for (int iteration = 1; iteration <= options_.most_iterations && can_gain(); ++iteration) {
            advance(std::max(share, 1.0 / (iteration + 1)));
            share = std::max(share * 0.995, 0.03);
            if (iteration % options_.patience != 0) continue;
            if (options_.on_pause) {
                blender_.normalise();
                options_.on_pause(iteration, best_);
            }
            const double distance = std::min(goal_.cutoff - best_.bound, 0.1 * std::abs(best_.bound));
            // Steps that are still too long gain nothing either, and that is no reason to stop.
            if (best_.bound - earlier_bound < options_.least_gain * distance && boldness_ < 0.005) break;
            earlier_bound = best_.bound;
        }
        blender_.normalise();
        if (best_.bound >= shop_.layout.cost_ceiling) best_.bound = model::unlimited;
        return std::move(best_);
    }

private:
    [[nodiscard]] bool can_gain() const {
        return best_.bound < std::min(goal_.cutoff, shop_.layout.cost_ceiling) && length_squared_ > 0;
    }

    /// Adds up what is returned for each run, in a fixed order.
    template <class Visit>
    double for_each_run(Visit visit) {
        parts_.resize(runs_.size());
        const auto task = [&](int index, int) {
            const int first = runs_[index].first;
            parts_[index] =
                visit(Run{&weights_[first], &best_.prices[first], &excess_[first], &direction_[first], &trial_[first],
                          runs_[index].size(), first < shop_.layout.signed_count ? -model::unlimited : 0});
        };
        if (runs_.size() > 3) {
            shop_.workers.run(static_cast<int>(runs_.size()), task);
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
        const double scale = std::abs(best_.bound) + 1e-3 * shop_.layout.total_stake;
        return std::clamp(goal_.best_cost - best_.bound, 0.0, 0.2 * scale) + 0.001 * scale;
    }

    void advance(double share) {
        const double length = boldness_ * hoped_gain() / length_squared_;
        for_each_run([&](const Run& run) {
            step(run, length);
            return 0.0;
        });
        const double value = decomposition_.solve(trial_);
        decomposition_.excess(excess_);
        blender_.add(decomposition_, share);
        if (value > best_.bound) {
            best_.bound = value;
            best_.prices.swap(trial_);
            if (for_each_run(agreement) >= 0) boldness_ = std::min(boldness_ * 1.3, 2.0);
        } else {
            boldness_ = std::max(boldness_ * 0.94, 1e-5);
        }
        adapt_weights(share);
        length_squared_ = mix(share);
    }

    /// Capacities differ too much for their first weights to be right. One whose price swings gets a lower weight, and
    /// one whose price keeps moving the same way a higher one.
    void adapt_weights(double share) {
        const PriceLayout& layout = shop_.layout;
        for (int at = layout.limits; at < layout.spaces + std::ssize(shop_.instance.warehouses); ++at) {
            if (best_.prices[at] == 0 && direction_[at] <= 0) continue;
            const bool swings = direction_[at] * (direction_[at] + share * (excess_[at] - direction_[at])) < 0;
            weights_[at] =
                std::clamp(weights_[at] * (swings ? 0.85 : 1.03), 0.003 * layout.weights[at], 3 * layout.weights[at]);
        }
    }

    Workshop& shop_;
    const Goal& goal_;
    const AscentOptions& options_;
    Decomposition decomposition_;
    Ascent best_;
    Blender blender_;
    Prices trial_;
    std::vector<double> weights_;
    std::vector<double> excess_;
    std::vector<double> direction_;  // a running mean of the excesses
    std::vector<Slice> runs_;
    std::vector<double> parts_;
    double length_squared_ = 0;
    double boldness_;
};

/// A demand with one arc left might as well be forced into its stock. A price that it cannot refuse does that, and the
/// surplus cancels out of the bound.
void insist_on_settled_demands(const Workshop& shop, const Scope& scope, Prices& prices) {
    const std::vector<int> ways = count_arcs(shop.instance, scope);
    for (const int stock : indexes(shop.instance.stocks)) {
        for (const Arc& arc : *scope.arcs[stock]) {
            const double ample = 100 * shop.layout.weights[arc.demand] +
                                 shop.layout.total_stake / std::sqrt(static_cast<double>(ways.size()));
            if (ways[arc.demand] == 1 && prices[arc.demand] < ample) prices[arc.demand] += ample;
        }
    }
}

}  // namespace

Prices opening_prices(const Workshop& shop, const Scope& scope) {
    const Instance& instance = shop.instance;
    Prices prices(shop.layout.weights.size());
    Market market(instance, shop.layout, scope);
    market.set(prices);
    std::fill_n(prices.begin(), instance.demands.size(), model::unlimited);
    for (const int stock : indexes(instance.stocks)) {
        const double cheapest = market.cheapest_price(instance.stocks[stock]);
        for (const Arc& arc : *scope.arcs[stock])
            prices[arc.demand] = std::min(prices[arc.demand], arc.cost + cheapest * instance.demands[arc.demand].units);
    }
    return prices;
}

Ascent ascend(Workshop& shop, const Scope& scope, Prices prices, const Goal& goal, const AscentOptions& options) {
    insist_on_settled_demands(shop, scope, prices);
    return Volume(shop, scope, std::move(prices), goal, options).run();
}

}  // namespace entrepot::solver
