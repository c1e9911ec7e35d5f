#include "model/input/like_problems.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace entrepot::model {
namespace {

/// Like warnings differ in their codes and figures, but start with the same word and end with what follows from them.
std::string kind_of_warning(const Problem& problem) {
    constexpr std::size_t ending = 20;
    std::string words = problem.message;
    std::erase_if(words, [](char c) { return c != ' ' && (c < 'a' || c > 'z'); });
    return fmt::format("{} {} {} {} {}", problem.may_change_plan, problem.table, problem.column,
                       words.substr(0, words.find(' ')), words.substr(words.size() - std::min(words.size(), ending)));
}

}  // namespace

void LikeRows::report(Problem warning, std::vector<Problem>& problems) const {
    if (count_ == 0) return;
    warning.key = keys_.front();
    if (count_ > 1) {
        warning.message +=
            fmt::format(". The same holds for {} more: [{}]{}", count_ - 1,
                        fmt::join(keys_.begin() + 1, keys_.end(), "], ["), count_ > keys_.size() ? " and others" : "");
    }
    problems.push_back(std::move(warning));
}

std::vector<Problem> grouped_for_reading(const std::vector<Problem>& problems) {
    constexpr std::size_t most_listed = 3;
    std::vector<std::vector<const Problem*>> groups;
    std::map<std::string, std::size_t> by_kind;
    for (const Problem& problem : problems) {
        const bool groups_with_others = problem.severity == Severity::warning || problem.may_change_plan;
        const std::size_t index = groups_with_others
                                      ? by_kind.try_emplace(kind_of_warning(problem), groups.size()).first->second
                                      : groups.size();
        if (index == groups.size()) groups.emplace_back();
        groups[index].push_back(&problem);
    }
    std::ranges::stable_sort(
        groups, {}, [](const auto& group) { return std::pair(group[0]->severity, !group[0]->may_change_plan); });
    std::vector<Problem> listed;
    for (const auto& group : groups) {
        const std::size_t shown = group.size() > most_listed + 1 ? most_listed : group.size();
        for (std::size_t index = 0; index < shown; ++index) listed.push_back(*group[index]);
        if (shown == group.size()) continue;
        Problem& rest = listed.emplace_back(*group.front());
        rest.key = rest.value = "";
        rest.message = fmt::format("and {} more like these", group.size() - shown);
    }
    return listed;
}

}  // namespace entrepot::model
