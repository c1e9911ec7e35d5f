#include <map>

#include "solver/bound/reduce.hpp"
#include "solver/heuristic/planner.hpp"
#include "solver/master/network_problem.hpp"
#include "solver/oa/tree.hpp"
#include "solver/search/methods.hpp"
#include "solver/tune.hpp"

namespace entrepot::solver {
namespace {

struct Node {
    Scope scope;
    std::shared_ptr<const Prices> prices;
    double bound = 0;
    int depth = 0;
    int visits = 0;  // times that it came back with nothing to branch on
};

struct Split {
    int gate = none;
    int stock = none;
    int level = none;
    double score = 0;
    double share = 0;
};

class SiteTree {
public:
    SiteTree(Workshop& shop, Record& record, const Deadline& deadline)
        : shop_(shop), instance_(shop.instance), record_(record), deadline_(deadline), planner_(shop, record) {}

    Ending run(const Scope& whole) {
        record_.enter_phase("bounding");
        push({whole, std::make_shared<const Prices>(opening_prices(shop_, whole)), record_.bound()});
        while (!open_.empty() && !record_.proven()) {
            if (deadline_.passed()) return {StopReason::time_limit};
            Node node = std::move(open_.extract(open_.begin()).mapped());
            if (!beaten(node.bound)) visit(std::move(node));
            report_bound(model::unlimited);
        }
        if (record_.proven()) return {StopReason::gap_reached};
        if (!record_.best() && discarded_ == model::unlimited) return {StopReason::infeasible};
        return {StopReason::stalled, "rounding in the linear solver keeps the bound from rising further"};
    }

private:
    void push(Node node) {
        const double bound = node.bound;
        open_.emplace(bound, std::move(node));
    }

    bool beaten(double bound) {
        if (bound < record_.cutoff()) return false;
        discarded_ = std::min(discarded_, bound);
        return true;
    }

    void report_bound(double in_hand) {
        record_.raise_bound(
            std::min({in_hand, discarded_, open_.empty() ? model::unlimited : open_.begin()->first, record_.cost()}));
    }

    Ascent bound_node(Node& node) {
        AscentOptions options{static_cast<int>(tune("nit", 400)), static_cast<int>(tune("npat", 25)),
                              tune("ngain", 0.05), record_.cost(), record_.cutoff()};
        if (nodes_ == 1) {
            options = {static_cast<int>(tune("rit", 1500)),
                       static_cast<int>(tune("rpat", 50)),
                       tune("rgain", 0.02),
                       record_.cost(),
                       record_.cutoff(),
                       true,
                       [&](double bound) { report_bound(bound); }};
        }
        Ascent ascent = ascend(shop_, node.scope, *node.prices, options);
        node.bound = std::max(node.bound, ascent.bound);
        report_bound(node.bound);
        return ascent;
    }

    void dive(Scope scope, Ascent ascent) {
        while (true) {
            int likeliest = none;
            bool fixed = false;
            const auto& shares = ascent.blend.gates;
            Scope next = scope;
            for (const int gate : indexes(instance_.gates)) {
                if (instance_.gates[gate].parent != none || !scope.is_free(gate)) continue;
                if (shares[gate] > 0.95) next.gates[gate] = State::open;
                if (shares[gate] < 0.03) next.gates[gate] = State::closed;
                if (!next.is_free(gate)) continue;
                if (shares[gate] > 0.75) {
                    next.gates[gate] = State::open;
                    fixed = true;
                }
                if (likeliest == none || shares[gate] > shares[likeliest]) likeliest = gate;
            }
            if (likeliest == none) break;
            if (!fixed) next.gates[likeliest] = shares[likeliest] > 0.25 ? State::open : State::closed;
            if (!tighten(instance_, next)) break;
            scope = std::move(next);
            ascent = ascend(shop_, scope, std::move(ascent.prices), {200, 25, 0.1, record_.cost(), record_.cutoff()});
            if (ascent.bound >= record_.cutoff()) return;
        }
        planner_.round(scope, ascent);
        if (!record_.proven() && ascent.bound < record_.cutoff()) planner_.search_kernel(scope, ascent, kernel_work());
    }

    [[nodiscard]] double kernel_work() const { return tune("kw", 3e4) * static_cast<double>(instance_.demands.size()); }

    void find_plans(const Node& node, const Ascent& ascent, bool sites_settled) {
        const double before = shop_.work;
        if (nodes_ == 1 || planning_work_ < tune("hshare", 0.3) * shop_.work) {
            planner_.round(node.scope, ascent);
            if (node.bound < record_.cutoff()) {
                if (sites_settled) {
                    planner_.search_kernel(node.scope, ascent, kernel_work());
                } else {
                    dive(node.scope, ascent);
                }
            }
        }
        planning_work_ += shop_.work - before;
    }

    /// Returns whether the core was searched to the end.
    bool close_core(Node& node, double work_limit) {
        NetworkProblem problem(instance_, node.scope, typical_cost(shop_, record_), Engine::tree, record_);
        const oa::TreeResult result = oa::run_tree(
            problem, {[&] { return record_.cutoff() / problem.money(); }, work_limit, false, problem.priorities()});
        shop_.work += result.work;
        node.bound = std::max(node.bound, result.bound * problem.money());
        TRACE(1, "  core cols %zu rows %zu work %.3g exhausted %d bound %.2f best %.2f",
              problem.master().columns.size(), problem.master().rows.size(), result.work, result.exhausted, node.bound,
              record_.cost());
        if (result.exhausted) discarded_ = std::min(discarded_, node.bound);
        return result.exhausted;
    }

    [[nodiscard]] Split choose_split(const Scope& scope, const Blend& blend) const {
        Split best;
        for (const int gate : indexes(instance_.gates)) {
            const double share = blend.gates[gate];
            const double doubt = std::min(share, 1 - share);
            if (!scope.is_free(gate) || doubt < 0.02) continue;
            const double score = doubt * (instance_.gates[gate].cost + 1e-4 * record_.bound());
            if (score > best.score) best = {gate, none, none, score, share};
        }
        return best;
    }

    void visit(Node node) {
        if (++nodes_ == 2) record_.enter_phase("branching");
        const Ascent ascent = bound_node(node);
        TRACE(1, "node %d depth %d open %zu bound %.2f best %.2f gap %.4f%% arcs %zu work %.3g", nodes_, node.depth,
              open_.size(), node.bound, record_.cost(), 100 * (1 - record_.bound() / record_.cost()),
              node.scope.arc_count(), shop_.work);
        if (beaten(node.bound)) return;
        const Split first_split = choose_split(node.scope, ascent.blend);
        find_plans(node, ascent, first_split.gate == none || instance_.gates[first_split.gate].parent != none);
        if (beaten(node.bound)) return;

        discarded_ = std::min(discarded_, reduce(shop_, node.scope, ascent.prices, record_.cutoff()));
        if (!tighten(instance_, node.scope)) return;
        node.prices = std::make_shared<const Prices>(ascent.prices);
        const Split split = choose_split(node.scope, ascent.blend);
        const double size = formulation_size(instance_, node.scope);
        TRACE(2, "  size %.0f split %d share %.2f", size, split.gate, split.share);
        if (split.gate == none) {
            const bool worth = size < tune("core2", 3000) * std::pow(4, node.visits);
            if (worth && close_core(node, tune("cw2", 3e8) * std::pow(4, node.visits))) return;
            ++node.visits;
            push(std::move(node));
            return;
        }
        if (size < tune("core", 300) && close_core(node, tune("cw", 1e8))) return;
        ++node.depth;
        for (const State state : {State::open, State::closed}) {
            Node child = node;
            child.scope.gates[split.gate] = state;
            if (tighten(instance_, child.scope)) push(std::move(child));
        }
    }

    Workshop& shop_;
    const Instance& instance_;
    Record& record_;
    const Deadline& deadline_;
    Planner planner_;
    std::multimap<double, Node> open_;     // by bound
    double discarded_ = model::unlimited;  // the least bound of all that has been set aside
    int nodes_ = 0;
    double planning_work_ = 0;
};

}  // namespace

Ending search_by_decomposition(Workshop& shop, const Scope& whole, Record& record, const Deadline& deadline) {
    return SiteTree(shop, record, deadline).run(whole);
}

}  // namespace entrepot::solver
