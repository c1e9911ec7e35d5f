#pragma once

#include <initializer_list>

#include "model/input/table.hpp"
#include "model/network/network.hpp"

namespace entrepot::oracle {

/// A column's name and its value. An infinite number is a blank.
struct Cell {
    Cell(std::string_view name, std::string_view value) : column(name), text(value) {}
    Cell(std::string_view name, double value);

    std::string_view column;
    std::string text;
};

/// A row of a table, to edit.
struct Row {
    model::Table* table;
    std::size_t row;

    [[nodiscard]] std::string text(std::string_view column) const { return std::string(table->cell(row, column)); }
    /// Infinite if blank.
    [[nodiscard]] double number(std::string_view column) const {
        return table->number(row, column).value_or(model::unlimited);
    }
    void set(std::initializer_list<Cell> cells) const {
        for (const Cell& cell : cells) table->set(row, cell.column, cell.text);
    }
};

/// Writes an input by hand:
///   Builder().product("F").warehouse("W", {{"capacity_per_year", 900}}).customer("C").demand("C", "F", 2).lane("W",
///   "C")
class Builder {
public:
    using Code = std::string_view;
    using Cells = std::initializer_list<Cell>;

    Builder() = default;
    explicit Builder(model::Input input) : input_(std::move(input)) {}

    Builder& supplier(Code code, Cells cells = {}) { return site(code, "supplier", cells); }
    Builder& plant(Code code, Cells cells = {}) { return site(code, "plant", cells); }
    Builder& warehouse(Code code, Cells cells = {}) { return site(code, "warehouse", cells); }
    Builder& customer(Code code, Cells cells = {}) { return site(code, "customer", cells); }
    Builder& site(Code code, Code kind, Cells cells = {});
    Builder& product(Code code, Cells cells = {});
    Builder& material(Code code, Cells cells = {});
    Builder& demand(Code customer, Code product, double mean_per_day, double std_per_day = 0);
    Builder& source(Code site, Code item, Cells cells = {});
    Builder& bom(Code product, Code material, double quantity);
    Builder& rate(Code leg, Code mode, Cells cells = {});
    /// By truck, unless the cells name another mode.
    Builder& lane(Code origin, Code destination, Cells cells = {});
    Builder& stocking(Code warehouse, Code product, Cells cells);
    Builder& size(Code site, Code size, Cells cells = {});
    Builder& coverage(double within_days, double share);
    Builder& setting(Code name, Code value);
    Builder& setting(Code name, double value);
    /// A row of any table. Later cells win over earlier ones.
    Builder& row(Code table, Cells cells, Cells more = {});

    [[nodiscard]] const model::Input& input() const { return input_; }
    [[nodiscard]] model::Table& table(Code name) { return input_[name]; }
    [[nodiscard]] std::vector<Row> rows(Code table);
    [[nodiscard]] model::Network network() const;

private:
    model::Input input_;
};

/// Validates and assembles. Throws std::invalid_argument, with the errors, if there are any.
[[nodiscard]] model::Network network_of(const model::Input& input);

/// Every row, with its blanks left out, for the message of a failed test.
[[nodiscard]] std::string to_text(const model::Input& input);

}  // namespace entrepot::oracle
