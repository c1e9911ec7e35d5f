#pragma once

#include "solver/bound/branch.hpp"
#include "solver/context/bounds.hpp"

namespace entrepot::solver {

/// The answer that made a node, until its gain has been learnt.
using Origin = std::optional<std::pair<Branch, bool>>;

inline constexpr AscentOptions root_ascent{
    .most_iterations = 1500, .patience = 25, .least_gain = 0.01, .from_scratch = true};

/// A large network has so many stocks that some flip at every step, and its multipliers are slow to follow a branch.
[[nodiscard]] inline bool is_large(std::size_t arcs) {
    return arcs > 5000;
}
[[nodiscard]] inline AscentOptions node_ascent(std::size_t arcs) {
    if (is_large(arcs)) return {.most_iterations = 400, .patience = 16, .least_gain = 0.07, .with_momentum = true};
    return {.most_iterations = 400, .patience = 12, .least_gain = 0.08};
}

/// The short ascent with which a new question is tried out.
inline constexpr AscentOptions trial_ascent{25, 25};

/// Divides nodes on the question that raises the bound most on both sides. It tries out questions that are new.
class Brancher {
public:
    struct Habits {
        int untried_branches = 0;
        // See Pseudocosts.
        double power = 1;
        double prior_distance = 0;
    };
    /// In a large network a short trial shows little of a branch's gain, so trials pay only once the tree is large too.
    [[nodiscard]] static Habits habits_for(std::size_t arcs) {
        return is_large(arcs) ? Habits{30, 2, 0.075} : Habits();
    }

    /// `work` is the search's count of effort.
    Brancher(const Bounds& bounds, double cost_scale, std::function<double()> work, Habits habits)
        : bounds_(bounds),
          cost_scale_(cost_scale),
          work_(std::move(work)),
          untried_left_(habits.untried_branches),
          pseudocosts_(habits.power, habits.prior_distance) {}

    /// Children that between them hold every plan of a node with this bound. make_child(branch, yes) gives a child,
    /// unless it holds no plan. try_out(child) ascends there, keeps the multipliers, and returns the bound.
    template <class Node, class MakeChild, class TryOut>
    [[nodiscard]] std::vector<Node> children(double bound, std::vector<Branch> branches, MakeChild make_child,
                                             TryOut try_out) {
        const double room = std::min(bounds_.cutoff() - bound, 0.1 * cost_scale_);
        branches = shortlist(std::move(branches), room);

        std::vector<Node> best;
        double best_score = -1;
        for (const Branch& branch : branches) {
            const bool on_trial = branches.size() > 1 && wants_trial(branch);
            if (!on_trial && expected_score(branch, room) <= best_score) continue;
            const double work_before = work_();
            std::vector<Node> both;
            std::array<double, 2> gains{room, room};
            for (const bool yes : {true, false}) {
                std::optional<Node> child = make_child(branch, yes);
                if (!child) continue;
                child->origin = {branch, yes};
                if (on_trial) learn(*child, try_out(*child));
                gains.at(yes ? 1 : 0) = on_trial ? child->bound - bound : pseudocosts_.expected_gain(branch, yes);
                both.push_back(std::move(*child));
            }
            trial_work_ += work_() - work_before;
            if (score(gains[0], gains[1], room) <= best_score) continue;
            best_score = score(gains[0], gains[1], room);
            best = std::move(both);
        }
        untried_left_ = std::max(0, untried_left_ - 1);
        return best;
    }

    /// Gives a child the bound of its ascent, and notes what that gained over its parent.
    template <class Node>
    void learn(Node& node, double new_bound) {
        if (node.origin)
            pseudocosts_.learn(node.origin->first, node.origin->second,
                               std::min(new_bound, bounds_.cutoff()) - node.bound);
        node.origin.reset();
        node.bound = std::max(node.bound, new_bound);
    }

private:
    [[nodiscard]] static double score(double no_gain, double yes_gain, double room);
    [[nodiscard]] double expected_score(const Branch& branch, double room) const;
    [[nodiscard]] std::vector<Branch> shortlist(std::vector<Branch> branches, double room) const;
    [[nodiscard]] bool wants_trial(const Branch& branch) const;

    const Bounds& bounds_;
    double cost_scale_;
    std::function<double()> work_;
    int untried_left_;
    Pseudocosts pseudocosts_;
    double trial_work_ = 0;
};

}  // namespace entrepot::solver
