#include "etl/candidates/apply_proposal.hpp"

#include <fmt/format.h>

#include <fstream>

#include "etl/db/locks.hpp"
#include "etl/files/output.hpp"
#include "etl/files/sheet.hpp"
#include "etl/input/snapshot.hpp"

namespace entrepot::etl::candidates {
namespace {

bool goes_with_its_site(const model::TableSpec& table) {
    return table.name == "sites" || table.name == "site_sizes" || table.name == "stocking";
}

void insert_rows(db::Connection& connection, const std::string& network, const model::Table& table) {
    const model::TableSpec& spec = table.spec();
    std::vector<std::string> keys{"network"};
    std::vector<std::string> columns;
    std::vector<std::string> slots;
    for (const model::ColumnSpec& column : spec.columns) {
        if (columns.size() < spec.key_columns) keys.emplace_back(column.name);
        columns.emplace_back(column.name);
        slots.push_back(fmt::format("${}", slots.size() + 2));
    }
    std::string sql = fmt::format("INSERT INTO entrepot.{} (network, {}) VALUES ($1, {})", spec.name,
                                  fmt::join(columns, ", "), fmt::join(slots, ", "));
    if (!goes_with_its_site(spec)) {
        sql += fmt::format(" ON CONFLICT ({}) DO UPDATE SET ({}) = (excluded.{})", fmt::join(keys, ", "),
                           fmt::join(columns, ", "), fmt::join(columns, ", excluded."));
    }
    for (std::size_t row = 0; row < table.size(); ++row) {
        std::vector<db::Value> values{network};
        for (std::size_t column = 0; column < columns.size(); ++column)
            values.push_back(db::null_if_empty(table.cell(row, column)));
        connection.query(sql, values);
    }
}

void append_row(const model::Table& from, std::size_t row, model::Table& to) {
    const std::size_t added = to.add_row();
    for (std::size_t column = 0; column < from.spec().columns.size(); ++column)
        to.set(added, column, from.cell(row, column));
}

}  // namespace

model::Input read_tables_but_orders(db::Connection& connection, const InputSource& source) {
    model::Input input;
    read_in_snapshot(connection, source, [&] {
        for (const auto& [name, table] : find_source_tables(connection, source)) {
            if (name != "orders") input[name] = table.read(connection);
        }
    });
    return input;
}

void store_proposal(db::Connection& connection, const std::string& network, const Proposal& proposal) {
    db::Transaction transaction(connection);
    lock_until_commit(connection, {"import", network});
    for (const model::Table& table : proposal.rows.tables()) {
        const model::TableSpec& spec = table.spec();
        if (goes_with_its_site(spec)) {
            const std::string sql =
                fmt::format("DELETE FROM entrepot.{} WHERE network = $1 AND {} = $2", spec.name, spec.columns[0].name);
            for (const std::string& site : proposal.dropped_sites) connection.query(sql, {network, site});
        }
        insert_rows(connection, network, table);
    }
    for (const std::string& item : proposal.weighed_items) {
        connection.query("UPDATE entrepot.items SET weight_kg = $3 WHERE network = $1 AND item = $2",
                         {network, item, proposal.unit_weight_kg});
    }
    transaction.commit();
}

void apply_proposal(const Proposal& proposal, model::Input& input) {
    for (const model::Table& added : proposal.rows.tables()) {
        const model::TableSpec& spec = added.spec();
        if (added.empty() && !goes_with_its_site(spec)) continue;
        std::set<std::string> keys;
        for (std::size_t row = 0; row < added.size(); ++row) keys.insert(added.key(row));
        const model::Table before = std::exchange(input[spec.name], model::Table(spec));
        for (std::size_t row = 0; row < before.size(); ++row) {
            const bool is_dropped =
                goes_with_its_site(spec) && proposal.dropped_sites.contains(std::string(before.cell(row, 0)));
            if (!is_dropped && !keys.contains(before.key(row))) append_row(before, row, input[spec.name]);
        }
        for (std::size_t row = 0; row < added.size(); ++row) append_row(added, row, input[spec.name]);
    }
    model::Table& items = input["items"];
    for (std::size_t row = 0; row < items.size(); ++row) {
        if (proposal.weighed_items.contains(std::string(items.cell(row, "item"))))
            items.set(row, "weight_kg", model::format_number(proposal.unit_weight_kg));
    }
}

void write_proposed_sites(const Proposal& proposal, const std::filesystem::path& file) {
    std::ifstream old(file);
    std::string line;
    for (std::getline(old, line); std::getline(old, line);) {
        if (line.find(fmt::format(",{},", proposed_group)) == std::string::npos)
            throw UsageError(
                fmt::format("{} has other rows than proposed warehouses; give another name", file.string()));
    }
    const model::Table& sites = proposal.rows["sites"];
    files::Sheet sheet{"sites", {}, sites.size()};
    std::vector<std::size_t> used;
    for (std::size_t column = 0; column < sites.spec().columns.size(); ++column) {
        if (!sites.empty() && sites.cell(0, column).empty() && sites.spec().columns[column].name != "region") continue;
        used.push_back(column);
        sheet.columns.push_back({std::string(sites.spec().columns[column].name)});
    }
    sheet.cell = [&](std::size_t row, std::size_t column) {
        const bool is_number = sites.spec().columns[used[column]].type == model::ValueType::number;
        return files::SheetCell{sites.cell(row, used[column]),
                                is_number ? files::SheetType::number : files::SheetType::text};
    };
    files::OutputFiles output(file.parent_path());
    output.add(file.filename(), files::csv_text(sheet));
    output.commit();
}

std::size_t count_proposed_missing_from(db::Connection& connection, const std::string& network,
                                        const model::Input& input) {
    std::set<std::string> missing;
    for (const db::Row& row : connection.query("SELECT site FROM entrepot.sites WHERE network = $1 AND site_group = $2",
                                               {network, proposed_group}))
        missing.insert(row[0].string());
    const model::Table& sites = input["sites"];
    for (std::size_t row = 0; row < sites.size() && !missing.empty(); ++row)
        missing.erase(std::string(sites.cell(row, "site")));
    return missing.size();
}

}  // namespace entrepot::etl::candidates
