#include "etl/results/stock_trials.hpp"

#include <algorithm>
#include <cmath>

#include "support/workers.hpp"

namespace entrepot::etl {
namespace {

using model::simulation::Achieved;
using model::simulation::Shortfall;

// A policy's other figure is a forecast and no target, so it may be out by this much.
constexpr double forecast_tolerance = 0.01;

void judge(const PromisedStock& stock, TrialResult& result) {
    const auto shortfall = [&](const auto& achieved, double promised, bool is_target) {
        return model::simulation::shortfall(achieved, is_target ? result.target.level : promised,
                                            stock.is_policy && !is_target ? forecast_tolerance : 0);
    };
    const Achieved& achieved = result.achieved;
    // On days that it has not seen, a policy owes its target alone: the other figure was a forecast for other demand.
    const auto& targeted = result.target.is_fill_rate ? achieved.fill_rate : achieved.service_level;
    if (result.trial == "backtest" && targeted && targeted->value >= result.target.level) return;
    const Shortfall of_level =
        shortfall(achieved.service_level, stock.promise.service_level, !result.target.is_fill_rate);
    const Shortfall of_fill = shortfall(achieved.fill_rate, stock.promise.fill_rate, result.target.is_fill_rate);
    const Shortfall worst = std::max(of_level, of_fill);
    if (worst == Shortfall::none) return;
    result.short_of = of_fill == Shortfall::none ? "service_level" : of_level == Shortfall::none ? "fill_rate" : "both";
    result.certainty = worst == Shortfall::beyond_doubt ? "beyond doubt" : "may be chance";
}

TrialResult result_of(const SimulatedStock& named, const PromisedStock& stock, std::string_view trial,
                      const Achieved& achieved) {
    TrialResult result{named.warehouse,    named.product, trial,   stock.trial.policy,
                       stock.trial.target, stock.promise, achieved};
    if (achieved.extra_stock_needed) {
        const double needed = result.policy.reorder_point + *achieved.extra_stock_needed;
        // Adding 0 turns -0 into 0.
        result.reorder_point_needed = stock.is_policy ? std::ceil(needed - 1e-6) + 0.0 : std::max(0.0, needed);
    }
    judge(stock, result);
    return result;
}

/// The trials of a stock that sources feed, and of any that it feeds.
class FamilyTrials {
public:
    FamilyTrials(std::vector<const SimulatedStock*> members, std::int64_t seed) : members_(std::move(members)) {
        family_.common_variation = members_.front()->common_variation;
        for (const SimulatedStock* stock : members_) {
            family_.stocks.push_back(stock->played.trial);
            random_.emplace_back(static_cast<std::uint64_t>(seed), stock->warehouse + '\n' + stock->product);
        }
    }

    void try_normal(int cycles) {
        for (std::size_t member = 0; member < members_.size(); ++member) {
            const SimulatedStock& stock = *members_[member];
            if (!stock.modelled) continue;
            results_.push_back(result_of(stock, *stock.modelled, "normal",
                                         try_normal_demand(stock.modelled->trial, cycles, random_[member])));
            results_.back().policy.review_days = 0;
        }
    }

    void try_daily(int cycles) {
        const std::vector<Achieved> achieved = try_daily_demand(family_, cycles, random_);
        for (std::size_t member = 0; member < members_.size(); ++member) {
            TrialResult result = result_of(*members_[member], members_[member]->played, "daily", achieved[member]);
            // Random days are not the demand that such a policy was set for, so its order lines judge it.
            if (members_[member]->played.rests_on_lines && has_lines(member)) {
                result.short_of = result.certainty = {};
                result.reorder_point_needed.reset();
            }
            results_.push_back(std::move(result));
        }
    }

    void try_lines(std::string_view trial) {
        if (family_.history_days() == 0) return;
        const std::vector<Achieved> achieved = try_history(family_, random_);
        for (std::size_t member = 0; member < members_.size(); ++member) {
            if (!has_lines(member)) continue;
            results_.push_back(result_of(*members_[member], members_[member]->played, trial, achieved[member]));
            results_.back().history_share = history_share(member);
        }
    }

    [[nodiscard]] std::vector<TrialResult> take_results() { return std::move(results_); }

private:
    /// A hub has those of the whole family.
    [[nodiscard]] bool has_lines(std::size_t member) const {
        return member == 0 ? family_.history_days() > 0 : !family_.stocks[member].history.units_by_day.empty();
    }

    /// A hub's demand is the whole family's.
    [[nodiscard]] double history_share(std::size_t member) const {
        double drawn = 0;
        double all = 0;
        for (const auto& stock : std::span(family_.stocks).subspan(member, member == 0 ? members_.size() : 1)) {
            drawn += stock.history.units_by_day.empty() ? stock.demand.mean : stock.history.without_orders.mean;
            all += stock.demand.mean;
        }
        return 1 - drawn / all;
    }

    std::vector<const SimulatedStock*> members_;
    model::simulation::Family family_;
    std::vector<model::simulation::RandomStream> random_;
    std::vector<TrialResult> results_;
};

std::vector<TrialResult> try_families(const std::vector<SimulatedStock>& stocks, std::int64_t seed,
                                      const std::function<void(FamilyTrials&)>& play) {
    std::vector<std::vector<const SimulatedStock*>> families(stocks.size());
    for (std::size_t place = 0; place < stocks.size(); ++place) {
        const SimulatedStock& stock = stocks[place];
        auto& family = families[stock.hub.value_or(place)];
        family.insert(stock.hub ? family.end() : family.begin(), &stock);
    }
    std::erase_if(families, [](const auto& family) { return family.empty(); });

    std::vector<std::vector<TrialResult>> by_family(families.size());
    Workers(available_cores()).run(static_cast<int>(families.size()), [&](int task, int) {
        FamilyTrials trials(families[task], seed);
        play(trials);
        by_family[task] = trials.take_results();
    });
    std::vector<TrialResult> results;
    for (std::vector<TrialResult>& some : by_family) std::ranges::move(some, std::back_inserter(results));
    return results;
}

}  // namespace

std::vector<TrialResult> try_stocks(const std::vector<SimulatedStock>& stocks, std::int64_t seed, int cycles) {
    return try_families(stocks, seed, [&](FamilyTrials& trials) {
        trials.try_normal(cycles);
        trials.try_daily(cycles);
        trials.try_lines("history");
    });
}

std::vector<TrialResult> try_unseen_lines(const std::vector<SimulatedStock>& stocks, std::int64_t seed) {
    return try_families(stocks, seed, [](FamilyTrials& trials) { trials.try_lines("backtest"); });
}

}  // namespace entrepot::etl
