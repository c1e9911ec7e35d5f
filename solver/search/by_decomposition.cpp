#include <map>

#include "solver/bound/reduce.hpp"
#include "solver/heuristic/dive.hpp"
#include "solver/heuristic/heuristics.hpp"
#include "solver/master/network_problem.hpp"
#include "solver/oa/tree.hpp"
#include "solver/search/brancher.hpp"
#include "solver/search/methods.hpp"

namespace entrepot::solver {
namespace {

/// The nodes that are still open, by bound.
class Frontier {
public:
    [[nodiscard]] bool empty() const { return nodes_.empty(); }
    [[nodiscard]] double least_bound() const { return empty() ? model::unlimited : nodes_.begin()->first; }

    void push(Node node) {
        bytes_ += bytes_of(node);
        const double bound = node.bound;
        nodes_.emplace(bound, std::move(node));
    }

    /// The node with the least bound. When memory runs short, the one with the highest, which is soonest finished with.
    Node pop() {
        constexpr double most_bytes = 1e9;
        Node node = std::move(nodes_.extract(bytes_ < most_bytes ? nodes_.begin() : std::prev(nodes_.end())).mapped());
        bytes_ -= bytes_of(node);
        return node;
    }

private:
    /// Most arcs are shared with other nodes, so only a part of them is counted.
    static double bytes_of(const Node& node) {
        const std::size_t arcs = std::min<std::size_t>(node.scope.arc_count(), 1000000) / 2;
        return static_cast<double>(node.multipliers->size() * sizeof(double) +
                                   node.scope.arcs.size() * sizeof(ArcList) + node.scope.levels.size() +
                                   arcs * sizeof(Arc));
    }

    std::multimap<double, Node> nodes_;
    double bytes_ = 0;
};

/// The work that one activity has had, against the share of all work that it is allowed.
struct WorkBudget {
    double share = 0;
    double spent = 0;
    int failures = 0;  // in a row

    [[nodiscard]] bool covers(double work, const SearchContext& context) const {
        return spent + work <= share * context.work;
    }

    /// Work that paid off is free, and each failure in a row weighs more.
    void charge(double work, bool paid_off) {
        failures = paid_off ? 0 : failures + 1;
        if (!paid_off) spent += work * std::min(1 + 0.25 * (failures - 1), 4.0);
    }
};

class SiteTree {
public:
    SiteTree(SearchContext& context, const Scope& whole, Incumbent& incumbent)
        : context_(context),
          instance_(context.instance),
          whole_(whole),
          incumbent_(incumbent),
          heuristics_(context, incumbent),
          brancher_(context, incumbent) {}

    Ending run(const Deadline& deadline) {
        incumbent_.enter_phase("bounding");
        Node root{whole_, nullptr, incumbent_.bound()};
        const Ascent ascent = ascend_at_root();
        incumbent_.enter_phase("branching");
        visit(std::move(root), ascent);
        for (report_bound(model::unlimited); !frontier_.empty() && !incumbent_.proven();
             report_bound(model::unlimited)) {
            if (deadline.passed()) return {StopReason::time_limit};
            Node node = frontier_.pop();
            if (set_aside(node)) continue;
            const AscentOptions options{.most_iterations = 400, .patience = 15, .least_gain = 0.08};
            const Ascent next = ascend(context_, node.scope, *node.multipliers, incumbent_.goal(), options);
            brancher_.learn(node, next.bound);
            visit(std::move(node), next);
        }
        if (incumbent_.proven()) return {StopReason::gap_reached};
        if (!incumbent_.best() && least_set_aside_ == model::unlimited) return {StopReason::infeasible};
        return {StopReason::stalled, "rounding in the linear solver keeps the bound from rising further"};
    }

private:
    bool set_aside(const Node& node) {
        if (node.bound < incumbent_.cutoff()) return false;
        incumbent_.check_bound(node.scope, node.bound);
        least_set_aside_ = std::min(least_set_aside_, node.bound);
        return true;
    }

    void report_bound(double of_node_in_hand) {
        incumbent_.raise_bound(std::min({of_node_in_hand, least_set_aside_, frontier_.least_bound()}));
    }

    Ascent ascend_at_root() {
        const int first_rounding = incumbent_.best() ? 100 : 50;
        AscentOptions options{.most_iterations = 1500, .patience = 25, .least_gain = 0.01, .from_scratch = true};
        // A better plan on the way shortens the steps, and may end the search before the ascent has settled.
        options.on_pause = [&, next_rounding = first_rounding](int iteration, const Ascent& so_far) mutable {
            incumbent_.raise_bound(so_far.bound);
            if (iteration < next_rounding) return;
            next_rounding *= 2;
            heuristics_.round(whole_, so_far);
        };
        return ascend(context_, whole_, opening_multipliers(context_, whole_), incumbent_.goal(), options);
    }

    void visit(Node node, const Ascent& ascent) {
        node.bound = std::max(node.bound, ascent.bound);
        report_bound(node.bound);
        if (node.bound < incumbent_.cutoff()) seek_plans(node, ascent);
        if (set_aside(node)) return;

        const Scope averaged = node.scope;
        least_set_aside_ =
            std::min(least_set_aside_, reduce(context_, node.scope, ascent.multipliers, incumbent_.cutoff()));
        if (!tighten(instance_, node.scope)) return;
        node.multipliers = std::make_shared<const Multipliers>(ascent.multipliers);
        std::vector<Branch> branches = find_branches(context_, averaged, ascent.fractional, node.scope);
        if (close_core(node, branches)) return;
        if (branches.empty()) branches = find_branches(context_, averaged, ascent.fractional, node.scope, 1e-3);
        if (branches.empty()) {
            frontier_.push(std::move(node));  // for more ascent, until the closing budget covers it
            return;
        }
        for (Node& child : brancher_.children(node, std::move(branches))) frontier_.push(std::move(child));
    }

    void seek_plans(const Node& node, const Ascent& ascent) {
        constexpr double neighbourhood_work = 3e7;
        const auto spend = [&](WorkBudget& budget, const auto& activity) {
            const double work_before = context_.work;
            const double worthwhile = 0.99 * incumbent_.cost() + 0.01 * incumbent_.bound();
            activity();
            budget.charge(context_.work - work_before, incumbent_.cost() < worthwhile);
        };
        if (diving_.covers(0, context_)) spend(diving_, [&] { dive_for_plans(node, ascent); });
        while (incumbent_.best() && node.bound < incumbent_.cutoff() &&
               improving_.covers(neighbourhood_work, context_)) {
            spend(improving_, [&] { heuristics_.improve(whole_, ascent.multipliers); });
        }
    }

    void dive_for_plans(const Node& node, const Ascent& ascent) {
        std::optional<Leaf> leaf = dive(context_, incumbent_, {node.scope, ascent}, false);
        if (leaf) heuristics_.round(leaf->scope, leaf->ascent);
        const bool single_inbound = instance_.network->settings().single_inbound;
        if (leaf && (single_inbound || !instance_.hubs.empty()) && node.bound < incumbent_.cutoff()) {
            leaf = dive(context_, incumbent_, std::move(*leaf), true);
            if (leaf && single_inbound) heuristics_.round_routes(leaf->scope, leaf->ascent);
            if (leaf && !single_inbound) heuristics_.round(leaf->scope, leaf->ascent);
        }
        if (leaf && node.bound < incumbent_.cutoff()) heuristics_.search_kernel(leaf->scope, leaf->ascent);
    }

    /// Hands a core to outer approximation if it is tiny, or if its sites are settled and the budget covers it.
    /// With nothing to branch on there is no other way forward, so it gets more. Returns whether that finished it.
    bool close_core(Node& node, const std::vector<Branch>& branches) {
        constexpr double tiny_size = 100;
        const double size = formulation_size(instance_, node.scope);
        const double retries = std::pow(4, node.failed_closings);
        const double likely_work = (15 * size * size + 1e6) * retries;
        const double extra_work = branches.empty() ? 1e8 : 1e7;
        const bool sites_settled = std::none_of(branches.begin(), branches.end(),
                                                [](const Branch& branch) { return branch.kind == Branch::Kind::site; });
        const bool covered =
            closing_.covers(likely_work - (branches.empty() ? extra_work + closing_.spent : 0), context_);
        if (size > tiny_size && !(sites_settled && covered)) return false;

        NetworkProblem problem(instance_, node.scope, typical_cost(context_, incumbent_), Engine::tree, incumbent_);
        const auto cutoff = [&] { return incumbent_.cutoff() / problem.money(); };
        const oa::TreeResult result = oa::run_tree(
            problem, {cutoff, 4 * likely_work + extra_work * (branches.empty() ? retries : 1), problem.priorities()});
        context_.work += result.work;
        closing_.spent += (result.exhausted ? 1 : 2) * result.work;
        // The tree compares in its own unit of money, and a bound that met the cutoff there must meet it here.
        node.bound =
            std::max({node.bound, result.bound * problem.money(), result.bound >= cutoff() ? incumbent_.cutoff() : 0});
        ++node.failed_closings;
        incumbent_.check_bound(node.scope, node.bound);
        if (result.exhausted) least_set_aside_ = std::min(least_set_aside_, node.bound);
        return result.exhausted;
    }

    SearchContext& context_;
    const Instance& instance_;
    const Scope& whole_;
    Incumbent& incumbent_;
    Heuristics heuristics_;
    Brancher brancher_;
    Frontier frontier_;
    double least_set_aside_ = model::unlimited;  // the least bound of all that has been pruned, fixed or closed
    WorkBudget diving_{0.15};
    WorkBudget improving_{0.12};
    WorkBudget closing_{0.15};
};

}  // namespace

Ending search_by_decomposition(SearchContext& context, const Scope& whole, Incumbent& incumbent,
                               const Deadline& deadline) {
    return SiteTree(context, whole, incumbent).run(deadline);
}

}  // namespace entrepot::solver
