#pragma once

#include <map>
#include <optional>
#include <string>

#include "model/input/table.hpp"
#include "model/network/network.hpp"

namespace entrepot::etl {

/// What the cells of an input stand for, with blanks filled in as a run would fill them.
/// The input must not change while this is in use.
class CellValues {
public:
    explicit CellValues(const model::Input& input) : input_(input) {}

    /// The cell's text or its default. Empty if a blank stands for no value at all, as for a capacity.
    /// Throws BadChange if the default is worked out from other tables and those are not valid.
    [[nodiscard]] std::string at(const model::Table& table, std::size_t row, std::size_t column);

    /// The values that a row of lanes takes from its rate, by column: none if it has a price or there is no rate.
    [[nodiscard]] std::map<std::string_view, double> taken_from_rate(const model::Table& lanes, std::size_t row);

private:
    [[nodiscard]] std::string size_default(const model::Table& table, std::size_t row, std::string_view column);
    [[nodiscard]] std::string unserved_default(const model::Table& table, std::size_t row);
    [[nodiscard]] std::string item_default(std::string_view item, std::string_view column);
    [[nodiscard]] std::string stocking_default(const model::Table& table, std::size_t row, std::string_view column);
    [[nodiscard]] const model::Network& network();

    const model::Input& input_;
    std::optional<model::Network> network_;
};

/// The column's description or, for the value of a setting, that setting's.
[[nodiscard]] const model::ColumnSpec& cell_spec(const model::Table& table, std::size_t row, std::size_t column);

[[nodiscard]] bool holds_numbers(const model::ColumnSpec& spec);

/// A number, which may be written as a percentage.
[[nodiscard]] std::optional<double> parse_share(std::string_view text);

/// A typed value as a table holds it: keywords as the catalog spells them, and yes or no as true or false.
/// Text that is none of these comes back as it is.
[[nodiscard]] std::string stored_spelling(const model::ColumnSpec& spec, std::string_view text);

}  // namespace entrepot::etl
