#pragma once

#include "etl/results/simulated_stocks.hpp"

namespace entrepot::etl {

/// Policies that were planned without the last days of the order lines.
struct Backtest {
    int days = 0;                        ///< held back; 0 if there is no back-test
    std::vector<SimulatedStock> stocks;  ///< with those policies and their promises, and only those days as history
    std::vector<model::Problem> warnings;
};

/// Works out each reorder point again from the earlier days alone, as a run would have. The sites, the customers'
/// warehouses and the order quantities stay the run's. The stocks are all of the period's, with their order lines.
/// Unless it is told how many days to hold back, it takes the last third in whole weeks, if there are twelve weeks.
[[nodiscard]] Backtest plan_backtest(const StoredPeriod& period, std::vector<SimulatedStock> stocks,
                                     std::optional<int> days_to_hold_back);

}  // namespace entrepot::etl
