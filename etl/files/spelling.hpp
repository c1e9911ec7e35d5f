#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "model/input/catalog.hpp"

namespace entrepot::etl::files {

/// Numbers and dates each have two rival conventions. The first is the decimal point, or the day before the month.
enum class Convention { first, second };

/// What a text means under each convention, as model::Table spells it. Empty where it makes no sense.
struct Readings {
    std::string first;
    std::string second;
    std::string fault;     ///< why neither makes sense
    std::string currency;  ///< the sign or code beside a number

    [[nodiscard]] const std::string& under(Convention convention) const {
        return convention == Convention::first ? first : second;
    }
};

/// A currency's sign, alone or after a country's letters as in R$, or its usual code or abbreviation.
[[nodiscard]] bool is_currency(std::string_view text);

/// Reads thousands separators, signs, currencies, percentages, and the unit that the column is in.
[[nodiscard]] Readings read_number(std::string_view text, const model::ColumnSpec& column);

/// A time of day after the date is dropped.
[[nodiscard]] Readings read_date(std::string_view text);

/// The date of a spreadsheet's day number, if it has one.
[[nodiscard]] std::optional<std::string> date_of_serial(double serial, bool from_1904);

/// The same for a day number in a cell that is not formatted as a date. Only the years 1990 to 2099 count, so that
/// other numbers, such as 27120 for the 120th day of 2027, are not taken for one.
[[nodiscard]] std::optional<std::string> date_of_day_number(std::string_view text, bool from_1904);

/// A keyword, or true or false, as the catalog spells it.
[[nodiscard]] std::optional<std::string_view> read_word(std::string_view text, const model::ColumnSpec& column);

}  // namespace entrepot::etl::files
