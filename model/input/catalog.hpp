#pragma once

#include <limits>
#include <optional>
#include <string_view>
#include <vector>

#include "model/network/unlimited.hpp"

namespace entrepot::model {

/// No input number may be larger: past it, a cent is lost in rounding.
inline constexpr double largest_number = 1e15;

enum class ValueType { text, keyword, number, integer, boolean, date };

struct Range {
    double least = 0;
    double most = largest_number;
    bool least_allowed = true;
    bool most_allowed = true;
};

/// A column of an input table, or a setting.
struct ColumnSpec {
    std::string_view name;
    ValueType type = ValueType::text;
    std::string_view meaning;     ///< in a planner's words, with the unit
    std::string_view when_blank;  ///< what a blank stands for; empty if a value is required
    Range range;                  ///< of a number or an integer
    std::vector<std::string_view> keywords;
    std::string_view refers_to;  ///< "sites" or "items", when the value is a code from that table

    [[nodiscard]] bool required() const { return when_blank.empty(); }
};

struct TableSpec {
    std::string_view name;
    std::string_view meaning;
    std::size_t key_columns = 0;  ///< the first so many columns are the key; 0 if rows may repeat
    std::vector<ColumnSpec> columns;

    [[nodiscard]] std::optional<std::size_t> find(std::string_view column) const;
};

/// Every input table. A table comes after those that it refers to.
[[nodiscard]] const std::vector<TableSpec>& input_tables();
[[nodiscard]] const TableSpec* find_table(std::string_view name);

/// The rows that the settings table may have. when_blank is the default.
[[nodiscard]] const std::vector<ColumnSpec>& input_settings();
[[nodiscard]] const ColumnSpec* find_setting(std::string_view name);

}  // namespace entrepot::model
