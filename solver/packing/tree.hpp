#pragma once

#include <random>

#include "solver/bound/brancher.hpp"
#include "solver/context/frontier.hpp"
#include "solver/context/work_budget.hpp"
#include "solver/packing/relaxation.hpp"

namespace entrepot::solver::packing {

/// The cheapest packing known.
class BestPacking : public Bounds {
public:
    BestPacking(const Problem& problem, double gap, double gap_money = 0);

    /// Returns whether it is the best so far.
    bool offer(const Packing& packing);
    /// Empty while there is none.
    [[nodiscard]] const Packing& packing() const { return packing_; }

private:
    const Problem& problem_;
    Packing packing_;
};

struct Node {
    Part part;
    std::shared_ptr<const Multipliers> multipliers;  ///< to start its ascent from
    double bound = 0;
    Origin origin;

    [[nodiscard]] double bytes() const {
        const std::size_t arc_bytes = part.arcs.size() / 8;
        return static_cast<double>(200 + part.sites.size() + arc_bytes + multipliers->size() * sizeof(double));
    }
};

/// Branch and bound on a packing problem: on sites first, and then on where a demand goes. It works on open nodes that
/// the caller keeps, so that several can share one tree out.
class Tree {
public:
    /// So much of the work goes on following a node down to the bottom, where packings are found.
    Tree(const Problem& problem, BestPacking& best, const StepLimits& limits, double plunging_share, unsigned seed);

    /// With no multipliers, it starts from scratch.
    void visit_root(Frontier<Node>& open, const Multipliers& start = {});
    /// Visits nodes, lowest bound first, until none is left or it has done so much more work.
    void search(Frontier<Node>& open, double work);

    /// The least bound of all that has been pruned or fixed.
    [[nodiscard]] double least_set_aside() const { return least_set_aside_; }
    /// Whether a node's bound has passed the cost of a packing within it, which is a fault.
    [[nodiscard]] bool is_refuted() const { return is_refuted_; }
    [[nodiscard]] const Multipliers& root_multipliers() const { return root_multipliers_; }
    [[nodiscard]] double work() const { return relaxation_.work(); }

private:
    bool set_aside(const Node& node);
    double ascend(Node& node, const AscentOptions& options);
    /// Returns the children, the likelier one first.
    std::vector<Node> visit(Node node, const AscentOptions& options);
    [[nodiscard]] std::vector<Branch> find_branches(const Part& part) const;
    [[nodiscard]] std::optional<Node> child_of(const Node& node, const Branch& branch, bool yes) const;
    [[nodiscard]] std::vector<bool> likely_sites(const Part& part) const;
    void round(const Node& node);

    const Problem& problem_;
    BestPacking& best_;
    Relaxation relaxation_;
    Brancher brancher_;
    std::mt19937 random_;
    Multipliers root_multipliers_;
    double least_set_aside_ = model::unlimited;
    bool is_refuted_ = false;
    WorkBudget plunging_;
    WorkBudget rounding_;
    std::map<std::vector<bool>, unsigned> roundings_;  // by the sites that were open
};

}  // namespace entrepot::solver::packing
