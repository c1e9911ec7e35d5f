#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace entrepot::etl {

/// A fault in one column of a row of scenario_changes.
class BadChange : public std::runtime_error {
public:
    BadChange(std::string_view column, const std::string& message) : std::runtime_error(message), column_(column) {}

    [[nodiscard]] std::string_view column() const { return column_; }

private:
    std::string_view column_;  // always a literal
};

struct Condition {
    std::string column;  ///< in lower case
    std::string value;   ///< empty to ask for a blank cell
};

/// Reads `kind=warehouse;status=candidate`. A value that holds a semicolon goes in double quotes, with any quote in
/// it doubled. Throws BadChange.
[[nodiscard]] std::vector<Condition> parse_filter(std::string_view filter);

/// The name of a column or keyword as the catalog spells it: trimmed, in lower case, with underscores for spaces.
[[nodiscard]] std::string plain_name(std::string_view text);

[[nodiscard]] std::string_view trimmed(std::string_view text);

}  // namespace entrepot::etl
