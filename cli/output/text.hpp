#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace entrepot::cli {

/// With thousands separators: 1,234,567.
[[nodiscard]] std::string grouped(double number, int decimals = 0);

/// Money, with cents if the amount that sets the scale is small.
[[nodiscard]] std::string money(double amount, double scale);

/// A share as a percentage with two significant digits or more: 0.0042%, 12.5%.
[[nodiscard]] std::string percent(double share);

/// "1 site", "2 sites".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);

/// Users' text without the control characters that would steer a terminal. Line ends and tabs stay.
[[nodiscard]] std::string printable(std::string_view text);

/// Rows in aligned columns, indented by two spaces, with no line end after the last.
/// The alignment has an l or an r for each column.
[[nodiscard]] std::string columns(const std::vector<std::vector<std::string>>& rows, std::string_view alignment);

}  // namespace entrepot::cli
