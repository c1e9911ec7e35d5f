#include "solver/heuristic/heuristics.hpp"

#include <utility>

#include "solver/bound/scarcity.hpp"
#include "solver/heuristic/annealing.hpp"
#include "solver/heuristic/greedy_sites.hpp"
#include "solver/heuristic/local_search.hpp"
#include "solver/heuristic/narrowing.hpp"
#include "solver/heuristic/neighbourhood.hpp"
#include "solver/master/network_problem.hpp"
#include "solver/oa/tree.hpp"

namespace entrepot::solver {
namespace {

/// A share under this is the ascent's noise.
constexpr double faint = 0.01;

/// The size from which supply is chosen among the likely levels only.
constexpr double large_supply_size = 3000;
/// The size from which the others are not tried even if there is no plan yet. Rounding the bound will do better.
constexpr double huge_supply_size = 50000;

/// By demand: the warehouse with its largest share.
std::vector<int> favourites(const Instance& instance, const Scope& scope, const FractionalPlan& fractional,
                            const Scope& allowed) {
    std::vector<int> warehouses(instance.demands.size(), none);
    std::vector<float> largest(instance.demands.size());
    for (const int stock : indexes(instance.stocks)) {
        if (allowed.arcs[stock]->empty()) continue;
        for (const int position : indexes(fractional.arcs[stock])) {
            const int demand = (*scope.arcs[stock])[position].demand;
            if (fractional.arcs[stock][position] <= largest[demand]) continue;
            largest[demand] = fractional.arcs[stock][position];
            warehouses[demand] = instance.stocks[stock].warehouse;
        }
    }
    return warehouses;
}

/// Whether no rule speaks against a plant that is open and ships nothing.
bool plants_may_idle(const Instance& instance) {
    return std::ranges::none_of(instance.plant_echelon.gates, [&](int gate) {
        const model::Site& site = instance.network->site(instance.gates[gate].site);
        return site.least(&model::SiteSize::min_per_year) > 0 || !site.group.empty() ||
               (instance.co2 != none && site.co2_kg_per_year > 0);
    });
}

SiteRanking rank_by_share(const Echelon& echelon, const std::vector<double>& shares) {
    SiteRanking ranking{echelon.gates};
    std::stable_sort(ranking.gates.begin(), ranking.gates.end(), [&](int a, int b) { return shares[a] > shares[b]; });
    for (const int gate : ranking.gates) ranking.worthwhile += shares[gate] >= 0.5 ? 1 : 0;
    return ranking;
}

}  // namespace

double typical_cost(const SearchContext& context, const Incumbent& incumbent) {
    return incumbent.best() ? incumbent.cost() : incumbent.bound() + context.layout.cost_scale;
}

bool Heuristics::search(Scope scope, double work_limit) {
    if (!tighten(instance_, scope)) return true;
    NetworkProblem problem(instance_, scope, typical_cost(context_, incumbent_), Engine::tree, incumbent_);
    // Gains far under the gap asked for are not worth a search.
    const auto cutoff = [&] {
        return incumbent_.cost() * (1 - std::min(incumbent_.gap() / 20, 1e-5)) / problem.money();
    };
    const oa::TreeResult result =
        oa::run_tree(problem, {cutoff, work_limit, problem.priorities(), patience_ * work_limit, false});
    context_.work += result.work + 5.0 * static_cast<double>(instance_.routes.size()) +
                     300.0 * static_cast<double>(instance_.demands.size());
    if (!incumbent_.best() && !result.exhausted) patience_ *= 2;
    return result.exhausted;
}

void Heuristics::improve(const Scope& whole, const Multipliers& multipliers) {
    const std::optional<Design>& best = incumbent_.best();
    std::optional<Scope> sites = best ? with_sites_of(instance_, whole, *best) : std::nullopt;
    context_.work += 1e4 + 5.0 * static_cast<double>(whole.arc_count());
    if (!best || !sites) return;
    if (!best_sites_ || best_sites_->gates != sites->gates) {
        best_sites_multipliers_ = ascend(context_, *sites, multipliers, {incumbent_.cost(), incumbent_.cost()},
                                         {.most_iterations = 300, .patience = 25, .least_gain = 0.03})
                                      .multipliers;
        best_sites_ = sites;
    }
    const Scope near =
        neighbourhood(context_, *sites, best_sites_multipliers_, *best, static_cast<int>(changes_), random_);
    // Neighbourhoods settle at the size that can just be searched to the end.
    const bool exhausted = search(near, 2e7 + 1e4 * static_cast<double>(instance_.demands.size()));
    changes_ = std::clamp(changes_ * (exhausted ? 1.15 : 0.87), 10.0, 1e5);
}

bool Heuristics::supply(Scope scope, const Scope& assigned_in, const Assigned& assigned,
                        const Multipliers& multipliers) {
    for (const int stock : indexes(instance_.stocks))
        scope.keep_arcs(stock, [&](const Arc& arc, int) { return assigned.lanes[arc.demand] == arc.lane; });
    // The master chooses sizes less well than the bound does, so it gets a free hand only if the loads do not fit.
    const bool resize = !assigned.keeps_limits;
    // A warehouse that ends up with nothing to do is not worth its cost.
    for (const int gate : instance_.warehouse_echelon.gates) {
        if (!scope.is_closed(gate) && !instance_.gates[gate].forced_open) scope.gates[gate] = State::free;
        for (const int size : instance_.gates[gate].sizes) {
            if (scope.is_open(size) || (resize && !scope.is_closed(gate))) scope.gates[size] = State::free;
        }
    }
    if (!tighten(instance_, scope)) return false;
    const double work_limit = 1e6 + 1e4 * static_cast<double>(instance_.demands.size());
    if (const double size = formulation_size(instance_, scope); size > large_supply_size) {
        Scope likely = likely_supply(context_, scope, assigned_in, assigned.lanes, multipliers);
        // A first plan is wanted at once, and choosing plants takes most of the time. Idle ones still end up closed.
        const Echelon& plants = instance_.plant_echelon;
        if (!incumbent_.best() && std::ssize(plants.gates) <= plants.count.most && plants_may_idle(instance_)) {
            for (const int gate : plants.gates)
                likely.gates[gate] = likely.is_free(gate) ? State::open : likely.gates[gate];
        }
        search(std::move(likely), work_limit);
        if (incumbent_.best() || size > huge_supply_size) return incumbent_.best().has_value();
    }
    search(std::move(scope), work_limit);
    return incumbent_.best().has_value();
}

/// Demands that do not fit whole may fit if they are split.
bool Heuristics::share_out(const Scope& scope, const std::vector<int>& lanes, const Multipliers& multipliers) {
    for (std::size_t count = 2; count < 4 * instance_.warehouses.size(); count *= 4) {
        search(with_cheapest_arcs(context_, scope, lanes, multipliers, count),
               3e4 * static_cast<double>(instance_.demands.size()));
        if (incumbent_.best()) return true;
    }
    return false;
}

/// The local search does not see what the sources can supply. Where that is short, some demand is left unserved.
bool Heuristics::ration(const Scope& scope, const std::vector<int>& lanes, const Multipliers& multipliers) {
    std::vector<double> units = scarce_units(instance_, scope);
    if (units.empty() && incumbent_.best()) return true;
    for (const int product : Slice{indexes(units).last, indexes(instance_.products).last})
        units.push_back(instance_.products[product].load.units);
    // Lanes and whole stocks may not be able to use all that the sources have, so each try serves less.
    const double cost_before = incumbent_.cost();
    for (const double share : {1.0, 0.98, 0.9, 0.6, 0.0}) {
        if (share < 0.95 && incumbent_.best()) break;
        for (double& amount : units) amount *= share;
        Scope narrow = rationed(context_, scope, lanes, multipliers, units);
        if (!tighten(instance_, narrow)) continue;
        if (formulation_size(instance_, narrow) > large_supply_size)
            narrow = likely_supply(context_, narrow, scope, lanes, multipliers);
        search(std::move(narrow), 1e6 + 1e4 * static_cast<double>(lanes.size()));
        if (incumbent_.cost() < cost_before) break;
    }
    return incumbent_.best().has_value();
}

bool Heuristics::assign_and_supply(const Scope& scope, Scope narrower, const Multipliers& multipliers,
                                   const std::vector<int>& preferred) {
    if (!tighten(instance_, narrower)) return false;
    const Assigned assigned = assign_demands(context_, narrower, multipliers, preferred);
    // Other transfers or other sizes may mend what the local search could not.
    const auto has_sizes = [](const Warehouse& warehouse) { return warehouse.sizes.size() > 1; };
    const bool may_mend = !instance_.hubs.empty() || std::ranges::any_of(instance_.warehouses, has_sizes);
    const double cost_before = incumbent_.cost();
    const bool has_plan = (assigned.keeps_limits || may_mend) && supply(scope, narrower, assigned, multipliers);
    const bool in_vain =
        incumbent_.cost() == cost_before && instance_.warehouses.back().role == Warehouse::Role::unserved;
    if ((in_vain && ration(narrower, assigned.lanes, multipliers)) || has_plan) return true;
    return instance_.split_demand && share_out(narrower, assigned.lanes, multipliers);
}

void Heuristics::construct(const Scope& scope) {
    const SiteRanking ranking = rank_warehouses(context_, scope);
    const Multipliers no_multipliers(context_.layout.weights.size());
    std::vector<State> tried;
    for (const double margin : {1.05, 1.3, 2.0, model::unlimited}) {
        Scope narrow = scope;
        SiteRanking wider = ranking;
        if (margin > 1.05)
            wider.worthwhile = static_cast<int>(
                std::min<double>(margin * (ranking.worthwhile + 1), static_cast<double>(ranking.gates.size())));
        open_in_order(instance_, wider, std::min(margin, 2.0), narrow);
        if (std::exchange(tried, narrow.gates) == narrow.gates || !tighten(instance_, narrow)) continue;
        const FractionalPlan no_transfers{.levels = std::vector<double>(instance_.routes.size())};
        if (assign_and_supply(narrow, with_likeliest_transfers(instance_, narrow, no_transfers), no_multipliers, {}))
            return;
    }
}

void Heuristics::follow(const Scope& scope, const model::Plan& earlier) {
    std::vector<bool> was_open(instance_.network->sites().size());
    for (const model::SiteId site : earlier.open_sites) was_open[site] = true;
    std::vector<double> shares;
    for (const Gate& gate : instance_.gates) shares.push_back(gate.site != none && was_open[gate.site] ? 1 : 0);
    Scope narrow = scope;
    open_in_order(instance_, rank_by_share(instance_.warehouse_echelon, shares), 1, narrow);
    const std::vector<std::vector<int>> warehouses = warehouses_in(instance_, earlier);
    std::vector<int> preferred;
    preferred.reserve(warehouses.size());
    for (const std::vector<int>& each : warehouses) preferred.push_back(each.empty() ? none : each.front());
    const Multipliers no_multipliers(context_.layout.weights.size());
    assign_and_supply(narrow, narrow, no_multipliers, preferred);

    // Without multipliers the local search may undo a good plan, so the old assignments are also tried as they are.
    keep_warehouses(instance_, warehouses, narrow);
    assign_and_supply(narrow, narrow, no_multipliers, preferred);
    if (instance_.split_demand) search(std::move(narrow), 3e4 * static_cast<double>(instance_.demands.size()));
}

Scope Heuristics::round_sites(const Scope& scope, const FractionalPlan& fractional) const {
    Scope narrow = scope;
    narrow.counts.clear();
    for (const int site : instance_.warehouse_echelon.gates) {
        for (const int size : instance_.gates[site].sizes) {
            if (narrow.is_free(size) && fractional.gates[size] < 0.2 * fractional.gates[site])
                narrow.gates[size] = State::closed;
        }
    }
    open_in_order(instance_, rank_by_share(instance_.warehouse_echelon, fractional.gates), 1, narrow);
    for (const int gate : Slice{0, instance_.site_gates}) {
        if (instance_.is_size(gate) || std::ranges::binary_search(instance_.warehouse_echelon.gates, gate)) continue;
        if (narrow.is_free(gate) && fractional.gates[gate] < faint) narrow.gates[gate] = State::closed;
        if (narrow.is_free(gate) && fractional.gates[gate] > 1 - faint) narrow.gates[gate] = State::open;
    }
    return narrow;
}

void Heuristics::round(const Scope& scope, const Ascent& ascent) {
    Scope narrow = round_sites(scope, ascent.fractional);
    if (!tighten(instance_, narrow)) return;
    const Scope narrower = with_likeliest_transfers(instance_, narrow, ascent.fractional);
    assign_and_supply(narrow, narrower, ascent.multipliers, favourites(instance_, scope, ascent.fractional, narrower));
}

void Heuristics::round_routes(Scope scope, const Ascent& ascent) {
    const std::vector<double>& shares = ascent.fractional.levels;
    for (const Stock& stock : instance_.stocks) {
        const auto likeliest =
            std::max_element(shares.begin() + stock.routes.first, shares.begin() + stock.routes.last);
        for (const int route : stock.routes) {
            if (*likeliest > faint && route != likeliest - shares.begin()) scope.levels[route] = 0;
        }
    }
    round(scope, ascent);
}

bool Heuristics::round_by_annealing(const Scope& scope, const Ascent& ascent) {
    if (!can_anneal(instance_)) return false;
    Scope narrow = round_sites(scope, ascent.fractional);
    for (const int gate : indexes(instance_.gates)) {
        if (narrow.is_free(gate) && ascent.fractional.gates[gate] < faint) narrow.gates[gate] = State::closed;
    }
    if (!tighten(instance_, narrow)) return false;

    const double work = 1.2e4 * static_cast<double>(instance_.demands.size());
    // The favourites alone may leave a warehouse empty and overload its neighbour, which small moves are slow to mend.
    std::vector<int> start = favourites(instance_, scope, ascent.fractional, narrow);
    const std::vector<int> lanes = assign_demands(context_, narrow, ascent.multipliers, start).lanes;
    for (const int demand : indexes(start))
        start[demand] = instance_.pairings[instance_.lanes[lanes[demand]].pairing].warehouse;

    std::optional<Scope> chosen = anneal(context_, narrow, ascent, start, work);
    if (!chosen) return false;
    // What is left is to buy the materials, from any source.
    chosen->gates = Scope(instance_).gates;
    search(std::move(*chosen), work / 4);
    return incumbent_.has_plan();
}

void Heuristics::search_kernel(const Scope& scope, const Ascent& ascent) {
    const FractionalPlan& fractional = ascent.fractional;
    Scope kernel = round_sites(scope, fractional);
    Scope narrow = kernel;
    if (!tighten(instance_, narrow)) return;
    const Assigned assigned =
        assign_demands(context_, narrow, ascent.multipliers, favourites(instance_, scope, fractional, narrow));
    for (const int id : indexes(instance_.stocks)) {
        const Stock& stock = instance_.stocks[id];
        kernel.keep_arcs(id, [&](const Arc& arc, int position) {
            return fractional.arcs[id][position] > faint || assigned.lanes[arc.demand] == arc.lane;
        });
        double in_use = 0;
        for (const int route : stock.routes) in_use += fractional.levels[route];
        if (in_use < faint) continue;
        const int best_level = incumbent_.best() ? level_of(instance_, *incumbent_.best(), stock) : none;
        for (const int route : stock.routes) {
            if (fractional.levels[route] < faint * in_use && route != best_level) kernel.levels[route] = 0;
        }
    }
    // The rows that tie stocks to their hubs make a large kernel too slow to be of use.
    if (!tighten(instance_, kernel) ||
        (!instance_.hubs.empty() && formulation_size(instance_, kernel) > large_supply_size))
        return;
    search(std::move(kernel), 3e4 * static_cast<double>(instance_.demands.size()));
}

}  // namespace entrepot::solver
