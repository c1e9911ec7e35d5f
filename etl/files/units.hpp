#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/input/catalog.hpp"

namespace entrepot::etl::files {

enum class Dimension { mass, length, volume, time };

struct Unit {
    std::string_view name;
    Dimension dimension;
    double size;  ///< in kg, km, m3 or calendar days; 0 for "ton", which has several sizes
    bool is_american;
    std::string_view spellings;  ///< between spaces, and without their plural
};

[[nodiscard]] const Unit* unit_named(std::string_view word);

/// What a figure is counted in, with at most one unit of each dimension on either side: miles per day, or per ton mile.
struct Measure {
    std::array<const Unit*, 4> of{};
    std::array<const Unit*, 4> per{};
    bool per_unit = false;
    bool per_shipment = false;
    double scale = 1;  ///< 1000 for figures in thousands, and 0.001 for a price per thousand

    bool operator==(const Measure&) const = default;
    [[nodiscard]] bool empty() const { return *this == Measure{}; }
    [[nodiscard]] bool has(std::string_view unit) const;
    [[nodiscard]] bool is_american() const;

    /// With the other's units in place of its own, or beside them.
    [[nodiscard]] Measure with(const Measure& other) const;
    [[nodiscard]] Measure replacing(std::string_view unit, std::string_view by) const;
};

/// "miles per day".
[[nodiscard]] std::string describe(const Measure& measure);

/// A header, or what follows the figures in a cell, taken apart.
struct Wording {
    std::string subject;  ///< the words that are no units, in lower case and run together
    Measure measure;
    std::string currency;
    std::string unclear;  ///< a word of the subject such as M, which may be metres, thousands or millions
};

/// A currency that is no other word as well, as RM and PEN are.
[[nodiscard]] bool is_plain_currency(std::string_view word);

/// Units that contradict each other stay in the subject, so that it matches nothing.
[[nodiscard]] Wording read_wording(std::string_view text);

/// The measure that a column's own name gives.
[[nodiscard]] Measure measure_of(const model::ColumnSpec& column);

enum class Fit { no, partly, fully };

/// Whether figures can be converted to a column, or could be if more were said of their unit.
[[nodiscard]] Fit fit(const Measure& given, const model::ColumnSpec& column);

/// The column's name with these units in place of its own: weight_lb for weight_kg.
[[nodiscard]] std::string name_in(const model::ColumnSpec& column, const Measure& measure);

/// The column's name in each usual unit that the measure leaves open.
[[nodiscard]] std::vector<std::string> names_to_choose(const model::ColumnSpec& column, const Measure& given);

/// What takes a figure to the column's unit, and the lengths of time and the weights that this assumes.
struct Factor {
    double value = 1;
    std::string basis;
};

/// The measure must fit fully, and must not have the unit "ton".
[[nodiscard]] Factor factor_to(const model::ColumnSpec& column, const Measure& given, double days_per_year);

/// To twelve digits, which hides the noise of a conversion.
[[nodiscard]] std::string format_converted(double value);

}  // namespace entrepot::etl::files
