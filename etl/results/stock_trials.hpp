#pragma once

#include "etl/results/simulated_stocks.hpp"

namespace entrepot::etl {

/// What one stock achieved in one trial.
struct TrialResult {
    std::string warehouse;
    std::string product;
    std::string_view trial;
    model::simulation::Policy policy;
    model::simulation::Target target;
    Promise promise;
    model::simulation::Achieved achieved;
    std::optional<double> history_share;
    std::optional<double> reorder_point_needed;
    std::string_view short_of;   ///< "service_level", "fill_rate" or "both"; empty if it is no shortfall
    std::string_view certainty;  ///< of a shortfall: "beyond doubt" or "may be chance"
};

/// Plays `normal` for each stock that has modelled figures, `daily` for all, and `history` for those with order lines.
[[nodiscard]] std::vector<TrialResult> try_stocks(const std::vector<SimulatedStock>& stocks, std::int64_t seed,
                                                  int cycles);

/// Plays only the order lines, as the trial `backtest`.
[[nodiscard]] std::vector<TrialResult> try_unseen_lines(const std::vector<SimulatedStock>& stocks, std::int64_t seed);

}  // namespace entrepot::etl
