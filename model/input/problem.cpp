#include "model/input/problem.hpp"

#include <algorithm>

namespace entrepot::model {

std::string describe(const Problem& problem) {
    std::string place = problem.table;
    if (!problem.key.empty()) place += " [" + problem.key + "]";
    if (!problem.column.empty()) place += " " + problem.column;
    if (!problem.value.empty()) place += " = \"" + problem.value + "\"";
    return place.empty() ? problem.message : place + ": " + problem.message;
}

bool has_errors(const std::vector<Problem>& problems) {
    return std::any_of(problems.begin(), problems.end(),
                       [](const Problem& problem) { return problem.severity == Severity::error; });
}

}  // namespace entrepot::model
