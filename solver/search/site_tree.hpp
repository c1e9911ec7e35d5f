#pragma once

#include "solver/bound/brancher.hpp"
#include "solver/bound/regions.hpp"
#include "solver/context/frontier.hpp"
#include "solver/context/work_budget.hpp"
#include "solver/heuristic/dive.hpp"
#include "solver/heuristic/heuristics.hpp"
#include "solver/search/methods.hpp"

namespace entrepot::solver {

/// Branch and bound on Lagrangian bounds, with outer approximation on the cores that are left. It goes a node at a
/// time, so that several trees can take turns.
class SiteTree {
public:
    /// The scope is the whole network's, tightened. The open nodes are kept to about so many bytes.
    SiteTree(SearchContext& context, const Scope& whole, Incumbent& incumbent, double most_bytes = 1e9);

    /// Works on the next node. Returns how the search ended, once it has.
    std::optional<Ending> step();
    [[nodiscard]] double bytes() const { return frontier_.bytes(); }

private:
    /// A part of the search that is still open.
    struct Node {
        Scope scope;
        std::shared_ptr<const Multipliers> multipliers;  ///< to start its ascent from
        double bound = 0;
        int failed_closings = 0;
        Origin origin;

        [[nodiscard]] double bytes() const;
    };

    bool set_aside(const Node& node);
    void report_bound(double of_node_in_hand);
    void visit_root();
    void visit(Node node, const Ascent& ascent);
    void branch(const Node& node, std::vector<Branch> branches);
    void seek_plans(const Node& node, const Ascent& ascent);
    void dive_for_plans(const Node& node, const Ascent& ascent);
    void plan_on_sites(const Node& node, std::optional<Leaf> leaf);
    bool close_core(Node& node, const std::vector<Branch>& branches);

    SearchContext& context_;
    const Instance& instance_;
    const Scope& whole_;
    Incumbent& incumbent_;
    Heuristics heuristics_;
    Brancher brancher_;
    std::optional<Regions> regions_;  // made at the root
    Frontier<Node> frontier_;
    bool has_begun_ = false;
    double least_set_aside_ = model::unlimited;  // the least bound of all that has been pruned, fixed or closed
    double leaf_gap_ = 0;                        // how far the last plan from a dive was above the bound for its sites
    WorkBudget diving_{0.17};
    WorkBudget improving_{0.12};
    WorkBudget closing_{0.15};
};

}  // namespace entrepot::solver
