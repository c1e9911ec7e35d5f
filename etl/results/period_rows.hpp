#pragma once

#include "etl/db/connection.hpp"
#include "etl/results/run_id.hpp"
#include "model/evaluator/evaluate_horizon.hpp"

// What the tables of a plan with periods have in common.

namespace entrepot::etl {

/// Sends one period's rows to a table, and gives each its run_id, period and weight.
class PeriodWriter {
public:
    PeriodWriter(db::Connection& connection, const std::string& table, RunId run_id, const model::Period& period,
                 std::vector<std::string> columns);

    void add_row(std::span<const db::Value> values);
    void add_row(std::initializer_list<db::Value> values) { add_row(std::span(values.begin(), values.size())); }
    void finish() { writer_.finish(); }

private:
    db::CopyWriter writer_;
    std::vector<db::Value> row_;
};

/// Whether a period is its year's likeliest future or longest season. Of equals, the first is.
[[nodiscard]] bool is_main_period(const model::Horizon& horizon, std::size_t period);

/// Writes each period's components, and one_off with no period. For alternative_costs, give the alternative's name.
void copy_costs(db::Connection& connection, RunId run_id, const model::Horizon& horizon,
                const model::HorizonEvaluation& evaluation, const std::optional<std::string>& alternative = {});

}  // namespace entrepot::etl
