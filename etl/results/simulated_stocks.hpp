#pragma once

#include "etl/input/orders.hpp"
#include "etl/results/stored_run.hpp"
#include "model/simulation/trials.hpp"

namespace entrepot::etl {

struct Promise {
    double service_level = 0;
    double fill_rate = 0;
    double average_stock = 0;
};

/// A reorder point and order quantity, with what they are to meet and what the plan says that they give.
struct PromisedStock {
    model::simulation::TrialStock trial;
    Promise promise;
    bool is_policy = false;       ///< or else the figures of plan_inventory
    bool rests_on_lines = false;  ///< its basis is order_lines
};

/// A stock of a published plan, with the demand to play against it.
struct SimulatedStock {
    std::string warehouse;
    std::string product;
    std::optional<std::size_t> hub;  ///< the place, in the same list, of the stock that feeds it
    double common_variation = 0;
    PromisedStock played;  ///< its policy, if the run has policies
    /// The model's figures and pooled demand. Nothing if it has a review period or an uncertain lead time, for which
    /// the model is only an approximation.
    std::optional<PromisedStock> modelled;
};

/// The stocks of a period's evaluation, in its order and with no order lines. It reads the policies as the planners see
/// them, and pools demand afresh from the run's recorded input.
[[nodiscard]] std::vector<SimulatedStock> load_simulated_stocks(db::Connection& connection, const StoredPeriod& period);

struct PlayedLines {
    std::optional<OrderHistory> orders;
    std::vector<model::Problem> warnings;
};

/// Gives the stocks the order lines that the run's source has now. If those are faulty, it gives none and warns.
/// The run must have no periods.
[[nodiscard]] PlayedLines add_current_lines(db::Connection& connection, const StoredRun& run,
                                            std::vector<SimulatedStock>& stocks);

/// Whether the period's demand is not what its order lines come to, as when a scenario multiplies it.
[[nodiscard]] bool scales_lines(const model::policy::History& history, const StoredPeriod& period);

/// Gives the stocks the order lines that the run recorded for the period, brought to its demand.
void add_recorded_lines(const model::policy::History& history, const StoredPeriod& period,
                        std::vector<SimulatedStock>& stocks);

}  // namespace entrepot::etl
