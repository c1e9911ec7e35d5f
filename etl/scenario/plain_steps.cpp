#include "etl/scenario/plain_steps.hpp"

#include <fmt/format.h>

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

std::string filter_for(const model::Table& table, std::size_t row) {
    std::vector<std::string> conditions;
    for (std::size_t column = 0; column < table.spec().key_columns; ++column) {
        conditions.push_back(
            fmt::format("{}={}", table.spec().columns[column].name, filter_value(table.cell(row, column))));
    }
    return fmt::format("{}", fmt::join(conditions, ";"));
}

}  // namespace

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

void give_period_a_scenario(model::Input& input, std::size_t row, std::string_view about,
                            const std::vector<Change>& steps) {
    const std::string usual_name = fmt::format("{} in {}", about, input["periods"].cell(row, "period"));
    std::string name = usual_name;
    for (int count = 2; !scenario_changes(input, name).empty(); ++count) name = fmt::format("{} {}", usual_name, count);
    add_scenario(input, name, steps);
    input["periods"].set(row, "scenario", name);
}

}  // namespace entrepot::etl
