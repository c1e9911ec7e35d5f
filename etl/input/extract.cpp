#include "etl/input/extract.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "etl/input/estimates.hpp"
#include "etl/input/order_days.hpp"
#include "etl/input/orders.hpp"
#include "etl/input/period_checks.hpp"
#include "etl/input/recorded.hpp"
#include "etl/input/seasons.hpp"
#include "etl/input/shipment_weights.hpp"
#include "etl/input/snapshot.hpp"
#include "etl/input/store.hpp"
#include "etl/input/unread.hpp"
#include "etl/scenario/sweep.hpp"
#include "model/input/assemble.hpp"
#include "model/input/input_error.hpp"
#include "model/input/period_rows.hpp"
#include "model/input/problem.hpp"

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
        append(extract.problems, unread_warnings(connection, source.schema, tables));
    }
    if (model::has_errors(extract.problems)) throw model::InputError(std::move(extract.problems));

    for (const auto& entry : tables) {
        if (entry.first == "orders") continue;
        reading(entry.first, [&] { extract.input[entry.first] = entry.second.read(connection); });
    }
    const auto& read = extract.input.tables();
    if (std::all_of(read.begin(), read.end(), [](const model::Table& table) { return table.empty(); })) {
        std::vector<model::Problem> problems{{.message = no_input_message(connection, source)}};
        append(problems, extract.problems);
        append(problems, row_security_warnings(connection, source));
        throw model::InputError(std::move(problems));
    }
    return extract;
}

/// An input as the tables and the order lines give it, before any scenario.
struct Reading {
    Extract extract;
    std::string last_order_day;  ///< of the window
};

/// Gives the input its demand from orders, and its shipment weights if asked, under the settings of a scenario.
void add_orders(db::Connection& connection, const InputSource& source, const model::Table& settings, bool with_weights,
                Reading& read) {
    Extract& extract = read.extract;
    try {
        reading("orders", [&] {
            const auto history = find_order_history(connection, source, settings);
            if (!history) return;
            read.last_order_day = history->last_day;
            append(extract.problems, add_demand_from_orders(connection, *history, extract.input, extract.history));
            if (with_weights) add_shipment_weights(connection, *history, extract.input);
        });
    } catch (const model::InputError& error) {
        append(extract.problems, error.problems());  // the other tables' errors are still to be listed
    }
}

Extract as_scenario(Reading read, const std::string& scenario) {
    auto& [input, problems, base_fingerprint, history, placing] = read.extract;
    placing = places::place_sites(input);
    append(problems, doubt_scenario_with_periods(input, scenario));
    std::optional<model::Input> before;
    if (!input["periods"].empty() || (scenario != base_scenario && !history.empty())) before = input;
    append(problems, apply_scenario(input, scenario));
    if (scenario != base_scenario) placing = places::place_sites_again(input, placing);
    append(problems, placing.problems);
    if (before) {
        if (!input["periods"].empty() && !model::has_errors(problems))
            append(problems, add_season_demand(history, read.last_order_day, *before, scenario, input));
        drop_reshaped_demand((*before)["demand"], input["demand"], history);
    }
    settle_seasons(history, read.last_order_day, input);
    if (!model::has_errors(problems)) append(problems, add_estimates(input, history));
    return std::move(read.extract);
}

std::string fingerprint_as_base(Reading read) {
    const Extract base = as_scenario(std::move(read), base_scenario);
    return RecordedInput(base.input, base.history).fingerprint();
}

/// Whether the scenario, or that of a period, might charge by the shipment.
bool may_have_shipment_costs(const model::Input& input, const std::string& scenario) {
    const model::Table periods = table_after(input, scenario, "periods");
    for (std::size_t row = 0; row < periods.size() && row < model::most_periods; ++row) {
        if (may_add_shipment_costs(input, std::string(periods.cell(row, "scenario")))) return true;
    }
    return has_shipment_costs(input) || (scenario != base_scenario && may_add_shipment_costs(input, scenario));
}

Reading read_input(db::Connection& connection, const InputSource& source, const std::string& scenario) {
    connection.execute(extract_settings);
    Reading read{read_tables(connection, source)};
    Extract& extract = read.extract;
    append(extract.problems, add_stored_scenarios(connection, source, scenario, extract.input));
    add_sweep_changes(connection, source.network, scenario, extract.input);
    if (source.schema.empty()) append(extract.problems, load_import_warnings(connection, source.network));
    const model::Table settings = table_after(extract.input, scenario, "settings");
    std::optional<Reading> base;
    const bool base_has_weights = may_have_shipment_costs(extract.input, base_scenario);
    const bool has_weights = base_has_weights || may_have_shipment_costs(extract.input, scenario);
    if (!same_order_settings(settings, extract.input["settings"]) || has_weights != base_has_weights) base = read;
    add_orders(connection, source, settings, has_weights, read);
    if (base && !connection.transaction_has_failed())
        add_orders(connection, source, extract.input["settings"], base_has_weights, *base);
    if (scenario != base_scenario) extract.base_fingerprint = fingerprint_as_base(base ? *base : read);
    if (!connection.transaction_has_failed()) append(extract.problems, row_security_warnings(connection, source));
    return read;
}

}  // namespace

Extract extract_input(db::Connection& connection, const InputSource& source, const std::string& scenario) {
    Reading read;
    read_in_snapshot(connection, source, [&] { read = read_input(connection, source, scenario); });
    return as_scenario(std::move(read), scenario);
}

std::vector<model::Problem> add_stored_scenarios(db::Connection& connection, const InputSource& source,
                                                 const std::string& scenario, model::Input& input) {
    if (source.schema.empty()) return {};
    model::Input stored;
    const model::Table& rows = stored["scenario_changes"] =
        find_source_tables(connection, {source.network}).at("scenario_changes").read(connection);
    const std::vector<std::string> taken = scenario_names(input);
    std::vector<model::Problem> doubts;
    for (const std::string& name : taken) {
        if (name != scenario && !model::is_scenario_of_a_period(input["periods"], name)) continue;
        const std::vector<Change> ours = scenario_changes(stored, name);
        if (ours.empty() || ours == scenario_changes(input, name)) continue;
        doubts.push_back(model::doubt(
            {.table = "scenario_changes",
             .column = "scenario",
             .value = name,
             .message = fmt::format("is in schema \"{}\" and, with other changes, in entrepot.scenario_changes, "
                                    "whose changes are not made. Rename or delete one of the two",
                                    source.schema)}));
    }
    model::Table& changes = input["scenario_changes"];
    for (std::size_t row = 0; row < rows.size(); ++row) {
        if (std::binary_search(taken.begin(), taken.end(), rows.cell(row, "scenario"))) continue;
        const std::size_t added = changes.add_row();
        for (std::size_t column = 0; column < rows.spec().columns.size(); ++column) {
            changes.set(added, column, rows.cell(row, column));
        }
    }
    return doubts;
}

}  // namespace entrepot::etl
