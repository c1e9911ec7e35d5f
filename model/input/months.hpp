#pragma once

#include <bitset>
#include <optional>
#include <string>
#include <string_view>

namespace entrepot::model {

/// Months of the year. January is bit 0.
using Months = std::bitset<12>;

/// Reads months and ranges with commas between them, as numbers or as English names: `10-12`, `11-2`, `1,3`, `Oct-Dec`.
/// A blank is no months. Nothing for any other text, such as the date that a spreadsheet makes of `10-12`.
[[nodiscard]] std::optional<Months> parse_months(std::string_view text);

/// As numbers, in a form that parse_months reads.
[[nodiscard]] std::string months_text(Months months);

/// In a year of 365 days.
[[nodiscard]] int days_in(Months months);

}  // namespace entrepot::model
