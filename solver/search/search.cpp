

#include "solver/heuristic/heuristics.hpp"
#include "solver/master/network_problem.hpp"
#include "solver/oa/tree.hpp"
#include "solver/packing/search_packing.hpp"
#include "solver/search/site_tree.hpp"

namespace entrepot::solver {

Ending plan_for_no_demand(const Instance& instance, const Scope& scope, Incumbent& incumbent) {
    double typical_cost = 0;
    for (const Gate& gate : instance.gates) typical_cost += std::abs(gate.cost);
    NetworkProblem problem(instance, scope, typical_cost, Engine::tree, incumbent);
    const double bound = oa::run_tree(problem, {[&] { return incumbent.cutoff() / problem.money(); }}).bound;
    if (!incumbent.best()) return {bound == infinity ? StopReason::infeasible : StopReason::stalled};
    incumbent.raise_bound(bound * problem.money());
    return {StopReason::gap_reached};
}

void find_first_plan(SearchContext& context, const Scope& whole, Incumbent& incumbent, const model::Plan* start) {
    incumbent.enter_phase("first plan");
    incumbent.raise_bound(Decomposition(context, whole).solve(opening_multipliers(context, whole)));
    Heuristics heuristics(context, incumbent);
    if (start != nullptr) heuristics.follow(whole, *start);
    heuristics.construct(whole);
}

int thread_count(const Options& options) {
    constexpr int most_threads = 32;  // more only wait for each other
    return std::min(options.threads > 0 ? options.threads : available_cores(), most_threads);
}

Ending search(const Instance& instance, const Options& options, const Deadline& deadline,
              const Incumbent::Listener& listener) {
    Incumbent incumbent(instance, std::max(options.gap, least_gap), listener, options.gap_money);
    Scope whole(instance);
    if (!tighten(instance, whole)) return {StopReason::infeasible};
    if (instance.demands.empty()) return plan_for_no_demand(instance, whole, incumbent);

    const MultiplierLayout layout(instance);
    Workers workers(thread_count(options));
    SearchContext context{instance, layout, workers};
    find_first_plan(context, whole, incumbent, options.start ? &*options.start : nullptr);
    if (incumbent.proven()) return {StopReason::gap_reached};
    if (options.method == Method::outer_approximation) return search_by_loop(context, whole, incumbent, deadline);
    if (const auto packed = packing::PackedNetwork::of(instance, whole))
        return search_packing(context, *packed, incumbent, deadline);
    SiteTree tree(context, whole, incumbent);
    while (true) {
        if (const std::optional<Ending> ending = tree.step()) return *ending;
        if (deadline.passed()) return {StopReason::time_limit};
    }
}

void search_for_refit(const model::Network& network, const model::Plan& earlier, const Incumbent::Listener& listener) {
    // Sites are forced in the network itself, so that one with nothing to do stays open too.
    model::NetworkRecords records = network.records();
    std::vector<bool> was_open(records.sites.size());
    for (const model::SiteId site : earlier.open_sites) was_open[site] = true;
    for (model::SiteId id{0}; id < std::ssize(records.sites); ++id) {
        model::Site& site = records.sites[id];
        const model::SiteStatus kept = was_open[id] ? model::SiteStatus::open : model::SiteStatus::closed;
        if (site.kind == model::SiteKind::customer) continue;
        if (site.status != model::SiteStatus::candidate && site.status != kept) return;
        site.status = kept;
    }
    const model::Network fixed(std::move(records));
    const Instance instance = make_instance(fixed);
    Incumbent incumbent(instance, 1e-6, listener);
    Scope scope(instance);
    for (const model::ChosenSize& chosen : earlier.sizes) {
        const auto site = std::ranges::find(instance.gates, chosen.site, &Gate::site);
        if (site != instance.gates.end() && chosen.size < site->sizes.size())
            scope.gates[site->sizes.first + chosen.size] = State::open;
    }
    keep_warehouses(instance, warehouses_in(instance, earlier), scope);
    if (!tighten(instance, scope)) return;
    if (instance.demands.empty()) {
        plan_for_no_demand(instance, scope, incumbent);
        return;
    }
    const MultiplierLayout layout(instance);
    Workers workers(1);
    SearchContext context{instance, layout, workers};
    Heuristics heuristics(context, incumbent);
    heuristics.construct(scope);
    heuristics.search(scope, 2e8);
}

}  // namespace entrepot::solver
