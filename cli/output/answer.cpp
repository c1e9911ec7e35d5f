#include "cli/output/answer.hpp"

#include <fmt/core.h>

#include <cmath>

#include "cli/output/text.hpp"

namespace entrepot::cli {
namespace {

nlohmann::ordered_json field_as_json(const etl::db::Field& field, etl::db::ColumnType type) {
    if (field.is_null()) return nullptr;
    if (type == etl::db::ColumnType::boolean) return field.boolean();
    if (type == etl::db::ColumnType::text) return field.string();
    const double number = field.number();
    const bool is_whole = number == std::trunc(number) && std::abs(number) < 1e15;
    return is_whole ? nlohmann::ordered_json(static_cast<std::int64_t>(number)) : nlohmann::ordered_json(number);
}

nlohmann::ordered_json rows_as_json(const etl::db::Result& rows) {
    auto list = nlohmann::ordered_json::array();
    for (const etl::db::Row& row : rows) {
        nlohmann::ordered_json& object = list.emplace_back();
        for (std::size_t column = 0; column < rows.column_names().size(); ++column) {
            object[rows.column_names()[column]] = field_as_json(row[column], rows.column_type(column));
        }
    }
    return list;
}

/// One number of decimals for a whole column, so that its figures line up.
int decimals_for(const etl::db::Result& rows, std::size_t count, const AnswerColumn& column) {
    double largest = 0;
    bool are_whole = true;
    for (std::size_t row = 0; row < count; ++row) {
        const double number = rows[row][column.name].optional_number().value_or(0);
        largest = std::max(largest, std::abs(number));
        are_whole = are_whole && number == std::trunc(number);
    }
    if (are_whole || largest >= 1000) return 0;
    return column.shown == Shown::number && largest >= 10 ? 1 : 2;
}

std::string cell_text(const etl::db::Field& field, Shown shown, int decimals) {
    if (field.is_null() || shown == Shown::text) return field.string();
    if (shown == Shown::flag) return field.boolean() ? "yes" : "";
    const double number = field.number();
    // 99.97% must not read as 100.0%.
    if (shown == Shown::share && number > 0.99 && number < 0.99999)
        return fmt::format("{:.2f}%", std::floor(1e4 * number) / 100);
    if (shown == Shown::share) return percent(number);
    const std::string text = grouped(number, decimals);
    return shown == Shown::change && number > 0 && text != grouped(0, decimals) ? "+" + text : text;
}

bool is_used(const etl::db::Result& rows, const AnswerColumn& column) {
    for (const etl::db::Row& row : rows) {
        const etl::db::Field field = row[column.name];
        if (field.text().empty()) continue;
        if (column.shown == Shown::text || (column.shown == Shown::flag ? field.boolean() : field.number() != 0))
            return true;
    }
    return false;
}

std::string table_text(const etl::db::Result& rows, std::size_t count, const std::vector<AnswerColumn>& shown) {
    std::vector<std::vector<std::string>> cells(count + 1);
    std::string alignment;
    for (const AnswerColumn& column : shown) {
        if (column.only_if_used && !is_used(rows, column)) continue;
        const bool is_figure = column.shown != Shown::text && column.shown != Shown::flag;
        const int decimals = is_figure ? decimals_for(rows, count, column) : 0;
        alignment += is_figure ? 'r' : 'l';
        cells[0].emplace_back(column.heading);
        for (std::size_t row = 0; row < count; ++row)
            cells[row + 1].push_back(cell_text(rows[row][column.name], column.shown, decimals));
    }
    return columns(cells, alignment);
}

}  // namespace

void Answer::add(const AnswerTable& table) {
    const etl::db::Result rows = connection_.query(table.sql, parameters_);
    if (context_.json) json_[table.key] = rows_as_json(rows);
    if (rows.empty()) {
        if (table.when_empty != nullptr) context_.say(fmt::format("\n{}", table.when_empty));
        return;
    }
    const std::size_t count = most_rows_ > 0 ? std::min<std::size_t>(rows.size(), most_rows_) : rows.size();
    context_.say(fmt::format("\n{}\n{}", table.title, table_text(rows, count, table.columns)));
    if (count < rows.size()) {
        context_.say(fmt::format("  ... and {}; --rows 0 shows all", counted(rows.size() - count, "more row")));
    }
}

std::string run_label(const etl::RunRecord& run) {
    return fmt::format("run {} ({}, scenario {}{})", run.run_id, run.network, run.scenario,
                       run.kept_sites_run_id ? fmt::format(", on the sites of run {}", *run.kept_sites_run_id) : "");
}

}  // namespace entrepot::cli
