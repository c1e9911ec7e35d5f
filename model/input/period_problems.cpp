#include "model/input/period_problems.hpp"

#include <fmt/format.h>

namespace entrepot::model {

void PeriodProblems::add(const std::string& period, const std::vector<Problem>& problems) {
    ++period_count_;
    for (const Problem& problem : problems) {
        const auto [place, is_new] = places_.try_emplace(describe(problem), shared_.size());
        if (is_new) shared_.push_back({problem});
        std::vector<std::string>& periods = shared_[place->second].periods;
        if (periods.empty() || periods.back() != period) periods.push_back(period);
    }
}

std::vector<Problem> PeriodProblems::merged(std::string_view for_all) const {
    std::vector<Problem> problems;
    for (const Shared& each : shared_) {
        Problem& problem = problems.emplace_back(each.problem);
        problem.row.reset();  // it was a row of the period's own table
        problem.message.insert(0, each.periods.size() == period_count_
                                      ? std::string(for_all)
                                      : fmt::format("in {}: ", named_periods(each.periods)));
    }
    return problems;
}

std::string named_periods(const std::vector<std::string>& periods) {
    constexpr std::ptrdiff_t most_named = 3;
    if (periods.size() == 1) return "period " + periods.front();
    const bool names_all = std::ssize(periods) <= most_named + 1;
    const auto rest = names_all ? periods.end() - 1 : periods.begin() + most_named;
    return fmt::format("periods {} and {}", fmt::join(periods.begin(), rest, ", "),
                       names_all ? *rest : fmt::format("{} more", periods.end() - rest));
}

}  // namespace entrepot::model
