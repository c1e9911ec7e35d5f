#include <map>

#include "solver/bound/reduce.hpp"
#include "solver/bound/split.hpp"
#include "solver/heuristic/dive.hpp"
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
    int visits = 0;              // times that it came back with nothing to branch on
    std::optional<Split> split;  // that it answers, if its gain is still to be learnt
    bool yes = false;
};

class SiteTree {
public:
    SiteTree(Workshop& shop, Record& record, const Deadline& deadline)
        : shop_(shop), instance_(shop.instance), record_(record), deadline_(deadline), planner_(shop, record) {}

    Ending run(const Scope& whole) {
        record_.enter_phase("bounding");
        whole_ = &whole;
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

        if (node.split) history_.learn(*node.split, node.yes, std::min(ascent.bound, record_.cutoff()) - node.bound);
        node.split.reset();
        node.bound = std::max(node.bound, ascent.bound);
        report_bound(node.bound);
        return ascent;
    }

    [[nodiscard]] double kernel_work() const { return tune("kw", 3e4) * static_cast<double>(instance_.demands.size()); }

    void find_plans(const Node& node, const Ascent& ascent) {
        if (nodes_ > 1 && planning_work_ > tune("hshare", 0.3) * shop_.work) return;
        const double before = shop_.work;
        std::optional<Leaf> leaf = Leaf{node.scope, ascent};
        if (nodes_ == 1) planner_.round(node.scope, ascent);
        for (const bool deep : {false, true}) {
            if (!leaf || node.bound >= record_.cutoff() || (deep && !instance_.single_inbound && !tune("deep", 0)))
                break;
            leaf = dive(shop_, record_, std::move(*leaf), deep);
            if (leaf) planner_.round(leaf->scope, leaf->ascent);
        }
        if (leaf && node.bound < record_.cutoff()) planner_.search_kernel(leaf->scope, leaf->ascent, kernel_work());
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

    [[nodiscard]] static double merit(double no_gain, double yes_gain, double room) {
        const double least = tune("lg", 0.01) * room;
        return std::clamp(no_gain, least, room) * std::clamp(yes_gain, least, room);
    }

    struct Children {
        std::vector<Node> nodes;
        double discarded = model::unlimited;
        double merit = -1;
    };

    Children make_children(const Node& node, const Split& split, bool on_trial, double room) {
        Children children;
        std::array<double, 2> gains{room, room};
        for (const bool yes : {true, false}) {
            auto scope = answer(instance_, node.scope, split, yes);
            if (!scope) continue;
            Node child{std::move(*scope), node.prices, node.bound, node.depth + 1, 0, split, yes};
            if (on_trial) {
                const int iterations = static_cast<int>(tune("tit", 30));
                Ascent ascent = ascend(shop_, child.scope, *node.prices,
                                       {iterations, iterations, 0, record_.cost(), record_.cutoff()});
                child.bound = std::max(node.bound, ascent.bound);
                child.prices = std::make_shared<const Prices>(std::move(ascent.prices));
                child.split.reset();
                gains[yes ? 1 : 0] = std::min(room, child.bound - node.bound);
                history_.learn(split, yes, gains[yes ? 1 : 0]);
            }
            children.nodes.push_back(std::move(child));
        }
        children.merit = merit(gains[0], gains[1], room);
        return children;
    }

    void branch(const Node& node, std::vector<Split> splits) {
        const auto clear_site = [](const Split& split) {
            return split.kind == Split::Kind::site && std::min(split.share, 1 - split.share) > tune("sfirst", 0.05);
        };
        if (std::any_of(splits.begin(), splits.end(), clear_site))
            std::erase_if(splits, [](const Split& split) { return split.kind != Split::Kind::site; });
        const double room = std::min(record_.cutoff() - node.bound, 0.1 * typical_cost(shop_, record_));
        const auto expected = [&](const Split& split) {
            return history_.expected_gain(split, false) * history_.expected_gain(split, true) +
                   1e-3 * room * (history_.expected_gain(split, false) + history_.expected_gain(split, true));
        };
        std::vector<std::pair<double, int>> ranked;
        for (const int at : indexes(splits)) ranked.emplace_back(-expected(splits[at]), at);
        std::sort(ranked.begin(), ranked.end());
        ranked.resize(std::min<std::size_t>(ranked.size(), tune("ntry", 6)));

        Children best;
        for (const auto& [unused, at] : ranked) {
            const Split& split = splits[at];
            const bool on_trial = ranked.size() > 1 && (!history_.knows(split) || tune("always", 0)) &&
                                  trial_work_ < tune("tshare", 0.5) * shop_.work;
            const double guess = merit(history_.expected_gain(split, false), history_.expected_gain(split, true), room);
            if (!on_trial && guess <= best.merit) continue;
            const double before = shop_.work;
            Children children = make_children(node, split, on_trial, room);
            trial_work_ += shop_.work - before;
            if (!on_trial) children.merit = guess;
            if (children.merit > best.merit) {
                best = std::move(children);
                TRACE(2, "  split kind %d subj %d share %.2f merit %.4f", (int)split.kind, split.subject, split.share,
                      best.merit / room / room);
            }
        }
        for (Node& child : best.nodes) push(std::move(child));
    }

    void visit(Node node) {
        if (++nodes_ == 2) record_.enter_phase("branching");
        const Ascent ascent = bound_node(node);
        TRACE(1, "node %d depth %d open %zu bound %.2f best %.2f gap %.4f%% arcs %zu work %.3g", nodes_, node.depth,
              open_.size(), node.bound, record_.cost(), 100 * (1 - record_.bound() / record_.cost()),
              node.scope.arc_count(), shop_.work);
        if (beaten(node.bound)) return;
        find_plans(node, ascent);
        while (nodes_ > 1 && record_.best() && !record_.proven() &&
               improving_work_ + tune("l0", 2e7) < tune("lshare", 0.25) * shop_.work) {
            const double before = shop_.work;
            const double cost = record_.cost();
            planner_.improve(*whole_, ascent.prices);
            improving_work_ +=
                (record_.cost() < cost - 0.01 * (cost - record_.bound()) ? -1 : 1) * (shop_.work - before);
        }
        if (beaten(node.bound)) return;

        const Scope blended = node.scope;
        discarded_ = std::min(discarded_, reduce(shop_, node.scope, ascent.prices, record_.cutoff()));
        if (!tighten(instance_, node.scope)) return;
        node.prices = std::make_shared<const Prices>(ascent.prices);
        std::vector<Split> splits = find_splits(shop_, blended, ascent.blend, node.scope);
        const double size = formulation_size(instance_, node.scope);
        TRACE(2, "  size %.0f splits %zu", size, splits.size());
        const double needed = (tune("cq", 15) * size * size + 1e6) * std::pow(4, node.visits);
        const bool sites_settled = std::none_of(splits.begin(), splits.end(),
                                                [](const Split& split) { return split.kind == Split::Kind::site; });
        if (size < tune("core", 100) ||
            (sites_settled && core_work_ + needed < tune("c0", 3e7) + tune("cshare", 0.5) * shop_.work)) {
            const double before = shop_.work;
            const bool closed = close_core(node, tune("cbud", 4) * needed);
            core_work_ += (closed ? 1 : tune("cfail", 2)) * (shop_.work - before);
            if (closed) return;
            ++node.visits;
        }
        if (splits.empty()) {
            push(std::move(node));
            return;
        }
        branch(node, std::move(splits));
    }

    SplitHistory history_;
    const Scope* whole_ = nullptr;
    double improving_work_ = 0;
    double last_gain_work_ = 0;
    double seen_cost_ = 0;
    double core_work_ = 0;
    double trial_work_ = 0;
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
