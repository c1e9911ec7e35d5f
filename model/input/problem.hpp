#pragma once

#include <optional>
#include <string>
#include <vector>

namespace entrepot::model {

enum class Severity { error, warning };

/// Something wrong or doubtful in the input. Fields that do not apply are empty.
struct Problem {
    Severity severity = Severity::error;
    std::string table;
    std::string key;
    std::string column;
    std::string value;
    std::string message;
    std::optional<std::size_t> row;  ///< its index in the Table
};

/// One line: `sites [site=W1] capacity_per_year = "-5": must be at least 0`.
[[nodiscard]] std::string describe(const Problem& problem);

[[nodiscard]] bool has_errors(const std::vector<Problem>& problems);

void append(std::vector<Problem>& problems, const std::vector<Problem>& more);

/// The first error, and how many others there are.
[[nodiscard]] std::string summarise_errors(const std::vector<Problem>& problems);

}  // namespace entrepot::model
