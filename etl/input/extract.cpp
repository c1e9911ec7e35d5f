#include "etl/input/extract.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/input/order_days.hpp"
#include "etl/input/orders.hpp"
#include "etl/input/recorded.hpp"
#include "etl/input/shipment_weights.hpp"
#include "etl/input/snapshot.hpp"
#include "etl/input/store.hpp"
#include "etl/scenario/sweep.hpp"
#include "model/input/assemble.hpp"
#include "model/input/input_error.hpp"
#include "model/input/problem.hpp"
#include "model/policy/estimate_inputs.hpp"

namespace entrepot::etl {
namespace {

// Adding up millions of order lines is several times faster in memory than on disk.
constexpr const char* extract_settings = "SET LOCAL work_mem = '128MB'";

// A value that the user's view cannot compute or cast is bad input, and not a fault of the database.
template <class Read>
void reading(std::string_view table, const Read& read) {
    try {
        read();
    } catch (const db::SqlError& error) {
        if (!error.state().starts_with("22")) throw;
        throw model::InputError({{.table = std::string(table), .message = error.what()}});
    }
}

std::string no_input_message(db::Connection& connection, const InputSource& source) {
    if (!source.schema.empty()) {
        return fmt::format("schema \"{}\" has no rows in tables or views named sites, items and demand", source.schema);
    }
    const std::vector<std::string> networks = list_networks(connection);
    return fmt::format("there is no network named \"{}\"; {}", source.network,
                       networks.empty() ? "load one with entrepot import"
                                        : fmt::format("the networks are: {}", fmt::join(networks, ", ")));
}

Extract read_tables(db::Connection& connection, const InputSource& source) {
    Extract extract;
    const auto tables = find_source_tables(connection, source);
    // entrepot's own tables have every column, and any others are the user's notes.
    if (!source.schema.empty()) {
        for (const auto& [name, table] : tables) append(extract.problems, table.check_columns());
    }
    if (model::has_errors(extract.problems)) throw model::InputError(std::move(extract.problems));

    for (const auto& entry : tables) {
        if (entry.first == "orders") continue;
        reading(entry.first, [&] { extract.input[entry.first] = entry.second.read(connection); });
    }
    const auto& read = extract.input.tables();
    if (std::all_of(read.begin(), read.end(), [](const model::Table& table) { return table.empty(); })) {
        std::vector<model::Problem> problems{{.message = no_input_message(connection, source)}};
        append(problems, row_security_warnings(connection, source));
        throw model::InputError(std::move(problems));
    }
    return extract;
}

/// Gives the input its demand from orders, and its shipment weights if asked, under the settings of a scenario.
void add_orders(db::Connection& connection, const InputSource& source, const model::Table& settings, bool with_weights,
                Extract& extract) {
    try {
        reading("orders", [&] {
            const auto history = find_order_history(connection, source, settings);
            if (!history) return;
            append(extract.problems, add_demand_from_orders(connection, *history, extract.input, extract.history));
            if (with_weights) add_shipment_weights(connection, *history, extract.input);
        });
    } catch (const model::InputError& error) {
        append(extract.problems, error.problems());  // the other tables' errors are still to be listed
    }
}

/// Input that has errors is left as it is, for validation to list them.
void add_estimates(Extract& extract) {
    if (!model::policy::may_estimate_inputs(extract.input, extract.history)) return;
    if (model::has_errors(extract.problems) || model::has_errors(model::validate(extract.input))) return;
    append(extract.problems, model::policy::estimate_inputs(extract.input, extract.history));
}

std::string fingerprint_as_base(Extract base) {
    add_estimates(base);
    return RecordedInput(base.input, base.history).fingerprint();
}

Extract read_input(db::Connection& connection, const InputSource& source, const std::string& scenario) {
    connection.execute(extract_settings);
    Extract extract = read_tables(connection, source);
    append(extract.problems, add_stored_scenarios(connection, source, scenario, extract.input));
    add_sweep_changes(connection, source.network, scenario, extract.input);
    if (source.schema.empty()) append(extract.problems, load_import_warnings(connection, source.network));
    const model::Table settings = scenario_settings(extract.input, scenario);
    std::optional<Extract> base;
    const bool base_has_weights = has_shipment_costs(extract.input);
    const bool has_weights = base_has_weights || may_add_shipment_costs(extract.input, scenario);
    if (!same_order_settings(settings, extract.input["settings"]) || has_weights != base_has_weights) base = extract;
    add_orders(connection, source, settings, has_weights, extract);
    if (base && !connection.transaction_has_failed())
        add_orders(connection, source, extract.input["settings"], base_has_weights, *base);
    if (scenario != base_scenario) extract.base_fingerprint = fingerprint_as_base(base ? *base : extract);
    if (!connection.transaction_has_failed()) append(extract.problems, row_security_warnings(connection, source));
    return extract;
}

}  // namespace

Extract extract_input(db::Connection& connection, const InputSource& source, const std::string& scenario) {
    Extract extract;
    read_in_snapshot(connection, source, [&] { extract = read_input(connection, source, scenario); });
    std::optional<model::Table> demand_before;
    if (scenario != base_scenario && !extract.history.empty()) demand_before = extract.input["demand"];
    append(extract.problems, apply_scenario(extract.input, scenario));
    if (demand_before) drop_reshaped_demand(*demand_before, extract.input["demand"], extract.history);
    add_estimates(extract);
    return extract;
}

std::vector<model::Problem> add_stored_scenarios(db::Connection& connection, const InputSource& source,
                                                 const std::string& scenario, model::Input& input) {
    if (source.schema.empty()) return {};
    model::Input stored;
    const model::Table& rows = stored["scenario_changes"] =
        find_source_tables(connection, {source.network}).at("scenario_changes").read(connection);
    const std::vector<Change> theirs = scenario_changes(input, scenario);
    const std::vector<Change> ours = scenario_changes(stored, scenario);
    const std::vector<std::string> taken = scenario_names(input);
    model::Table& changes = input["scenario_changes"];
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if (std::binary_search(taken.begin(), taken.end(), rows.cell(row, "scenario"))) continue;
        const std::size_t added = changes.add_row();
        for (std::size_t column = 0; column < rows.spec().columns.size(); ++column) {
            changes.set(added, column, rows.cell(row, column));
        }
    }
    if (theirs.empty() || ours.empty() || theirs == ours) return {};
    return {model::doubt(
        {.table = "scenario_changes",
         .column = "scenario",
         .value = scenario,
         .message = fmt::format("is in schema \"{}\" and, with other changes, in entrepot.scenario_changes, "
                                "whose changes are not made. Rename or delete one of the two",
                                source.schema)})};
}

}  // namespace entrepot::etl
