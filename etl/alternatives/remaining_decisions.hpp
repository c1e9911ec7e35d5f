#pragma once

#include "etl/alternatives/partial_plan.hpp"
#include "solver/solve.hpp"
#include "support/deadline.hpp"

namespace entrepot::etl {

/// A time limit that several solves share.
class SolveBudget {
public:
    explicit SolveBudget(solver::Options options)
        : options_(std::move(options)), deadline_(options_.time_limit_seconds) {}

    [[nodiscard]] bool is_spent() const;
    /// Options for a solve that may take this share of the time left.
    [[nodiscard]] solver::Options take(double share) const;

private:
    solver::Options options_;
    Deadline deadline_;
};

struct FinishedPlan {
    std::optional<model::Plan> plan;
    std::string failure;    ///< why there is no plan
    double could_save = 0;  ///< if the search was cut short: the most that better choices could save, a year
    Relaxation relaxation;  ///< what it took to have a plan
};

/// Why a solve gave no plan, in a planner's words.
[[nodiscard]] std::string why_no_plan(const solver::SearchResult& outcome);

/// Makes the remaining decisions as cheaply as it can. If that cannot be done within the rules, it relaxes as few as it
/// can, and keeps to the decided sites for as long as it can. `share` is this network's part of the work, where it is
/// one period of several.
[[nodiscard]] FinishedPlan finish_plan(const model::Network& network, const PartialPlan& decided,
                                       const SolveBudget& budget, double share);

/// The same, but it stops at the first plan, whatever that costs.
[[nodiscard]] FinishedPlan find_first_plan(const model::Network& network, const PartialPlan& decided,
                                           const SolveBudget& budget);

}  // namespace entrepot::etl
