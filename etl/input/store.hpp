#pragma once

#include "etl/db/connection.hpp"
#include "model/input/input_error.hpp"
#include "model/input/table.hpp"

namespace entrepot::etl {

/// Replaces all of a network's input, in a transaction of its own. Throws model::InputError, and changes nothing, if
/// model::check_rows finds an error. The warnings are those of reading the input, which its runs will repeat.
/// The notes are only kept.
void store_input(db::Connection& connection, const std::string& network, const model::Input& input,
                 const std::vector<model::Problem>& warnings = {}, const std::vector<model::Problem>& notes = {});

[[nodiscard]] std::vector<model::Problem> load_import_warnings(db::Connection& connection, const std::string& network);

/// A network's input as it is stored, order lines included, from a snapshot of its own. Empty if there is none.
[[nodiscard]] model::Input load_input(db::Connection& connection, const std::string& network);

[[nodiscard]] bool has_sites(db::Connection& connection, const std::string& network);

/// The networks that have rows in entrepot.sites, by name.
[[nodiscard]] std::vector<std::string> list_networks(db::Connection& connection);

}  // namespace entrepot::etl
