#pragma once

#include <cmath>

#include "etl/db/connection.hpp"
#include "etl/results/payback.hpp"
#include "etl/results/run_id.hpp"
#include "model/analysis/service.hpp"

namespace entrepot::etl {

/// A plan against one alternative, as in the view plan_savings. Money is a year's.
struct Saving {
    std::string alternative;  ///< baseline, likeliest or sequential
    std::optional<double> alternative_cost;
    double plan_cost = 0;
    std::size_t rules_broken = 0;
    std::string note;
    std::vector<model::ServiceStep> service;  ///< from the alternative to the plan
    double one_off_cost = 0;                  ///< paid once by the plan, less what the alternative pays
    double running_saving_per_year = 0;       ///< without the one-off costs, which per_year spreads over the horizon
    Payback payback;
    bool has_seasons = false;  ///< the plan's periods are seasons, and none is a future

    /// What the alternative `likeliest` chooses its sites for.
    [[nodiscard]] const char* main_period() const { return has_seasons ? "longest season" : "likeliest period"; }

    /// 0 if the two differ only by rounding.
    [[nodiscard]] std::optional<double> per_year() const {
        if (!alternative_cost) return std::nullopt;
        return std::abs(*alternative_cost - plan_cost) <= 1e-9 * plan_cost ? 0 : *alternative_cost - plan_cost;
    }
};

[[nodiscard]] std::vector<Saving> load_savings(db::Connection& connection, RunId run_id);

}  // namespace entrepot::etl
