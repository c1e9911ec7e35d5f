#pragma once

#include "solver/bound/split.hpp"
#include "solver/search/record.hpp"

namespace entrepot::solver {

/// A part of the search that is still open.
struct Node {
    Scope scope;
    std::shared_ptr<const Prices> prices;  ///< to start its ascent from
    double bound = 0;
    int failed_closings = 0;
    std::optional<std::pair<Split, bool>> origin;  ///< the answer that made it, until its gain has been learnt
};

/// Divides nodes on the question that raises the bound most on both sides. It tries out questions that are new.
class Brancher {
public:
    Brancher(Workshop& shop, const Record& record) : shop_(shop), record_(record) {}

    /// Children that between them hold every plan of the node.
    [[nodiscard]] std::vector<Node> branch(const Node& node, std::vector<Split> splits);

    /// Notes what a child's first full ascent gained over its parent.
    void learn(Node& node, double new_bound);

private:
    struct Division {
        std::vector<Node> children;
        double merit = -1;
    };

    [[nodiscard]] std::vector<Split> shortlist(std::vector<Split> splits, double room) const;
    [[nodiscard]] double expected_merit(const Split& split, double room) const;
    Division divide(const Node& node, const Split& split, bool on_trial, double room);

    Workshop& shop_;
    const Record& record_;
    SplitHistory history_;
    double trial_work_ = 0;
};

}  // namespace entrepot::solver
