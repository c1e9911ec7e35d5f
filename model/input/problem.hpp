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
    bool may_change_plan = false;    ///< see doubt
};

/// One line: `sites [site=W1] capacity_per_year = "-5": must be at least 0`.
[[nodiscard]] std::string describe(const Problem& problem);

/// Makes it a warning that the plan may not be the one that was meant. --quiet does not hide such a warning, and
/// --strict makes it an error, so its message must say what follows, and the user must have a way to settle it.
[[nodiscard]] Problem doubt(Problem problem);

/// The warnings that may have changed the plan.
[[nodiscard]] std::size_t count_doubts(const std::vector<Problem>& problems);

/// For --strict.
void make_doubts_errors(std::vector<Problem>& problems);

[[nodiscard]] bool has_errors(const std::vector<Problem>& problems);

void append(std::vector<Problem>& problems, const std::vector<Problem>& more);

/// The first error, and how many others there are.
[[nodiscard]] std::string summarise_errors(const std::vector<Problem>& problems);

}  // namespace entrepot::model
