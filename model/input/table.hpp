#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/input/catalog.hpp"

namespace entrepot::model {

/// One input table before validation, as text, with the catalog's columns in the catalog's order.
/// An empty cell is a blank (NULL). Numbers are spelt as parse_number reads them, booleans as true and false,
/// dates as YYYY-MM-DD, and keywords as the catalog spells them.
class Table {
public:
    explicit Table(const TableSpec& spec) : spec_(&spec) {}

    [[nodiscard]] const TableSpec& spec() const { return *spec_; }
    [[nodiscard]] std::size_t size() const { return cells_.size() / spec_->columns.size(); }
    [[nodiscard]] bool empty() const { return cells_.empty(); }

    /// Appends a row of blanks and returns its index.
    std::size_t add_row();
    void set(std::size_t row, std::size_t column, std::string_view text);
    void set(std::size_t row, std::string_view column, std::string_view text);

    /// The view lasts until the next set.
    [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const;
    [[nodiscard]] std::string_view cell(std::size_t row, std::string_view column) const;

    /// Nothing for a blank, or for text that is no number.
    [[nodiscard]] std::optional<double> number(std::size_t row, std::string_view column) const;

    /// The row's key as messages give it: "customer=C1, product=F2".
    [[nodiscard]] std::string key(std::size_t row) const;

private:
    struct Span {
        std::uint32_t start = 0;
        std::uint32_t length = 0;
    };

    const TableSpec* spec_;
    std::string text_;  // all cells share one buffer: a string each would take four times the memory
    std::vector<Span> cells_;
};

/// A network's input: every table of the catalog, most of them often empty.
class Input {
public:
    Input();

    /// Throws std::out_of_range for a name that is not in the catalog.
    [[nodiscard]] Table& operator[](std::string_view name);
    [[nodiscard]] const Table& operator[](std::string_view name) const;

    /// A setting's value, else its default in the catalog's words.
    [[nodiscard]] std::string_view setting(std::string_view name) const;

    /// In the catalog's order.
    [[nodiscard]] std::vector<Table>& tables() { return tables_; }
    [[nodiscard]] const std::vector<Table>& tables() const { return tables_; }

private:
    std::vector<Table> tables_;
};

/// A finite number in plain or scientific notation with a decimal point, and nothing else.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// Yes or no, from a word in lower case without spaces around it: true, t, yes, y, 1, on, their opposites, and the
/// words that spreadsheets in other languages write.
[[nodiscard]] std::optional<bool> parse_yes_no(std::string_view word);

/// The shortest text that parse_number reads back as exactly this value.
[[nodiscard]] std::string format_number(double value);

}  // namespace entrepot::model
