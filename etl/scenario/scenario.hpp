#pragma once

#include <string>
#include <vector>

#include "model/input/problem.hpp"
#include "model/input/table.hpp"

namespace entrepot::etl {

inline constexpr const char* base_scenario = "base";

/// A row of scenario_changes, without its scenario and step.
struct Change {
    std::string table;
    std::string filter;
    std::string column;
    std::string operation;
    std::string value;

    bool operator==(const Change&) const = default;
};

/// Makes a scenario's changes, in step order, and returns what is wrong with them. An unknown name is an error.
/// Order lines must already have become demand rows, and the result has still to be validated.
[[nodiscard]] std::vector<model::Problem> apply_scenario(model::Input& input, const std::string& scenario);

/// Settings or periods as a scenario leaves them, for the work before apply_scenario, which reports any faults.
[[nodiscard]] model::Table table_after(const model::Input& input, const std::string& scenario, std::string_view table);

/// The names in scenario_changes, sorted, without the base.
[[nodiscard]] std::vector<std::string> scenario_names(const model::Input& input);

/// A scenario's changes, in step order.
[[nodiscard]] std::vector<Change> scenario_changes(const model::Input& input, const std::string& scenario);

/// Appends a scenario to scenario_changes, with steps from 1.
void add_scenario(model::Input& input, const std::string& scenario, const std::vector<Change>& changes);

}  // namespace entrepot::etl
