#include "etl/scenario/plain_steps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "etl/scenario/cell_values.hpp"
#include "etl/scenario/change.hpp"
#include "etl/scenario/filter.hpp"

namespace entrepot::etl {
namespace {

std::string filter_value(std::string_view text) {
    if (trimmed(text) == text && !text.starts_with('"') && text.find(';') == std::string_view::npos)
        return std::string(text);
    std::string quoted = "\"";
    for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
    return quoted + '"';
}

const model::ColumnSpec& spec_of(const model::TableSpec& table, std::string_view column) {
    return table.columns[table.find(column).value_or(0)];
}

}  // namespace

std::string filter_text(const std::vector<Condition>& conditions) {
    std::string text;
    for (const auto& [column, value] : conditions)
        text += fmt::format("{}{}={}", text.empty() ? "" : ";", column, filter_value(value));
    return text;
}

std::string filter_for(const model::Table& table, std::size_t row) {
    std::vector<Condition> conditions;
    for (std::size_t column = 0; column < table.spec().key_columns; ++column) {
        conditions.push_back({std::string(table.spec().columns[column].name), std::string(table.cell(row, column))});
    }
    return filter_text(conditions);
}

std::vector<Change> steps_between(const model::Input& before, const model::Input& after) {
    std::vector<Change> steps;
    for (const model::Table& changed : after.tables()) {
        const model::TableSpec& spec = changed.spec();
        const model::Table& table = before[spec.name];
        for (std::size_t row = 0; row < changed.size(); ++row) {
            // The key comes last, as the other steps find the row by it.
            for (std::size_t column = spec.columns.size(); column-- > 0;) {
                if (changed.cell(row, column) == table.cell(row, column)) continue;
                steps.push_back({std::string(spec.name), filter_for(table, row), std::string(spec.columns[column].name),
                                 "set", std::string(changed.cell(row, column))});
            }
        }
    }
    return steps;
}

Change plainly_spelt(Change step) {
    const model::TableSpec& table = *model::find_table(step.table);
    std::vector<Condition> conditions = parse_filter(step.filter);
    step.column = plain_name(step.column);
    if (step.table == "settings" && step.column != "value")
        conditions.push_back({"setting", std::exchange(step.column, "value")});
    const model::ColumnSpec* column = &spec_of(table, step.column);
    for (auto& [name, value] : conditions) {
        value = name == "setting" ? plain_name(value) : stored_spelling(spec_of(table, name), value);
        if (name == "setting" && model::find_setting(value) != nullptr) column = model::find_setting(value);
    }
    step.filter = filter_text(conditions);
    step.value = step.operation == "multiply" ? model::format_number(parse_share(step.value).value_or(1))
                                              : stored_spelling(*column, trimmed(step.value));
    return step;
}

void apply_literally(model::Input& input, const Change& step) {
    model::Table& table = input[step.table];
    const std::vector<Condition> conditions = parse_filter(step.filter);
    const double amount = model::parse_number(step.value).value_or(0);
    for (std::size_t row = 0; row < table.size(); ++row) {
        const auto holds = [&](const Condition& each) { return table.cell(row, each.column) == each.value; };
        if (!std::ranges::all_of(conditions, holds)) continue;
        if (step.operation == "set") {
            table.set(row, step.column, step.value);
        } else if (const auto old = table.number(row, step.column)) {
            table.set(row, step.column, calculated(*old, step.operation == "multiply" ? *old * amount : *old + amount));
        }
    }
}

void give_period_a_scenario(model::Input& input, std::size_t row, std::string_view about,
                            const std::vector<Change>& steps) {
    const std::string usual_name = fmt::format("{} in {}", about, input["periods"].cell(row, "period"));
    std::string name = usual_name;
    for (int count = 2; !scenario_changes(input, name).empty(); ++count) name = fmt::format("{} {}", usual_name, count);
    add_scenario(input, name, steps);
    input["periods"].set(row, "scenario", name);
}

}  // namespace entrepot::etl
