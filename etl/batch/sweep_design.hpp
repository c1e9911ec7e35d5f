#pragma once

#include "etl/scenario/sweep.hpp"
#include "model/input/input_error.hpp"

namespace entrepot::etl {

inline constexpr std::size_t most_sweep_values = 200;

/// A range of one value to try on a network.
struct SweepRequest {
    std::string network;
    std::string source_schema;             ///< empty for entrepot's own input tables
    std::string scenario = base_scenario;  ///< the sweep's changes come on top of this one's
    std::string name;                      ///< empty to name it after what it varies
    std::string vary;  ///< warehouses, service-level, freight, demand, coverage, co2, or TABLE.COLUMN
    std::string filter;
    std::string operation;  ///< for TABLE.COLUMN; empty means set
    std::vector<double> values;
};

/// From one end to the other, both included if the step leads there. Throws UsageError.
[[nodiscard]] std::vector<double> sweep_range(double from, double to, double step);

/// Makes a scenario for each value, and checks that each is valid on the network's input as it is now.
/// Throws UsageError or model::InputError.
[[nodiscard]] Sweep design_sweep(db::Connection& connection, const SweepRequest& request);

}  // namespace entrepot::etl
