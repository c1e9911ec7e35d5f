#pragma once

#include "etl/db/connection.hpp"
#include "etl/results/run_id.hpp"
#include "model/input/problem.hpp"

namespace entrepot::etl {

struct SimulationOptions {
    std::int64_t seed = 1;
    int cycles = 4000;  ///< order cycles for each stock, in each random trial
    /// In place of each stock's own; 0 to order the moment the reorder point is reached.
    std::optional<int> review_days;
    std::optional<int> backtest_days;  ///< the last days of the order lines, to hold back; 0 for no back-test
    std::string period;                ///< the only one to play; empty for all
};

/// Plays every policy of a published run against random demand, and against the order lines if the run's source has
/// any now, with a back-test. The results replace the run's earlier ones in simulation_results. Returns warnings.
/// With periods, each plays the lines that the run recorded for it, brought to its own demand.
[[nodiscard]] std::vector<model::Problem> simulate(db::Connection& connection, RunId run_id,
                                                   const SimulationOptions& options);

}  // namespace entrepot::etl
