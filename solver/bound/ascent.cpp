#include "solver/bound/ascent.hpp"

#include "solver/bound/momentum.hpp"
#include "solver/bound/overload.hpp"
#include "solver/bound/scarcity.hpp"
#include "solver/context/vectors.hpp"

namespace entrepot::solver {
namespace {

/// Adds answers to a FractionalPlan. Newer answers get ever larger weights, so that the older ones need not be touched.
class Averager {
public:
    Averager(const Instance& instance, const Scope& scope, FractionalPlan& fractional) : fractional_(fractional) {
        fractional_.gates.resize(instance.gates.size());
        fractional_.levels.resize(instance.routes.size());
        for (const ArcList& arcs : scope.arcs) fractional_.arcs.emplace_back(arcs->size());
    }

    void add(const Decomposition& answer, std::span<const double> gates, double share) {
        const double weight = total_ == 0 ? 1 : total_ * share / (1 - share);
        total_ += weight;
        for (const int gate : indexes(fractional_.gates)) fractional_.gates[gate] += weight * gates[gate];
        for (const int stock : answer.live_stocks()) {
            answer.for_each_choice(stock, gates, [&](const StockChoice& choice, int, double open) {
                fractional_.levels[choice.level] += weight * open;
                float* arcs = fractional_.arcs[stock].data();
                for (const StockChoice::Pick& pick : choice.picks) {
                    if (pick.position != none) arcs[pick.position] += static_cast<float>(weight * open * pick.share);
                }
            });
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

}  // namespace

Multipliers opening_multipliers(const SearchContext& context, const Scope& scope) {
    const Instance& instance = context.instance;
    Multipliers multipliers(context.layout.weights.size());
    price_scarce_capacity(context, scope, multipliers);
    ReducedCosts reduced(instance, context.layout, scope);
    reduced.set(multipliers);
    std::fill_n(multipliers.begin(), instance.demands.size(), model::unlimited);
    for (const int hub : instance.hubs) {
        // Just too little to tempt the hub: its goods, and the marginal cost of its largest pool at its quickest route.
        const Stock& stock = instance.stocks[hub];
        const Product& product = instance.products[stock.product];
        Slopes slopes = instance.pool_cost(stock, stock.routes.first).tangent(product.load);
        slopes.units += reduced.cheapest_price(stock.source_routes()) + reduced.stock_price(stock);
        for (const int demand : std::isfinite(slopes.units) ? product.demands : Slice())
            multipliers[context.layout.hub_links[hub] + demand - product.demands.first] =
                (1 - 1e-9) * slopes(instance.demands[demand].load());
    }
    for (const int stock : indexes(instance.stocks)) {
        const double cheapest =
            reduced.cheapest_price(instance.stocks[stock].routes) + reduced.stock_price(instance.stocks[stock]);
        for (const Arc& arc : *scope.arcs[stock])
            multipliers[arc.demand] =
                std::min(multipliers[arc.demand], arc.cost + cheapest * instance.demands[arc.demand].units);
    }
    return multipliers;
}

Ascent ascend(SearchContext& context, const Scope& scope, Multipliers multipliers, const Goal& goal,
              const AscentOptions& options, const std::function<void(int iteration, const Ascent&)>& on_pause) {
    Ascent best{std::move(multipliers)};
    std::deque<ScopeDual> duals;
    ScopeDual& dual = duals.emplace_back(context, scope, best.multipliers);
    Decomposition& answer = dual.decomposition();
    TrialSolver trials(duals,
                       {[&] { return answer.value_with(answer.gates().choose()); }, [&] { answer.gates().choose(); }});
    Averager averager(context.instance, scope, best.fractional);
    const auto solve_trial = [&](Trial trial) {
        const double value = trials.solve(trial);
        averager.add(answer, dual.gate_shares(), trial.share);
        return value;
    };
    const auto pause = [&](int iteration, double bound) {
        if (!on_pause) return;
        averager.normalise();
        best.bound = bound;
        on_pause(iteration, best);
    };
    const MultiplierLayout& layout = context.layout;
    const LagrangianDual whole{{&dual.multipliers()}, layout.cost_scale, layout.cost_ceiling, solve_trial, pause};
    best.bound = (options.with_momentum ? raise_with_momentum : raise_by_volume)(whole, goal, options);
    averager.normalise();
    const bool no_plan_known = goal.best_cost == model::unlimited;
    if (best.bound >= layout.cost_ceiling || (no_plan_known && overloads_every_plan(context, scope, best.multipliers)))
        best.bound = model::unlimited;
    return best;
}

}  // namespace entrepot::solver
