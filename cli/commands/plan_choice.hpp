#pragma once

#include "cli/commands/command.hpp"
#include "etl/results/stored_run.hpp"
#include "etl/scenario/scenario.hpp"

namespace entrepot::cli {

/// Which published plan a command is about.
struct PlanChoice {
    std::string network;
    std::string scenario = etl::base_scenario;
    std::optional<std::int64_t> run_id;

    /// --network, --scenario and --run.
    void add_flags(Command command);
    /// Throws UsageError if there is no such plan.
    [[nodiscard]] etl::RunRecord find(etl::db::Connection& connection) const;
};

inline constexpr int usual_rows = 20;
void add_rows_flag(Command command, int& most_rows);

}  // namespace entrepot::cli
