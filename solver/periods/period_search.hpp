#pragma once

#include <map>

#include "solver/periods/horizon_context.hpp"
#include "solver/search/methods.hpp"

namespace entrepot::solver {

/// The ordinary search on one period by itself, with some of its sites settled. It goes a step at a time: first the
/// plans that need no ascent, then the root, and then a node at each step. Its costs are yearly, and not weighted.
class PeriodSearch {
public:
    struct Limits {
        double gap = 0;
        double gap_money = 0;
        double most_bytes = 0;
    };

    PeriodSearch(const PeriodContext& period, std::span<const State> sites, const Limits& limits);
    ~PeriodSearch();
    PeriodSearch(const PeriodSearch&) = delete;
    PeriodSearch& operator=(const PeriodSearch&) = delete;

    /// Returns the work done. The first step may start from an earlier plan.
    double step(const model::Plan* start);
    /// For a bound that was proven elsewhere.
    void raise_bound(double bound);

    [[nodiscard]] int steps() const { return steps_; }
    [[nodiscard]] bool has_ended() const { return has_ended_; }
    /// Infinite if there is no plan at all.
    [[nodiscard]] double bound() const { return std::min(bound_, cost_); }
    [[nodiscard]] double cost() const { return cost_; }
    /// Empty while the cost is infinite.
    [[nodiscard]] const model::Plan& plan() const { return plan_; }
    /// Whether a bound has passed the cost of a checked plan, which is a fault.
    [[nodiscard]] bool is_refuted() const { return refutes(cost_, bound_); }
    [[nodiscard]] double bytes() const;

private:
    struct Running;

    std::optional<Ending> begin(const model::Plan* start);

    const PeriodContext& period_;
    std::vector<State> sites_;
    Limits limits_;
    std::unique_ptr<Running> running_;
    model::Plan plan_;
    double cost_ = model::unlimited;
    double bound_ = 0;
    int steps_ = 0;
    bool has_ended_ = false;
};

/// Keeps the searches, as many schedules give a year the same sites.
class PeriodSearches {
public:
    PeriodSearches(HorizonContext& context, const Options& options);

    [[nodiscard]] std::shared_ptr<PeriodSearch> of(int period, const SiteStates& sites);
    /// Takes one step of a search, and counts its work.
    void step(PeriodSearch& search, const model::Plan* start = nullptr);
    void raise_bound(PeriodSearch& search, double bound);
    [[nodiscard]] bool any_refuted() const { return any_refuted_; }

private:
    HorizonContext& context_;
    PeriodSearch::Limits limits_;
    std::map<std::pair<int, std::vector<State>>, std::shared_ptr<PeriodSearch>> searches_;
    double added_bytes_ = 0;  // since those that nobody holds were last dropped
    bool any_refuted_ = false;
};

}  // namespace entrepot::solver
