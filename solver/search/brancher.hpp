#pragma once

#include "solver/bound/branch.hpp"
#include "solver/context/incumbent.hpp"

namespace entrepot::solver {

/// A part of the search that is still open.
struct Node {
    Scope scope;
    std::shared_ptr<const Multipliers> multipliers;  ///< to start its ascent from
    double bound = 0;
    int failed_closings = 0;
    std::optional<std::pair<Branch, bool>> origin;  ///< the answer that made it, until its gain has been learnt
};

/// Divides nodes on the question that raises the bound most on both sides. It tries out questions that are new.
class Brancher {
public:
    Brancher(SearchContext& context, const Incumbent& incumbent) : context_(context), incumbent_(incumbent) {}

    /// Children that between them hold every plan of the node.
    [[nodiscard]] std::vector<Node> children(const Node& node, std::vector<Branch> branches);

    /// Notes what a child's first full ascent gained over its parent.
    void learn(Node& node, double new_bound);

private:
    struct Division {
        std::vector<Node> children;
        double score = -1;
    };

    [[nodiscard]] std::vector<Branch> shortlist(std::vector<Branch> branches, double room) const;
    [[nodiscard]] double expected_score(const Branch& branch, double room) const;
    Division divide(const Node& node, const Branch& branch, bool on_trial, double room);

    SearchContext& context_;
    const Incumbent& incumbent_;
    Pseudocosts pseudocosts_;
    double trial_work_ = 0;
};

}  // namespace entrepot::solver
