#pragma once

#include "model/evaluator/evaluate_horizon.hpp"

// A checked plan in brief: what a run prints, and what plan_periods and plan_schedule hold.

namespace entrepot::etl {

/// A site that a plan opens in any year.
struct OpenSite {
    model::Site site;
    double units_per_year = 0;  ///< over all periods, by their weights
    std::size_t customers = 0;  ///< in any period
    std::string size;
    std::size_t warehouses_fed = 0;  ///< by transfers
    std::optional<int> opens_in;     ///< if that is after the first year
    std::optional<int> closes_in;
};

/// One period's own figures, at yearly rates.
struct PeriodTotals {
    std::string name;
    std::optional<int> year;
    double weight = 1;
    double cost = 0;  ///< without one_off
    double demand = 0;
    double unserved_units = 0;
    double co2_tonnes = 0;
    int open_warehouses = 0;
    int open_plants = 0;
};

struct ScheduledChange {
    std::optional<int> year;
    std::string_view change;  ///< opens, extends or closes
    model::Site site;
    std::string size;
    double one_off_cost = 0;
};

/// By kind and then code.
[[nodiscard]] std::vector<OpenSite> open_sites(const model::Horizon& horizon, const model::HorizonPlan& plans);

/// In the horizon's order. Where there are no periods, there is one with no name.
[[nodiscard]] std::vector<PeriodTotals> period_totals(const model::Horizon& horizon, const model::HorizonPlan& plans,
                                                      const model::HorizonEvaluation& evaluation);

/// By year, kind and code.
[[nodiscard]] std::vector<ScheduledChange> schedule(const model::Horizon& horizon, const model::HorizonPlan& plans,
                                                    const model::HorizonEvaluation& evaluation);

}  // namespace entrepot::etl
