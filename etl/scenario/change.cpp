#include "etl/scenario/change.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "etl/scenario/cell_values.hpp"
#include "etl/scenario/filter.hpp"
#include "model/input/assemble.hpp"

namespace entrepot::etl {
namespace {

std::string names_of(const std::vector<model::ColumnSpec>& specs) {
    std::string names;
    for (const model::ColumnSpec& spec : specs) names += fmt::format("{}{}", names.empty() ? "" : ", ", spec.name);
    return names;
}

std::size_t column_named(const model::Table& table, std::string_view name, std::string_view given_in) {
    if (const auto column = table.spec().find(name)) return *column;
    throw BadChange(given_in, fmt::format("{} has no column {}; it has {}", table.spec().name, name,
                                          names_of(table.spec().columns)));
}

bool cell_matches(CellValues& values, const model::Table& table, std::size_t row, std::size_t column,
                  const std::string& wanted) {
    if (wanted.empty()) return table.cell(row, column).empty();
    const model::ColumnSpec& spec = cell_spec(table, row, column);
    if (spec.type == model::ValueType::text && spec.required()) return table.cell(row, column) == wanted;
    return stored_spelling(spec, values.at(table, row, column)) == stored_spelling(spec, wanted);
}

std::vector<std::size_t> matching_rows(CellValues& values, const model::Table& table,
                                       const std::vector<Condition>& conditions) {
    std::vector<std::size_t> rows(table.size());
    std::iota(rows.begin(), rows.end(), 0);
    for (const Condition& condition : conditions) {
        const std::size_t column = column_named(table, condition.column, "filter");
        std::erase_if(rows,
                      [&](std::size_t row) { return !cell_matches(values, table, row, column, condition.value); });
    }
    return rows;
}

/// A hint at the usual slips: SQL's quotes, a list of values, the letter case of a code, and a row that must be added.
std::string why_no_match(const model::Table& table, const std::vector<Condition>& conditions) {
    for (const auto& [column, value] : conditions) {
        std::string_view near;
        bool found = false;
        for (std::size_t row = 0; row < table.size() && !found; ++row) {
            const std::string_view cell = table.cell(row, column);
            found = cell == value;
            if (plain_name(cell) == plain_name(value) || value == fmt::format("'{}'", cell)) near = cell;
        }
        const bool is_code = table.spec().columns[column_named(table, column, "filter")].type == model::ValueType::text;
        if (found || !is_code) continue;
        if (!near.empty()) return fmt::format("; did you mean {}={}?", column, near);
        if (value.find(',') != std::string::npos) return "; a condition takes one value, so give each its own step";
    }
    const bool has_defaults = table.spec().name == "stocking" || table.spec().name == "lanes";
    return std::string(table.empty() ? ", which is empty" : "") +
           (has_defaults ? "; a scenario changes rows and adds none" : "");
}

/// Every setting exists, whether or not it has a row: a blank row stands for its default.
void give_setting_a_row(model::Table& settings, std::string& name) {
    name = plain_name(name);
    if (model::find_setting(name) == nullptr) {
        throw BadChange("filter",
                        fmt::format("there is no setting {}; there are {}", name, names_of(model::input_settings())));
    }
    for (std::size_t row = 0; row < settings.size(); ++row) {
        if (settings.cell(row, "setting") == name) return;
    }
    settings.set(settings.add_row(), "setting", name);
}

/// A coverage row or a group's row of blanks asks for nothing, so a change may make the one that it names.
void give_rule_a_row(model::Table& table, const std::vector<Condition>& conditions) {
    const model::ColumnSpec& key = table.spec().columns[0];
    if (conditions.size() != 1 || conditions[0].column != key.name) return;
    const std::string name = stored_spelling(key, conditions[0].value);
    if (model::check_value(key, name)) return;
    for (std::size_t row = 0; row < table.size(); ++row) {
        if (stored_spelling(key, table.cell(row, 0)) == name) return;
    }
    table.set(table.add_row(), key.name, name);
}

/// The new text of a cell under multiply or add, or nothing if it has no value to work on.
std::optional<std::string> calculate(const model::ColumnSpec& spec, const std::string& current, const Change& change) {
    if (!holds_numbers(spec)) {
        throw BadChange("operation", fmt::format("{} does not hold numbers, so it can only be set", spec.name));
    }
    const bool multiplies = change.operation == "multiply";
    // "+5%" means more, and as a factor it would be a twentieth.
    if (multiplies && trimmed(change.value).starts_with('+') && trimmed(change.value).ends_with('%')) {
        throw BadChange("value", "multiply needs a number, such as 1.05 for 5% more");
    }
    const auto amount =
        multiplies ? parse_share(change.value) : model::parse_number(stored_spelling(spec, change.value));
    if (!amount) throw BadChange("value", fmt::format("{} needs a number, such as 1.25", change.operation));
    if (current.empty()) {
        // A size takes nothing from its site only where the site has no limit.
        const bool is_limit = spec.when_blank == "no limit" || spec.when_blank == "the site's";
        if (!multiplies || *amount > 0 || !is_limit) return std::nullopt;
        if (*amount < 0) throw BadChange("value", fmt::format("would make {} negative", spec.name));
        return "0";
    }
    const auto old = model::parse_number(current);
    if (!old) throw BadChange("operation", fmt::format("{} is \"{}\", which is not a number", spec.name, current));
    const double result = multiplies ? *old * *amount : *old + *amount;
    if (!std::isfinite(result)) throw BadChange("value", fmt::format("makes {} too large", spec.name));
    return calculated(*old, result);
}

std::string value_to_set(const model::ColumnSpec& spec, const Change& change) {
    // The tables take Infinity for a limit too.
    const bool is_limit = spec.when_blank == "no limit" || spec.when_blank == "instant";
    if (is_limit && plain_name(change.value) == "infinity") return "";
    std::string text = stored_spelling(spec, trimmed(change.value));
    if (const auto fault = model::check_value(spec, text))
        throw BadChange("value", fmt::format("{} {}", spec.name, *fault));
    return text;
}

model::Table& table_to_change(model::Input& input, const Change& change) {
    const model::TableSpec& changes = input["scenario_changes"].spec();
    for (const model::ColumnSpec& spec : changes.columns) {
        if (spec.type != model::ValueType::keyword) continue;
        const auto fault = model::check_value(spec, spec.name == "table_name" ? change.table : change.operation);
        if (fault) throw BadChange(spec.name, *fault);
    }
    return input[change.table];
}

struct CellEdit {
    std::size_t row = 0;
    std::string_view column;
    std::string text;
};

/// A lane that gains a price no longer takes anything from its rate, so it keeps what it took in cells of its own.
void keep_rate_values(CellValues& values, const model::Table& lanes, std::size_t row, std::vector<CellEdit>& edits) {
    for (const auto& [column, value] : values.taken_from_rate(lanes, row))
        edits.push_back({row, column, model::format_number(value)});
}

/// A sum or a product that changes nothing leaves the lane to follow its rate.
void add_lane_edit(CellValues& values, const model::Table& lanes, CellEdit edit, std::vector<CellEdit>& edits) {
    const std::map<std::string_view, double> taken = values.taken_from_rate(lanes, edit.row);
    const auto before = taken.find(edit.column);
    if (!taken.empty() && lanes.cell(edit.row, edit.column).empty() &&
        model::parse_number(edit.text) == (before == taken.end() ? 0 : before->second)) {
        edit.text.clear();
    } else if (model::is_lane_price(edit.column)) {
        keep_rate_values(values, lanes, edit.row, edits);
    }
    edits.push_back(std::move(edit));
}

}  // namespace

std::string calculated(double old, double result) {
    if (result != old) result = model::parse_number(fmt::format("{:.15g}", result)).value_or(result);
    return model::format_number(result);
}

bool apply_change(model::Input& input, const Change& change) {
    model::Table& table = table_to_change(input, change);
    std::vector<Condition> conditions = parse_filter(change.filter);
    std::string column_name = plain_name(change.column);
    if (change.table == "settings") {
        if (model::find_setting(column_name) != nullptr) {
            conditions.push_back({"setting", std::exchange(column_name, "value")});
        }
        for (Condition& condition : conditions) {
            if (condition.column == "setting") give_setting_a_row(table, condition.value);
        }
    }
    if (change.table == "coverage" || change.table == "site_groups") give_rule_a_row(table, conditions);
    const std::size_t column = column_named(table, column_name, "column_name");

    CellValues values(input);
    const std::vector<std::size_t> rows = matching_rows(values, table, conditions);
    if (rows.empty()) {
        throw BadChange("filter", fmt::format("matches no row of {}{}", change.table, why_no_match(table, conditions)));
    }
    std::vector<CellEdit> edits;
    for (const std::size_t row : rows) {
        const model::ColumnSpec& spec = cell_spec(table, row, column);
        if (change.operation == "set") {
            std::string value = value_to_set(spec, change);
            if (change.table == "lanes" && model::is_lane_price(column_name) && !value.empty())
                keep_rate_values(values, table, row, edits);
            edits.push_back({row, column_name, std::move(value)});
        } else if (auto text = calculate(spec, values.at(table, row, column), change)) {
            CellEdit edit{row, column_name, std::move(*text)};
            if (change.table == "lanes") {
                add_lane_edit(values, table, std::move(edit), edits);
            } else {
                edits.push_back(std::move(edit));
            }
        }
    }
    for (const CellEdit& edit : edits) table.set(edit.row, edit.column, edit.text);
    return !edits.empty();
}

std::vector<std::string> sites_reached(const model::Input& input, const Change& change) {
    CellValues values(input);
    std::vector<std::string> codes;
    for (const std::size_t row : matching_rows(values, input["sites"], parse_filter(change.filter)))
        codes.emplace_back(input["sites"].cell(row, "site"));
    return codes;
}

std::vector<std::string> sites_whose_sizes_override(const model::Input& input, const Change& change) {
    const model::Table& sizes = input["site_sizes"];
    const std::string column = plain_name(change.column);
    if (change.table != "sites" || sizes.empty() || column == "site" || column == "size" || !sizes.spec().find(column))
        return {};
    std::set<std::string_view> overriding;
    for (std::size_t row = 0; row < sizes.size(); ++row) {
        if (!sizes.cell(row, column).empty()) overriding.insert(sizes.cell(row, "site"));
    }
    std::vector<std::string> codes = sites_reached(input, change);
    std::erase_if(codes, [&](const std::string& code) { return !overriding.contains(code); });
    return codes;
}

std::set<std::string_view> rate_prices_kept_beside(const model::Input& input, const Change& change) {
    static const std::set<std::string_view> whole_prices{"cost_per_unit", "cost_per_tonne", "cost_per_shipment"};
    const std::string column = plain_name(change.column);
    if (change.table != "lanes" || change.operation != "set" || !whole_prices.contains(column) ||
        trimmed(change.value).empty())
        return {};
    CellValues values(input);
    std::set<std::string_view> kept;
    for (const std::size_t row : matching_rows(values, input["lanes"], parse_filter(change.filter))) {
        for (const auto& [price, value] : values.taken_from_rate(input["lanes"], row)) {
            if (value > 0 && price != column && whole_prices.contains(price)) kept.insert(price);
        }
    }
    return kept;
}

bool matches_any_row(const model::Input& input, std::string_view table, std::string_view filter) {
    const std::vector<Condition> conditions = parse_filter(filter);
    const auto is_known = [&](const Condition& condition) {
        return input[table].spec().find(condition.column).has_value();
    };
    CellValues values(input);
    return std::ranges::all_of(conditions, is_known) && !matching_rows(values, input[table], conditions).empty();
}

}  // namespace entrepot::etl
