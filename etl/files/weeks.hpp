#pragma once

#include <span>
#include <string>
#include <vector>

// Weeks and quarters across the top of demand. Each function gives a label for every heading, which is empty for the
// other columns, or else nothing at all if fewer than two headings are of its kind.
namespace entrepot::etl::files {

/// "week 2027-01-04" for dates that are each seven days from the next, in whichever order of day and month does that.
[[nodiscard]] std::vector<std::string> read_dated_weeks(std::span<const std::string> headings);

/// "week 5" for W5, Wk 05, Week 5 2027, 2027-W05, CW5 or KW 5.
[[nodiscard]] std::vector<std::string> read_numbered_weeks(std::span<const std::string> headings);

/// "quarter 3" for Q3, Q3 2027, 2027-Q3, 3Q27, FY27 Q3 or Quarter 3.
[[nodiscard]] std::vector<std::string> read_quarters(std::span<const std::string> headings);

}  // namespace entrepot::etl::files
