#pragma once

#include "etl/input/source.hpp"
#include "etl/places/place_sites.hpp"
#include "model/input/input_error.hpp"
#include "model/policy/history.hpp"

namespace entrepot::etl {

struct Extract {
    model::Input input;  ///< orders have become demand rows, the scenario is applied, and blanks are estimated
    std::vector<model::Problem> problems;
    std::string base_fingerprint;  ///< of the input that the base would have read; empty for the base itself
    model::policy::History history;
    places::Placing placing;  ///< the input has its coordinates, and problems its problems
};

/// Reads a scenario's input from one snapshot, which it opens and closes. The input has still to be validated.
/// Throws model::InputError if it cannot even be read: no such network, schema or column.
[[nodiscard]] Extract extract_input(db::Connection& connection, const InputSource& source, const std::string& scenario);

/// Adds the network's scenarios in entrepot.scenario_changes to those that were read from the user's schema.
/// A name that is in both keeps the user's changes, with a warning if they differ and this run or a period has it.
[[nodiscard]] std::vector<model::Problem> add_stored_scenarios(db::Connection& connection, const InputSource& source,
                                                               const std::string& scenario, model::Input& input);

}  // namespace entrepot::etl
