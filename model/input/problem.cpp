#include "model/input/problem.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace entrepot::model {

std::string describe(const Problem& problem) {
    std::string place = problem.table;
    if (!problem.key.empty()) place += " [" + problem.key + "]";
    if (!problem.column.empty()) place += " " + problem.column;
    if (!problem.value.empty()) place += " = \"" + problem.value + "\"";
    return place.empty() ? problem.message : place + ": " + problem.message;
}

Problem doubt(Problem problem) {
    problem.severity = Severity::warning;
    problem.may_change_plan = true;
    return problem;
}

std::size_t count_doubts(const std::vector<Problem>& problems) {
    return std::count_if(problems.begin(), problems.end(), [](const Problem& problem) {
        return problem.severity == Severity::warning && problem.may_change_plan;
    });
}

void make_doubts_errors(std::vector<Problem>& problems) {
    for (Problem& problem : problems) {
        if (problem.may_change_plan) problem.severity = Severity::error;
    }
}

bool has_errors(const std::vector<Problem>& problems) {
    return std::any_of(problems.begin(), problems.end(),
                       [](const Problem& problem) { return problem.severity == Severity::error; });
}

void append(std::vector<Problem>& problems, const std::vector<Problem>& more) {
    problems.insert(problems.end(), more.begin(), more.end());
}

std::string summarise_errors(const std::vector<Problem>& problems) {
    const auto is_error = [](const Problem& problem) { return problem.severity == Severity::error; };
    const auto first = std::find_if(problems.begin(), problems.end(), is_error);
    if (first == problems.end()) return "";
    const auto others = std::count_if(first + 1, problems.end(), is_error);
    return describe(*first) + (others > 0 ? fmt::format(" (and {} more)", others) : "");
}

}  // namespace entrepot::model
