#include "solver/bound/scope_dual.hpp"

namespace entrepot::solver {
namespace {

/// A demand with one arc left might as well be forced into its stock. A price that it cannot refuse does that, and the
/// surplus cancels out of the bound.
Multipliers& insist_on_settled_demands(const SearchContext& context, const Scope& scope, Multipliers& multipliers) {
    const std::vector<int> ways = count_arcs(context.instance, scope);
    for (const int stock : indexes(context.instance.stocks)) {
        for (const Arc& arc : *scope.arcs[stock]) {
            const double ample = 100 * context.layout.weights[arc.demand] +
                                 context.layout.cost_scale / std::sqrt(static_cast<double>(ways.size()));
            if (ways[arc.demand] == 1 && multipliers[arc.demand] < ample) multipliers[arc.demand] += ample;
        }
    }
    return multipliers;
}

}  // namespace

ScopeDual::ScopeDual(SearchContext& context, const Scope& scope, Multipliers& best, double share_of_bound)
    : context_(context),
      decomposition_(context, scope),
      multipliers_(context.workers, insist_on_settled_demands(context, scope, best),
                   {context.layout.weights,
                    context.layout.signed_count,
                    {context.layout.rules, context.layout.rules + indexes(context.instance.rules).last},
                    share_of_bound}),
      gates_(context, scope),
      excess_(context, decomposition_, multipliers_.excess()) {
    decomposition_.prepare_for_ascent();
    multipliers_.release(indexes(context.instance.demands));
    multipliers_.release({context.layout.rules, context.layout.rules + indexes(context.instance.rules).last});
    for (const MultiplierLayout::Link& link : context.layout.links) {
        if (!scope.is_closed(link.gate)) multipliers_.release(link.multipliers);
    }
}

/// The multipliers of a hub or a pairing join the ascent only once they have a reason to move.
void ScopeDual::find_excess() {
    gates_.end();
    excess_.count(gates_.shares());
    const Instance& instance = context_.instance;
    for (; released_hubs_ < decomposition_.active_hubs().size(); ++released_hubs_) {
        const int hub = decomposition_.active_hubs()[released_hubs_];
        const int first = context_.layout.hub_links[hub];
        const int count = instance.products[instance.stocks[hub].product].demands.size();
        multipliers_.release({first, first + count});
    }
    for (; released_pairings_ < decomposition_.active_pairings().size(); ++released_pairings_)
        multipliers_.release(context_.layout.together[decomposition_.active_pairings()[released_pairings_]]);
}

bool ScopeDual::opens_resting_warehouse() const {
    const std::vector<std::uint8_t>& at_rest = gates_.at_rest();
    for (const int warehouse : indexes(at_rest)) {
        if (at_rest[warehouse] != 0 && decomposition_.is_open(context_.instance.warehouses[warehouse].gate))
            return true;
    }
    return false;
}

/// Many periods keep the threads busier, and each in its own cache, than the stocks of one period do.
void TrialSolver::for_each_dual(const std::function<void(ScopeDual&)>& visit) {
    Workers& workers = duals_.front().context_.workers;
    if (std::ssize(duals_) < 2L * workers.threads()) {
        for (ScopeDual& dual : duals_) visit(dual);
    } else {
        workers.run(indexes(duals_).last, [&](int index, int) { visit(duals_[index]); });
    }
}

double TrialSolver::work() const {
    double work = 0;
    for (const ScopeDual& dual : duals_) work += dual.context_.work;
    return work / static_cast<double>(duals_.size());
}

/// A choice of gates that leaves the resting warehouses closed has its true value, and the best has no more.
double TrialSolver::find_value(Trial trial) {
    for_each_dual([&](ScopeDual& dual) {
        dual.decomposition_.price_busy_stocks(dual.multipliers_.trial(), dual.gates_.at_rest(), trial.only_steers);
    });
    const double value = choice_.choose_and_value();
    const auto has_resting = [](const ScopeDual& dual) { return std::ranges::count(dual.gates_.at_rest(), 1) > 0; };
    if (std::ranges::none_of(duals_, has_resting) ||
        ((trial.only_steers || value <= highest_) && std::ranges::none_of(duals_, &ScopeDual::opens_resting_warehouse)))
        return value;
    for_each_dual([](ScopeDual& dual) {
        dual.decomposition_.price_resting_stocks(dual.multipliers_.trial(), dual.gates_.at_rest());
    });
    return choice_.choose_and_value();
}

double TrialSolver::solve(Trial trial) {
    const double work_before = work();
    const double value = find_value(trial);
    if (!trial.only_steers) highest_ = std::max(highest_, value);
    for_each_dual([&](ScopeDual& dual) { dual.gates_.begin(dual.decomposition_, dual.multipliers_.weights(), trial); });
    if (choice_.on_mix) choice_.on_mix(1);
    const int rounds = duals_.front().gates_.rounds_for(work() - work_before);
    bool changed = true;
    for (int count = 2; changed && count <= rounds; ++count) {
        for (ScopeDual& dual : duals_) dual.gates_.lean(dual.decomposition_.gates());
        choice_.choose();
        changed = false;
        for (ScopeDual& dual : duals_) changed |= dual.gates_.add(dual.decomposition_.gates());
        if (choice_.on_mix) choice_.on_mix(count);
    }
    for_each_dual(&ScopeDual::find_excess);
    return value;
}

}  // namespace entrepot::solver
