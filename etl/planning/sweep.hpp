#pragma once

#include <optional>

#include "etl/db/connection.hpp"
#include "etl/planning/scenario.hpp"

namespace entrepot::etl::planning {

inline constexpr std::size_t most_sweep_values = 200;

/// A range of one value to try on a network.
struct SweepRequest {
    std::string network;
    std::string source_schema;             ///< empty for entrepot's own input tables
    std::string scenario = base_scenario;  ///< the sweep's changes come on top of this one's
    std::string name;                      ///< empty to name it after what it varies
    std::string vary;                      ///< warehouses, service-level, freight, demand, or TABLE.COLUMN
    std::string filter;
    std::string operation;  ///< for TABLE.COLUMN; empty means set
    std::vector<double> values;
};

struct SweepPoint {
    double value = 0;
    std::string scenario;
    std::vector<Change> changes;
};

struct Sweep {
    std::string network;
    std::string name;
    std::string parameter;  ///< what is varied, in words
    std::vector<SweepPoint> points;
};

/// From one end to the other, both included if the step leads there. Throws UsageError.
[[nodiscard]] std::vector<double> sweep_range(double from, double to, double step);

/// Makes a scenario for each value, and checks that each is valid on the network's input as it is now.
/// Throws UsageError or InputError.
[[nodiscard]] Sweep design_sweep(db::Connection& connection, const SweepRequest& request);

/// Stores a sweep in place of any earlier one of its name.
void store_sweep(db::Connection& connection, const Sweep& sweep);

/// Removes every sweep of a name, with the runs of its scenarios, and returns how many runs those were.
std::size_t drop_sweep(db::Connection& connection, const std::string& network, const std::string& name);

/// If a sweep made this scenario, adds its changes to the input's scenario_changes.
void add_sweep_changes(db::Connection& connection, const std::string& network, const std::string& scenario,
                       model::Input& input);

}  // namespace entrepot::etl::planning
