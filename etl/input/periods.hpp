#pragma once

#include "model/input/problem.hpp"
#include "model/input/table.hpp"
#include "model/network/horizon.hpp"
#include "model/policy/history.hpp"

// An input's periods, each as a whole network. The input is as extract_input gives it, or as a run recorded it.
namespace entrepot::etl {

/// The input must be valid. With no periods, the one period is the input's network.
[[nodiscard]] model::Horizon assemble_horizon(const model::Input& input);

/// The input with the period's demand and then its scenario's changes, and with no periods of its own. A site that is
/// lost in the period is closed. "" gives the input itself. Throws std::out_of_range if there is no such period.
[[nodiscard]] model::Input period_input(const model::Input& input, std::string_view period);

/// The same, and adds what is wrong or doubtful in the scenario's changes to the problems.
[[nodiscard]] model::Input period_input(const model::Input& input, std::string_view period,
                                        std::vector<model::Problem>& problems);

/// The same before the scenario's changes.
[[nodiscard]] model::Input with_period_demand(const model::Input& input, std::string_view period);

/// The order days that a period's policies rest on: those of its months alone, and none for a demand to which its rows
/// or its scenario give another shape.
[[nodiscard]] model::policy::History period_history(const model::Input& input, const model::policy::History& history,
                                                    std::string_view period);

/// The row of periods. Throws std::out_of_range if there is none.
[[nodiscard]] std::size_t period_row(const model::Input& input, std::string_view period);

}  // namespace entrepot::etl
