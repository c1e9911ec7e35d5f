// The checks that look at one row at a time, driven by the catalog.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <unordered_set>

#include "model/input/assemble.hpp"

namespace entrepot::model {
namespace {

std::optional<std::string> check_number(const ColumnSpec& spec, std::string_view text) {
    const auto value = parse_number(text);
    if (!value) return "must be a finite number";
    if (spec.type == ValueType::integer && *value != std::floor(*value)) return "must be a whole number";
    const Range& range = spec.range;
    if (*value < range.least || (*value == range.least && !range.least_allowed)) {
        return fmt::format("must be {} {:g}", range.least_allowed ? "at least" : "more than", range.least);
    }
    if (*value > range.most || (*value == range.most && !range.most_allowed)) {
        return fmt::format("must be {} {:g}", range.most_allowed ? "at most" : "less than", range.most);
    }
    return std::nullopt;
}

bool is_date(std::string_view text) {
    if (text.size() != 10 || text[4] != '-' || text[7] != '-') return false;
    bool all_digits = true;
    const auto part = [&](std::size_t start, std::size_t length) {
        unsigned value = 0;
        for (const char digit : text.substr(start, length)) {
            all_digits = all_digits && digit >= '0' && digit <= '9';
            value = value * 10 + static_cast<unsigned>(digit - '0');
        }
        return value;
    };
    const std::chrono::year_month_day date{std::chrono::year(static_cast<int>(part(0, 4))),
                                           std::chrono::month(part(5, 2)), std::chrono::day(part(8, 2))};
    return all_digits && date.ok() && date.year() > std::chrono::year(0);
}

using CodeSet = std::unordered_set<std::string_view>;

CodeSet codes_of(const Table& table) {
    CodeSet codes;
    for (std::size_t row = 0; row < table.size(); ++row) codes.insert(table.cell(row, 0));
    return codes;
}

void check_cells(const Table& table, const std::map<std::string_view, CodeSet>& codes, std::vector<Problem>& problems) {
    constexpr std::size_t most_listed = 1000;  // per column: one mistake may be in ten million rows
    const TableSpec& spec = table.spec();
    std::vector<std::size_t> faults(spec.columns.size());
    for (std::size_t row = 0; row < table.size(); ++row) {
        for (std::size_t index = 0; index < spec.columns.size(); ++index) {
            const ColumnSpec& column = spec.columns[index];
            const std::string_view text = table.cell(row, index);
            auto fault = check_value(column, text);
            if (!fault && !text.empty() && !column.refers_to.empty() && !codes.at(column.refers_to).contains(text)) {
                fault = fmt::format("is not in {}", column.refers_to);
            }
            if (fault && ++faults[index] <= most_listed)
                problems.push_back(cell_problem(table, row, column.name, *fault));
        }
    }
    for (std::size_t index = 0; index < faults.size(); ++index) {
        if (faults[index] <= most_listed) continue;
        problems.push_back({Severity::error, std::string(spec.name), "", std::string(spec.columns[index].name), "",
                            fmt::format("{} more rows are wrong in this column", faults[index] - most_listed)});
    }
}

void check_keys(const Table& table, std::vector<Problem>& problems) {
    const std::size_t key_columns = table.spec().key_columns;
    if (key_columns == 0) return;
    const auto hash = [&](std::size_t row) {
        std::size_t mixed = 0;
        for (std::size_t column = 0; column < key_columns; ++column) {
            mixed = mixed * 1000003 + std::hash<std::string_view>()(table.cell(row, column));
        }
        return mixed;
    };
    const auto same = [&](std::size_t a, std::size_t b) {
        for (std::size_t column = 0; column < key_columns; ++column) {
            if (table.cell(a, column) != table.cell(b, column)) return false;
        }
        return true;
    };
    std::unordered_set<std::size_t, decltype(hash), decltype(same)> seen(table.size(), hash, same);
    for (std::size_t row = 0; row < table.size(); ++row) {
        if (seen.insert(row).second) continue;
        problems.push_back({Severity::error, std::string(table.spec().name), table.key(row), "", "",
                            "another row has the same key", row});
    }
}

void check_settings(const Table& table, std::vector<Problem>& problems) {
    for (std::size_t row = 0; row < table.size(); ++row) {
        const std::string_view setting = table.cell(row, "setting");
        if (const ColumnSpec* spec = find_setting(setting)) {
            if (const auto fault = check_value(*spec, table.cell(row, "value")))
                problems.push_back(cell_problem(table, row, "value", *fault));
        } else if (!setting.empty()) {
            std::vector<std::string_view> known;
            for (const ColumnSpec& each : input_settings()) known.push_back(each.name);
            problems.push_back(
                cell_problem(table, row, "setting", fmt::format("must be one of {}", fmt::join(known, ", "))));
        }
    }
}

}  // namespace

Problem cell_problem(const Table& table, std::size_t row, std::string_view column, std::string message) {
    return {Severity::error,
            std::string(table.spec().name),
            table.key(row),
            std::string(column),
            std::string(table.cell(row, column)),
            std::move(message),
            row};
}

std::optional<std::string> check_value(const ColumnSpec& spec, std::string_view text) {
    if (text.empty()) return spec.required() ? std::optional<std::string>("must not be blank") : std::nullopt;
    switch (spec.type) {
        case ValueType::text:
            if (text.find('\0') != std::string_view::npos) return "must not hold a NUL character";
            break;
        case ValueType::keyword:
            if (std::find(spec.keywords.begin(), spec.keywords.end(), text) != spec.keywords.end()) break;
            return fmt::format("must be one of {}", fmt::join(spec.keywords, ", "));
        case ValueType::number:
        case ValueType::integer:
            return check_number(spec, text);
        case ValueType::boolean:
            if (text != "true" && text != "false") return "must be true or false";
            break;
        case ValueType::date:
            if (!is_date(text)) return "must be a date, as YYYY-MM-DD";
            break;
    }
    return std::nullopt;
}

std::vector<Problem> check_rows(const Input& input) {
    std::map<std::string_view, CodeSet> codes;
    for (const char* table : {"sites", "items", "periods"}) codes[table] = codes_of(input[table]);
    std::vector<Problem> problems;
    for (const Table& table : input.tables()) {
        check_cells(table, codes, problems);
        check_keys(table, problems);
    }
    check_settings(input["settings"], problems);
    return problems;
}

}  // namespace entrepot::model
