#pragma once

#include "etl/input/orders.hpp"
#include "etl/results/run_id.hpp"
#include "model/input/problem.hpp"
#include "model/simulation/trials.hpp"

namespace entrepot::etl {

/// A stock of a published plan, with the demand to play against it.
struct SimulatedStock {
    std::string warehouse;
    std::string product;
    model::simulation::TrialStock trial;
    double promised_fill_rate = 0;
    double promised_average_stock = 0;
    model::simulation::History history;  ///< with no days if none of its customers has order lines
};

struct SimulatedStocks {
    std::vector<SimulatedStock> stocks;
    std::optional<OrderHistory> orders;
    std::vector<model::Problem> warnings;
};

/// Reads the policies as the planners see them, and pools demand afresh from the run's recorded input.
[[nodiscard]] SimulatedStocks load_simulated_stocks(db::Connection& connection, RunId run_id);

}  // namespace entrepot::etl
