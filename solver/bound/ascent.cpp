#include "solver/bound/ascent.hpp"

#include "solver/bound/vectors.hpp"
#include "solver/tune.hpp"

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

/// Weighted products of the excess and the direction, leaving out what would only push a price through its floor.
struct Products {
    double excess_excess = 0;
    double excess_direction = 0;
    double direction_direction = 0;
};

ENTREPOT_VECTORISED Products products_over(const Run& run) {
    const Quad zero{};
    Quad excess_excess{};
    Quad excess_direction{};
    Quad direction_direction{};
    for (int at = 0; at < run.count; at += Candidates::width) {
        const Quad excess = quad_at(run.excess + at);
        const Quad direction = quad_at(run.direction + at);
        const auto stuck = (quad_at(run.centre + at) <= run.floor) & (direction < zero);
        const Quad weight = stuck ? zero : quad_at(run.weights + at);
        excess_excess += weight * excess * excess;
        excess_direction += weight * excess * direction;
        direction_direction += weight * direction * direction;
    }
    return {sum_of(excess_excess), sum_of(excess_direction), sum_of(direction_direction)};
}

/// Mixes the excess into the direction, and returns the direction's squared length.
ENTREPOT_VECTORISED double turn(const Run& run, double share) {
    const Quad zero{};
    Quad sum{};
    for (int at = 0; at < run.count; at += Candidates::width) {
        Quad& direction = quad_at(run.direction + at);
        direction += share * (quad_at(run.excess + at) - direction);
        const auto stuck = (quad_at(run.centre + at) <= run.floor) & (direction < zero);
        sum += stuck ? zero : quad_at(run.weights + at) * direction * direction;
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

/// Keeps a Blend. Newer answers get ever larger weights, so that the older ones need not be touched.
class Blender {
public:
    Blender(const Instance& instance, const Scope& scope) {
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
                blend_.arcs[stock][pick.position] += static_cast<float>(weight);
        }
        if (total_ > 1e30) normalise();
    }

    Blend take() && {
        normalise();
        return std::move(blend_);
    }

private:
    void normalise() {
        const double factor = 1 / total_;
        for (double& share : blend_.gates) share *= factor;
        for (double& share : blend_.levels) share *= factor;
        for (std::vector<float>& shares : blend_.arcs) {
            for (float& share : shares) share = share * factor < 1e-20 ? 0 : static_cast<float>(share * factor);
        }
        total_ = 1;
    }

    Blend blend_;
    double total_ = 0;
};

class Volume {
public:
    Volume(Workshop& shop, const Scope& scope, Prices prices, const AscentOptions& options)
        : shop_(shop),
          options_(options),
          decomposition_(shop, scope),
          blender_(shop.instance, scope),
          centre_(std::move(prices)),
          trial_(centre_),
          boldness_(options.from_scratch ? tune("f0", 0.1) : tune("f1", 0.1)) {
        constexpr int run_length = 1 << 14;
        const int size = static_cast<int>(centre_.size());
        for (int first = 0; first < size; first = runs_.back().last) {
            runs_.push_back({first, std::min(first + run_length,
                                             first < shop.layout.signed_count ? shop.layout.signed_count : size)});
        }
    }

    Ascent run() && {
        value_ = decomposition_.solve(centre_, false);
        decomposition_.excess(excess_);
        direction_ = excess_;
        blender_.add(decomposition_, 1);
        length_squared_ = mix(1);
        double earlier_value = value_;
        int iteration = 1;
        for (; iteration <= options_.most_iterations && std::isfinite(value_); ++iteration) {
            if (value_ >= options_.cutoff && certify() >= options_.cutoff) break;
            if (length_squared_ == 0 && (exact_ || certify() >= value_)) break;
            advance();
            if (iteration % options_.patience != 0) continue;
            if (options_.on_bound) options_.on_bound(certify());
            TRACE(3, "    it %d value %.2f f %.5f share %.4f len %.3g", iteration, value_, boldness_, most_share_,
                  length_squared_);
            const double distance = std::min(options_.cutoff - value_, 0.1 * std::abs(value_));
            if (value_ - earlier_value < options_.least_gain * distance) break;
            if (value_ - earlier_value < tune("halve", 0.3) * distance)
                most_share_ = std::max(most_share_ * tune("shr", 0.7), tune("amin", 0.02));
            earlier_value = value_;
        }
        const double steered = value_;
        const double bound = certify();
        TRACE(2, "  ascent its %d steered %.2f bound %.2f exact %d f %.5f", iteration, steered, bound, exact_,
              boldness_);
        return {std::move(centre_), bound, std::move(blender_).take()};
    }

private:
    template <class Visit>
    void for_each_run(Visit visit) {
        const auto task = [&](int index, int) {
            const int first = runs_[index].first;
            visit(index,
                  Run{&shop_.layout.weights[first], &centre_[first], &excess_[first], &direction_[first],
                      &trial_[first], runs_[index].size(), first < shop_.layout.signed_count ? -model::unlimited : 0});
        };
        if (runs_.size() > 3) {
            shop_.workers.run(static_cast<int>(runs_.size()), task);
        } else {
            for (const int index : indexes(runs_)) task(index, 0);
        }
    }

    double mix(double share) {
        parts_.resize(runs_.size());
        for_each_run([&](int index, const Run& run) { parts_[index].direction_direction = turn(run, share); });
        double sum = 0;
        for (const Products& part : parts_) sum += part.direction_direction;
        return sum;
    }

    Products products() {
        for_each_run([&](int index, const Run& run) { parts_[index] = products_over(run); });
        Products sums;
        for (const Products& part : parts_) {
            sums.excess_excess += part.excess_excess;
            sums.excess_direction += part.excess_direction;
            sums.direction_direction += part.direction_direction;
        }
        return sums;
    }

    /// The quick solve steers well but proves nothing. Where it turns out to flatter, exact solves take over.
    double certify() {
        if (certified_) return *certified_;
        const double bound = decomposition_.solve(centre_, true);
        const double distance = std::min(options_.cutoff - bound, 0.01 * std::abs(bound));
        if (value_ - bound > 0.05 * distance) {
            exact_ = true;
            value_ = bound;
        }
        certified_ = bound;
        return bound;
    }

    void advance() {
        const double far = std::isfinite(options_.best_cost)
                               ? options_.best_cost - value_
                               : 0.1 * std::abs(value_) + 1e-3 * shop_.layout.weights.front();
        const double distance = std::max(far, 0.0) + tune("over", 1e-4) * std::abs(value_);
        const double length = length_squared_ > 0 ? boldness_ * distance / length_squared_ : 0;
        for_each_run([&](int, const Run& run) { step(run, length); });
        const double value = decomposition_.solve(trial_, exact_);
        decomposition_.excess(excess_);

        // The share of the new excess that makes the direction shortest, within limits.
        const Products sums = products();
        const double curvature = sums.excess_excess - 2 * sums.excess_direction + sums.direction_direction;
        const double ideal =
            curvature > 0 ? (sums.direction_direction - sums.excess_direction) / curvature : most_share_;
        const double share = std::clamp(ideal, most_share_ * tune("alo", 0.1), most_share_);
        blender_.add(decomposition_, share);

        if (value > value_) {
            value_ = value;
            centre_.swap(trial_);
            certified_.reset();
            failures_ = 0;
            if (sums.excess_direction >= 0) boldness_ = std::min(boldness_ * tune("grn", 1.5), 2.0);
        } else if (++failures_ >= tune("red", 10)) {
            failures_ = 0;
            boldness_ = std::max(boldness_ * 0.66, 1e-5);
        }
        length_squared_ = mix(share);
    }

    Workshop& shop_;
    const AscentOptions& options_;
    Decomposition decomposition_;
    Blender blender_;
    Prices centre_;  // the best prices so far
    Prices trial_;
    std::vector<double> excess_;
    std::vector<double> direction_;  // a running mean of the excesses
    std::vector<Slice> runs_;
    std::vector<Products> parts_;
    double value_ = 0;
    std::optional<double> certified_;
    double length_squared_ = 0;
    double boldness_;
    double most_share_ = tune("a0", 0.2);
    int failures_ = 0;
    bool exact_ = false;
};

}  // namespace

Prices opening_prices(const Workshop& shop, const Scope& scope) {
    const Instance& instance = shop.instance;
    Prices prices(shop.layout.weights.size());
    Market market(instance, shop.layout, scope);
    market.set(prices);
    std::fill_n(prices.begin(), instance.demands.size(), model::unlimited);
    for (const int stock : indexes(instance.stocks)) {
        double cheapest = model::unlimited;
        for (const int route : instance.stocks[stock].routes) {
            if (market.usable(route)) cheapest = std::min(cheapest, market.route_price(instance.routes[route]));
        }
        for (const Arc& arc : *scope.arcs[stock])
            prices[arc.demand] = std::min(prices[arc.demand], arc.cost + cheapest * instance.demands[arc.demand].units);
    }
    return prices;
}

Ascent ascend(Workshop& shop, const Scope& scope, Prices prices, const AscentOptions& options) {
    return Volume(shop, scope, std::move(prices), options).run();
}

}  // namespace entrepot::solver
