// Why a horizon has no plan: some period has none by itself, or no one set of sites serves them all.

#include <fmt/format.h>

#include "model/input/period_problems.hpp"
#include "solver/explain/explain.hpp"
#include "solver/explain/shared_sites.hpp"
#include "solver/solve.hpp"
#include "support/deadline.hpp"

namespace entrepot::solver {
namespace explain {
namespace {

class HorizonDiagnosis {
public:
    HorizonDiagnosis(const model::Horizon& horizon, double seconds, const std::atomic<bool>* stop)
        : horizon_(horizon), deadline_(seconds), stop_(stop) {}

    Problems run() && {
        try_each_period();
        if (!without_plan_.empty()) return explain_periods();
        if (!unsettled_.empty()) {
            return {
                said(fmt::format("no plan keeps the rules in all periods, and the search for a plan of {} alone "
                                 "ended without an answer; a longer time limit may find the limits in conflict",
                                 model::named_periods(unsettled_)))};
        }
        return explain_shared_sites();
    }

private:
    static model::Problem said(std::string message) { return conflict("", "", "", "", std::move(message)); }

    /// Any plan will do. Each of so many searches gets an even share of the time left.
    [[nodiscard]] Options any_plan(std::size_t searches_left) const {
        return {.time_limit_seconds = deadline_.seconds_left() / static_cast<double>(searches_left),
                .gap = 1,
                .stop = stop_};
    }

    void try_each_period() {
        // The searches leave at least half of the time for what follows.
        std::size_t searches_left = 2 * horizon_.periods().size();
        for (const model::Period& period : horizon_.periods()) {
            const Outcome outcome = solve(period.network, any_plan(searches_left--));
            if (outcome.stop == StopReason::infeasible) {
                without_plan_.push_back(&period);
            } else if (!outcome.plan) {
                unsettled_.push_back(period.name);
            }
        }
    }

    /// A remedy is a heading and its changes, so only periods whose whole explanations are the same can share one.
    [[nodiscard]] Problems explain_periods() const {
        std::vector<std::pair<std::vector<std::string>, Problems>> explanations;
        std::map<std::string, std::size_t> places;
        std::size_t searches_left = without_plan_.size();
        for (const model::Period* period : without_plan_) {
            Problems rows = explain_infeasibility(period->network, any_plan(searches_left--).time_limit_seconds, stop_);
            std::string text;
            for (const model::Problem& row : rows) text += model::describe(row);
            const auto [place, is_new] = places.try_emplace(text, explanations.size());
            if (is_new) explanations.emplace_back(std::vector<std::string>(), std::move(rows));
            explanations[place->second].first.push_back(period->name);
        }
        Problems problems;
        for (auto& [periods, rows] : explanations) {
            for (model::Problem& row : rows)
                row.message = fmt::format("in {}: {}", model::named_periods(periods), row.message);
            model::append(problems, rows);
        }
        return problems;
    }

    [[nodiscard]] Problems explain_shared_sites() const {
        const std::vector<SharedRule> rules = shared_rules(horizon_);
        const int years = horizon_.years().size() > 1 ? static_cast<int>(horizon_.years().size()) : 0;
        std::size_t searches_left = rules.size() + years;
        const auto has_plan = [&](const model::Horizon& eased) {
            return solve(eased, any_plan(searches_left--)).plan.has_value();
        };
        Problems enough;
        for (const SharedRule& rule : rules) {
            if (has_plan(without_rule(horizon_, rule))) enough.push_back(rule.problem);
        }
        int year = 0;
        while (year < years && has_plan(one_year_of(horizon_, year))) ++year;
        if (years > 0 && year == years) {
            enough.push_back(conflict("periods", "", "year", "",
                                      "each year has a plan by itself, but a site that exists today may close only "
                                      "once, any other may open only once, and each keeps one size; to let a site come "
                                      "back or change, list it again under another code"));
        }
        Problems problems{
            said(fmt::format("each period has a plan by itself, but no one set of sites serves them all; {}:",
                             enough.empty() ? "the likely causes are these, of which none was found to be the only one"
                                            : "a plan exists without any one of these rules"))};
        model::append(problems, enough);
        for (std::size_t index = 0; index < rules.size() && enough.empty(); ++index)
            problems.push_back(rules[index].problem);
        return problems;
    }

    const model::Horizon& horizon_;
    Deadline deadline_;
    const std::atomic<bool>* stop_;
    std::vector<const model::Period*> without_plan_;
    std::vector<std::string> unsettled_;
};

}  // namespace
}  // namespace explain

std::vector<model::Problem> explain_infeasibility(const model::Horizon& horizon, double seconds,
                                                  const std::atomic<bool>* stop) {
    if (!horizon.has_periods()) return explain_infeasibility(horizon.base(), seconds, stop);
    return explain::HorizonDiagnosis(horizon, seconds, stop).run();
}

}  // namespace entrepot::solver
