#pragma once

#include <optional>

#include "etl/db/connection.hpp"
#include "etl/scenario/scenario.hpp"

namespace entrepot::etl {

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

/// Stores a sweep in place of any earlier one of its name.
void store_sweep(db::Connection& connection, const Sweep& sweep);

/// Removes every sweep of a name, with the runs of its scenarios, and returns how many runs those were.
std::size_t drop_sweep(db::Connection& connection, const std::string& network, const std::string& name);

/// If a sweep made this scenario, adds its changes to the input's scenario_changes.
void add_sweep_changes(db::Connection& connection, const std::string& network, const std::string& scenario,
                       model::Input& input);

}  // namespace entrepot::etl
