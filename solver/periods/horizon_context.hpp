#pragma once

#include <deque>

#include "solver/context/search_context.hpp"
#include "solver/periods/schedules.hpp"

namespace entrepot::solver {

/// One period, in the shape that the search needs. Its costs are yearly, and not weighted.
struct PeriodContext {
    PeriodContext(const model::Period& given, Workers& workers);

    const model::Period& period;
    Instance instance;
    MultiplierLayout layout;
    SearchContext context;
};

/// What every part of a search over periods works on. Only the sites join the periods, so each has its own instance.
class HorizonContext {
public:
    /// The horizon must have periods, and must outlive this.
    HorizonContext(const model::Horizon& horizon, Workers& workers);

    [[nodiscard]] const model::Horizon& horizon() const { return horizon_; }
    [[nodiscard]] std::deque<PeriodContext>& periods() { return periods_; }
    [[nodiscard]] const std::deque<PeriodContext>& periods() const { return periods_; }
    [[nodiscard]] const Schedules& schedules() const { return schedules_; }
    /// Of the sites and sizes, which every period numbers alike.
    [[nodiscard]] const Gate& gate(int id) const { return periods_.front().instance.gates[id]; }

    /// Only what the statuses force is settled. With kept sites, so is all else that those plans decide.
    [[nodiscard]] SiteStates first_states(const model::HorizonPlan& kept_sites) const;
    /// Each period's tightened scope. What that settles about the sites goes into the states. Nothing if no plan is
    /// left.
    [[nodiscard]] std::optional<std::vector<Scope>> tighten(SiteStates& states);

    /// By gate-year: whether the plan of any period of that year has it open.
    [[nodiscard]] std::vector<std::uint8_t> open_in(const model::HorizonPlan& plans) const;
    /// Marks the gates that one plan has open, in a year.
    void mark_open(const model::Plan& plan, int year, std::vector<std::uint8_t>& open) const;
    /// Gives each period's plan the sites and sizes that are open in the states.
    void set_sites(const SiteStates& states, model::HorizonPlan& plans) const;

    /// By gate-year: the part of the total cost that hangs on it, roughly.
    [[nodiscard]] const std::vector<double>& site_costs() const { return site_costs_; }
    /// These two are the layouts', for the whole horizon.
    [[nodiscard]] double cost_scale() const { return cost_scale_; }
    [[nodiscard]] double cost_ceiling() const { return cost_ceiling_; }

    /// The effort so far, in about nanoseconds.
    [[nodiscard]] double work() const;
    void add_work(double work) { other_work_ += work; }

private:
    const model::Horizon& horizon_;
    std::deque<PeriodContext> periods_;  // which refer to their own members, so they must not move
    Schedules schedules_;
    std::vector<int> gate_of_site_;
    std::vector<double> site_costs_;
    double cost_scale_ = 0;
    double cost_ceiling_ = 0;
    double other_work_ = 0;
};

}  // namespace entrepot::solver
