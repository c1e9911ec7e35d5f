#include "solver/search/site_tree.hpp"

#include "solver/bound/reduce.hpp"
#include "solver/heuristic/annealing.hpp"
#include "solver/heuristic/dive.hpp"
#include "solver/master/network_problem.hpp"
#include "solver/oa/tree.hpp"

namespace entrepot::solver {

/// Most arcs are shared with other nodes, so only a part of them is counted.
double SiteTree::Node::bytes() const {
    const std::size_t arcs = std::min<std::size_t>(scope.arc_count(), 1000000) / 2;
    return static_cast<double>(multipliers->size() * sizeof(double) + scope.arcs.size() * sizeof(ArcList) +
                               scope.levels.size() + arcs * sizeof(Arc));
}

SiteTree::SiteTree(SearchContext& context, const Scope& whole, Incumbent& incumbent, double most_bytes)
    : context_(context),
      instance_(context.instance),
      whole_(whole),
      incumbent_(incumbent),
      heuristics_(context, incumbent),
      brancher_(
          incumbent, context.layout.cost_scale, [&context] { return context.work; },
          Brancher::habits_for(whole.arc_count())),
      frontier_(most_bytes) {}

std::optional<Ending> SiteTree::step() {
    if (!std::exchange(has_begun_, true)) {
        visit_root();
    } else if (Node node = frontier_.pop(); !set_aside(node)) {
        const Ascent ascent =
            ascend(context_, node.scope, *node.multipliers, incumbent_.goal(), node_ascent(whole_.arc_count()));
        visit(std::move(node), ascent);
    }
    report_bound(model::unlimited);
    if (incumbent_.proven()) return Ending{StopReason::gap_reached};
    if (!frontier_.empty()) return std::nullopt;
    if (!incumbent_.best() && least_set_aside_ == model::unlimited) return Ending{StopReason::infeasible};
    return Ending{StopReason::stalled, "rounding in the linear solver keeps the bound from rising further"};
}

bool SiteTree::set_aside(const Node& node) {
    if (node.bound < incumbent_.cutoff()) return false;
    incumbent_.check_bound(node.scope, node.bound);
    least_set_aside_ = std::min(least_set_aside_, node.bound);
    return true;
}

void SiteTree::report_bound(double of_node_in_hand) {
    incumbent_.raise_bound(std::min({of_node_in_hand, least_set_aside_, frontier_.least_bound()}));
}

void SiteTree::visit_root() {
    incumbent_.enter_phase("bounding");
    Node root{whole_, nullptr, incumbent_.bound()};
    int next_rounding = incumbent_.best() ? 100 : 50;
    // A better plan on the way shortens the steps, and may end the search before the ascent has settled.
    const auto on_pause = [&](int iteration, const Ascent& so_far) {
        incumbent_.raise_bound(so_far.bound);
        if (iteration < next_rounding) return;
        next_rounding *= 2;
        // With many sites in doubt, only a dive finds good ones.
        constexpr double most_in_doubt = 5;
        double in_doubt = 0;
        for (const double share : std::span(so_far.fractional.gates).first(instance_.site_gates))
            in_doubt += std::min(share, 1 - share);
        if (incumbent_.has_plan() && in_doubt > most_in_doubt) return;
        if (!heuristics_.round_by_annealing(whole_, so_far)) heuristics_.round(whole_, so_far);
    };
    const Ascent ascent =
        ascend(context_, whole_, opening_multipliers(context_, whole_), incumbent_.goal(), root_ascent, on_pause);
    incumbent_.enter_phase("branching");
    visit(std::move(root), ascent);
}

void SiteTree::visit(Node node, const Ascent& ascent) {
    brancher_.learn(node, ascent.bound);
    report_bound(node.bound);
    if (node.bound < incumbent_.cutoff()) seek_plans(node, ascent);
    if (set_aside(node)) return;
    const Scope averaged = node.scope;
    least_set_aside_ =
        std::min(least_set_aside_, reduce(context_, node.scope, ascent.multipliers, incumbent_.cutoff()));
    if (!tighten(instance_, node.scope)) return;
    // Outer approximation does not see the regions' counts, so they would only make a small network's closings repeat.
    if (!regions_ && is_large(whole_.arc_count())) regions_.emplace(instance_, node.scope, ascent.fractional.gates);
    node.multipliers = std::make_shared<const Multipliers>(ascent.multipliers);
    std::vector<Branch> branches = find_branches(context_, averaged, ascent.fractional, node.scope);
    if (close_core(node, branches)) return;
    if (branches.empty()) branches = find_branches(context_, averaged, ascent.fractional, node.scope, 1e-3);
    if (branches.empty()) {
        frontier_.push(std::move(node));  // for more ascent, until the closing budget covers it
    } else {
        if (regions_)
            regions_->add_branches(node.scope, ascent.fractional.gates, gate_scales(context_, ascent.fractional.gates),
                                   branches);
        branch(node, std::move(branches));
    }
}

void SiteTree::branch(const Node& node, std::vector<Branch> branches) {
    const auto make_child = [&](const Branch& question, bool yes) -> std::optional<Node> {
        std::optional<Scope> scope = child_scope(instance_, node.scope, question, yes);
        if (!scope) return std::nullopt;
        return Node{std::move(*scope), node.multipliers, node.bound};
    };
    const auto try_out = [&](Node& child) {
        Ascent ascent = ascend(context_, child.scope, *child.multipliers, incumbent_.goal(), trial_ascent);
        child.multipliers = std::make_shared<const Multipliers>(std::move(ascent.multipliers));
        return ascent.bound;
    };
    for (Node& child : brancher_.children<Node>(node.bound, std::move(branches), make_child, try_out))
        frontier_.push(std::move(child));
}

void SiteTree::seek_plans(const Node& node, const Ascent& ascent) {
    constexpr double neighbourhood_work = 3e7;
    const auto spend = [&](WorkBudget& budget, const auto& activity) {
        const double work_before = context_.work;
        const double worthwhile = 0.99 * incumbent_.cost() + 0.01 * incumbent_.bound();
        activity();
        budget.charge(context_.work - work_before, incumbent_.cost() < worthwhile);
    };
    // A long dive must wait until the tree has had its share. Short ones would only be delayed by that.
    constexpr double short_dive_work = 3e8;
    if (diving_.covers(std::max(0.0, diving_.last - short_dive_work), context_.work))
        spend(diving_, [&] { dive_for_plans(node, ascent); });
    while (incumbent_.best() && node.bound < incumbent_.cutoff() &&
           improving_.covers(neighbourhood_work, context_.work)) {
        spend(improving_, [&] { heuristics_.improve(whole_, ascent.multipliers); });
    }
}

void SiteTree::dive_for_plans(const Node& node, const Ascent& ascent) {
    // Sites whose bound is nearly the best plan's cost are unlikely to beat it, as that plan is well above its own.
    const double ceiling = incumbent_.cost() - 0.7 * leaf_gap_;
    std::optional<Leaf> leaf = dive(context_, ceiling, {node.scope, ascent}, Branch::Kind::site);
    if (!leaf) return;
    const double cost_before = incumbent_.cost();
    const double leaf_bound = leaf->ascent.bound;
    plan_on_sites(node, std::move(leaf));
    if (incumbent_.cost() < cost_before) leaf_gap_ = std::max(0.0, incumbent_.cost() - leaf_bound);
}

void SiteTree::plan_on_sites(const Node& node, std::optional<Leaf> leaf) {
    const bool single_inbound = instance_.network->settings().single_inbound;
    if (leaf && can_anneal(instance_)) {
        const std::optional<Leaf> deeper = dive(context_, incumbent_.cost(), *leaf, Branch::Kind::contract);
        if (deeper ? heuristics_.round_by_annealing(deeper->scope, deeper->ascent) : incumbent_.has_plan()) return;
    }
    if (leaf) heuristics_.round(leaf->scope, leaf->ascent);
    if (leaf && (single_inbound || !instance_.hubs.empty()) && node.bound < incumbent_.cutoff()) {
        leaf = dive(context_, incumbent_.cost(), std::move(*leaf), Branch::Kind::level);
        if (leaf && single_inbound) heuristics_.round_routes(leaf->scope, leaf->ascent);
        if (leaf && !single_inbound) heuristics_.round(leaf->scope, leaf->ascent);
    }
    if (leaf && node.bound < incumbent_.cutoff()) heuristics_.search_kernel(leaf->scope, leaf->ascent);
}

/// Hands a core to outer approximation if it is tiny, or if the budget covers it and a large network has its sites
/// settled. With nothing to branch on there is no other way forward, so it gets more. Returns whether that finished it.
bool SiteTree::close_core(Node& node, const std::vector<Branch>& branches) {
    constexpr double tiny_size = 100;
    const double size = formulation_size(instance_, node.scope);
    const double retries = std::pow(4, node.failed_closings);
    const double likely_work = (15 * size * size + 1e6) * retries;
    const double extra_work = branches.empty() ? 1e8 : 1e7;
    const bool sites_settled = std::none_of(branches.begin(), branches.end(),
                                            [](const Branch& branch) { return branch.kind == Branch::Kind::site; });
    const bool covered =
        closing_.covers(likely_work - (branches.empty() ? extra_work + closing_.spent : 0), context_.work);
    if (size > tiny_size && !((sites_settled || !is_large(whole_.arc_count())) && covered)) return false;

    NetworkProblem problem(instance_, node.scope, typical_cost(context_, incumbent_), Engine::tree, incumbent_);
    const auto cutoff = [&] { return incumbent_.cutoff() / problem.money(); };
    const oa::TreeResult result = oa::run_tree(
        problem, {cutoff, 4 * likely_work + extra_work * (branches.empty() ? retries : 1), problem.priorities()});
    context_.work += result.work;
    // In a small network, whole demands that must be packed can hold the Lagrangian bound down through any number of
    // branches, so closing gets most of the work for as long as it succeeds.
    const double share_charged = !result.exhausted ? 2 : is_large(whole_.arc_count()) ? 1 : 0.15;
    closing_.spent += share_charged * result.work;
    // The tree compares in its own unit of money, and a bound that met the cutoff there must meet it here.
    node.bound =
        std::max({node.bound, result.bound * problem.money(), result.bound >= cutoff() ? incumbent_.cutoff() : 0});
    ++node.failed_closings;
    incumbent_.check_bound(node.scope, node.bound);
    if (result.exhausted) least_set_aside_ = std::min(least_set_aside_, node.bound);
    return result.exhausted;
}

}  // namespace entrepot::solver
