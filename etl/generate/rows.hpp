#pragma once

#include <fmt/core.h>

#include "etl/generate/world.hpp"

namespace entrepot::etl::generate {

// True distances differ from the flat map's by up to a tenth, and limits are rounded.
inline constexpr double map_margin = 1.15;
inline constexpr double rounding_margin = 1.006;

/// Fills in a row, which is a new one unless it is given. Numbers get three significant digits.
class RowWriter {
public:
    explicit RowWriter(model::Table& table) : table_(table), row_(table.add_row()) {}
    RowWriter(model::Table& table, std::size_t row) : table_(table), row_(row) {}

    RowWriter& text(std::string_view column, std::string_view value) {
        table_.set(row_, column, value);
        return *this;
    }
    RowWriter& number(std::string_view column, double value) { return text(column, fmt::format("{}", rounded(value))); }

    RowWriter& tariff(std::string_view leg, std::string_view mode, const Tariff& terms) {
        text("leg", leg).text("mode", mode).number("circuity", circuity);
        number("cost_per_tonne", terms.per_tonne).number("cost_per_tonne_km", terms.per_tonne_km);
        return number("km_per_day", terms.km_per_day).number("fixed_days", terms.fixed_days);
    }

private:
    model::Table& table_;
    std::size_t row_;
};

}  // namespace entrepot::etl::generate
