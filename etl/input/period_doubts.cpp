// Slips in the tables of periods that leave the input valid.

#include "etl/input/period_doubts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>
#include <map>
#include <tuple>

#include "etl/scenario/scenario.hpp"
#include "model/input/assemble.hpp"
#include "model/input/like_problems.hpp"
#include "model/input/period_rows.hpp"

namespace entrepot::etl {
namespace {

// Plans are often made for every fifth year, whatever the horizon.
constexpr double usual_years_apart = 5;
// Percentages, and the months, weeks or days of a year. A weight under 1 is no slip among those.
constexpr std::array<double, 5> whole_weights{100, 12, 52, 365, 366};
constexpr double widest_slip_in_percent = 25;
constexpr double rounding_of_chances = 0.021;

/// A period's name that tells of a year, as "2028 boom" and "y2" do.
struct NamedYear {
    std::string rest;  ///< the name without the number
    double number = 0;
    bool is_calendar_year = false;
};

std::optional<NamedYear> year_in_name(std::string_view name) {
    constexpr std::string_view digits = "0123456789";
    for (std::size_t start = name.find_first_of(digits); start != std::string_view::npos;) {
        const std::size_t end = std::min(name.find_first_not_of(digits, start), name.size());
        const double number = model::parse_number(name.substr(start, end - start)).value_or(0);
        std::string word;
        for (const char c : name.substr(0, start)) {
            if (c != ' ' && c != '_' && c != '-') word += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
        }
        const bool is_calendar_year = number >= 1990 && number <= 2099;
        if (is_calendar_year || word == "y" || word == "yr" || word == "year" || word == "fy")
            return NamedYear{fmt::format("{}#{}", word, name.substr(end)), number, is_calendar_year};
        start = name.find_first_of(digits, end);
    }
    return std::nullopt;
}

class PeriodCheck {
public:
    explicit PeriodCheck(const model::Input& input) : input_(input), periods_(input["periods"]) {
        for (std::size_t row = 0; row < periods_.size(); ++row) {
            years_[year_of(row)].push_back(row);
            rows_by_name_[name_of(row)] = row;
            months_.push_back(model::period_months(periods_, row));
            weights_.push_back(model::period_weight(periods_, row));
        }
    }

    std::vector<model::Problem> run() && {
        check_gaps();
        for (std::size_t row = 0; row < periods_.size(); ++row) check_name(row);
        check_lone_weights();
        for (const auto& year : years_) check_weights(year.second);
        check_twins();
        check_last_year();
        // Order lines that have not yet become demand may fill any gap.
        if (input_["orders"].empty()) check_missing_demand();
        return std::move(doubts_);
    }

private:
    using Rows = std::vector<std::size_t>;
    using RowSet = std::bitset<model::most_periods>;

    /// The periods in which one customer and product has a row, and those in which it is above 0.
    struct Presence {
        RowSet listed;
        RowSet demanded;
    };

    [[nodiscard]] std::string_view name_of(std::size_t row) const { return periods_.cell(row, "period"); }
    [[nodiscard]] double year_of(std::size_t row) const { return periods_.number(row, "year").value_or(0); }

    void doubt_cell(std::size_t row, std::string_view column, std::string message) {
        doubts_.push_back(model::doubt(model::cell_problem(periods_, row, column, std::move(message))));
    }

    void check_gaps() {
        const double horizon = model::parse_number(input_.setting("horizon_years")).value_or(0);
        double before = years_.begin()->first;
        for (const auto& [year, rows] : years_) {
            if (year - before > std::max(horizon, usual_years_apart)) {
                doubt_cell(rows.front(), "year",
                           fmt::format("is {} years after {}, with horizon_years {}, so the plan is made mostly for "
                                       "the years before it. Correct the year, or lengthen horizon_years",
                                       year - before, before, horizon));
            }
            before = year;
        }
    }

    /// A financial year may be named for either of its calendar years, and y1 and y2 may be any years in that order.
    void check_name(std::size_t row) {
        const auto named = year_in_name(name_of(row));
        if (!named) return;
        if (named->is_calendar_year && year_of(row) >= 1000 && std::abs(year_of(row) - named->number) > 1) {
            return doubt_cell(row, "year",
                              "is not the year in the period's name, and the plan goes by this column. Correct the "
                              "year, or rename the period");
        }
        for (std::size_t other = row; other-- > 0;) {
            const auto like = year_in_name(name_of(other));
            if (!like || like->rest != named->rest || like->number == named->number) continue;
            const double by_name = named->number - like->number;
            const double by_year = year_of(row) - year_of(other);
            if (named->is_calendar_year ? by_year == by_name : by_year * by_name > 0) return;
            return doubt_cell(
                row, "year",
                by_year == 0 ? fmt::format("is named like another year than period {}, but the two are planned as "
                                           "parts of one year, with the same sites. Give each its year, or rename them",
                                           name_of(other))
                             : fmt::format("does not fit the names, as period {} has year {}, and the plan goes by "
                                           "this column. Correct the year, or rename the period",
                                           name_of(other), year_of(other)));
        }
    }

    void check_lone_weights() {
        if (years_.size() != periods_.size()) return;
        model::LikeRows idle;
        for (std::size_t row = 0; row < periods_.size(); ++row) {
            if (months_[row].none() && weights_[row] != 1) idle.add([&] { return periods_.key(row); });
        }
        idle.report(model::doubt({.table = "periods",
                                  .column = "weight",
                                  .message = "has no effect, as a weight counts only against other periods of the "
                                             "same year, and there are none. Add those, or leave it blank"}),
                    doubts_);
    }

    /// model::doubtful_seasons judges the weights of a year that has months.
    void check_weights(const Rows& year) {
        double total = 0;
        std::size_t least = year.front();
        std::size_t most = year.front();
        for (const std::size_t row : year) {
            if (months_[row].any()) return;
            total += weights_[row];
            if (weights_[row] < weights_[least]) least = row;
            if (weights_[row] > weights_[most]) most = row;
        }
        const auto is_total = [&](double whole) { return std::abs(total - whole) < 0.25; };
        if (weights_[least] >= 1) {
            check_blank_usual(least, most);
            // Others are ratios, such as 3 to 1, or lengths.
            if (std::abs(total - 100) <= widest_slip_in_percent) check_total(year, total, 100);
            return;
        }
        if (std::ranges::any_of(whole_weights, is_total)) return;
        const double percent = 100 * weights_[least] / total;
        if (periods_.cell(most, "weight").empty()) {
            doubt_cell(most, "weight",
                       fmt::format("is blank, which counts as 1 and not as the rest, so period {} has {:.3g}% of its "
                                   "year. Give every period its weight",
                                   name_of(least), percent));
        } else if (weights_[most] >= 2) {
            doubt_cell(least, "weight",
                       fmt::format("looks like a share, and the {} of period {} like a percentage, so this one has "
                                   "{:.3g}% of its year. Make the year's weights add up to 1, or to 100",
                                   weights_[most], name_of(most), percent));
        } else {
            check_total(year, total, 1);
        }
    }

    /// A chance of 5 beside a blank for the usual case is 5 to 1, and not 5%.
    void check_blank_usual(std::size_t least, std::size_t most) {
        if (!periods_.cell(least, "weight").empty() || !periods_.cell(least, "scenario").empty() ||
            periods_.cell(most, "scenario").empty() || weights_[most] == 1)
            return;
        doubt_cell(least, "weight",
                   fmt::format("is blank, which counts as 1 and not as the rest, so period {} is {:g} times as likely. "
                               "Give every period its weight",
                               name_of(most), weights_[most]));
    }

    /// No year takes over the changes of the one before.
    void check_last_year() {
        RowSet has_rows;
        RowSet has_demand;
        const model::Table& table = input_["period_demand"];
        for (std::size_t row = 0; row < table.size(); ++row) {
            const std::size_t period = rows_by_name_.at(table.cell(row, "period"));
            has_rows[period] = true;
            if (table.number(row, "mean_per_day") > 0) has_demand[period] = true;
        }
        const auto is_plain = [&](std::size_t row) { return !has_rows[row] && periods_.cell(row, "scenario").empty(); };
        // Rows of 0 alone end a demand, which then stays ended.
        const auto is_changed = [&](const auto& year) {
            return std::ranges::all_of(year.second, [&](std::size_t row) {
                return has_demand[row] || !periods_.cell(row, "scenario").empty();
            });
        };
        const Rows& last = years_.rbegin()->second;
        if (!std::ranges::all_of(last, is_plain) || std::none_of(std::next(years_.begin()), years_.end(), is_changed))
            return;
        doubt_cell(
            last.front(), "scenario",
            "is blank, and the year has no period_demand, so it goes back to the input as it is: an earlier year's "
            "changes do not carry over. Give it its own, or leave the year out to let the one before it stand");
    }

    /// Chances that do not add up may lack a future. Those that were only rounded, as thirds are, are no doubt.
    void check_total(const Rows& year, double total, double whole) {
        const double off_by = std::abs(total / whole - 1);
        if (off_by < 1e-6 || (year.size() == 1 && years_.size() == periods_.size())) return;
        doubt_cell(year.front(), "weight",
                   fmt::format("is taken as {:.3g}% of its year, as the year's weights add up to {:.6g} and each is "
                               "divided by that. If they are chances, make them add up to {:g}",
                               100 * weights_[year.front()] / total, total, whole));
        doubts_.back().may_change_plan = off_by > rounding_of_chances;
    }

    void check_twins() {
        using Demand = std::tuple<std::string_view, std::string_view, double, double>;
        const model::Table& table = input_["period_demand"];
        std::vector<std::vector<Demand>> demands(periods_.size());
        for (std::size_t row = 0; row < table.size(); ++row) {
            demands[rows_by_name_.at(table.cell(row, "period"))].emplace_back(
                table.cell(row, "customer"), table.cell(row, "product"), table.number(row, "mean_per_day").value_or(0),
                table.number(row, "std_per_day").value_or(0));
        }
        std::vector<std::vector<Change>> steps;
        for (std::size_t row = 0; row < periods_.size(); ++row) {
            std::sort(demands[row].begin(), demands[row].end());
            steps.push_back(scenario_changes(input_, std::string(periods_.cell(row, "scenario"))));
            // A forecast by the month is often the same for several.
            if (!demands[row].empty() && model::parse_months(name_of(row))) continue;
            for (std::size_t other = 0; other < row; ++other) {
                if (year_of(other) != year_of(row) || months_[other] != months_[row] || steps[other] != steps[row] ||
                    demands[other] != demands[row]) {
                    continue;
                }
                doubt_cell(row, "period",
                           fmt::format("has just the same input as period {}, so the plan takes the two as one. Give "
                                       "one of them its scenario, year or period_demand, or make them one period",
                                       name_of(other)));
                break;
            }
        }
    }

    /// Whether a demand that the period lacks is there for most of its year, and in more than one other season.
    [[nodiscard]] bool is_usual_beside(std::size_t lacking, const Rows& year, const RowSet& demanded) const {
        double lead = 0;
        model::Months season;
        bool is_one_season = true;
        for (const std::size_t row : year) {
            lead += demanded[row] ? weights_[row] : -weights_[row];
            if (!demanded[row]) continue;
            is_one_season = is_one_season && months_[row].any() && (season.none() || season == months_[row]);
            season = months_[row];
        }
        return lead > 1e-9 && (!is_one_season || season == months_[lacking]);
    }

    /// A demand may well start late, or belong to one season or future. One that stops, or has a hole, is doubted.
    [[nodiscard]] Rows periods_that_lack(const Presence& presence) const {
        Rows lacking;
        bool was_demanded = false;
        for (const auto& year : years_) {
            const Rows& rows = year.second;
            const bool is_listed = std::ranges::any_of(rows, [&](std::size_t row) { return presence.listed[row]; });
            if (is_listed)
                was_demanded = std::ranges::any_of(rows, [&](std::size_t row) { return presence.demanded[row]; });
            for (const std::size_t row : rows) {
                if (presence.listed[row] || !was_demanded) continue;
                if (!is_listed || is_usual_beside(row, rows, presence.demanded)) lacking.push_back(row);
            }
        }
        return lacking;
    }

    void check_missing_demand() {
        const model::Table& table = input_["period_demand"];
        std::map<std::pair<std::string_view, std::string_view>, Presence> presences;
        for (std::size_t row = 0; row < table.size(); ++row) {
            Presence& presence = presences[{table.cell(row, "customer"), table.cell(row, "product")}];
            const std::size_t period = rows_by_name_.at(table.cell(row, "period"));
            presence.listed[period] = true;
            presence.demanded[period] = table.number(row, "mean_per_day").value_or(0) > 0;
        }
        const model::Table& demand = input_["demand"];
        for (std::size_t row = 0; row < demand.size(); ++row)
            presences.erase({demand.cell(row, "customer"), demand.cell(row, "product")});
        model::LikeRows missing;
        for (const auto& entry : presences) {
            for (const std::size_t row : periods_that_lack(entry.second)) {
                missing.add([&] {
                    return fmt::format("period={}, customer={}, product={}", name_of(row), entry.first.first,
                                       entry.first.second);
                });
            }
        }
        missing.report(model::doubt({.table = "period_demand",
                                     .message = "has no row here or in demand, so it counts as 0, though an earlier "
                                                "year or most of this one has that demand. Give it a row, with "
                                                "mean_per_day 0 if none is meant"}),
                       doubts_);
    }

    const model::Input& input_;
    const model::Table& periods_;
    std::map<double, Rows> years_;  // 0 stands for a blank
    std::map<std::string_view, std::size_t> rows_by_name_;
    std::vector<model::Months> months_;
    std::vector<double> weights_;
    std::vector<model::Problem> doubts_;
};

}  // namespace

std::vector<model::Problem> doubtful_periods(const model::Input& input) {
    if (input["periods"].empty()) return {};
    std::vector<model::Problem> doubts = model::doubtful_seasons(input["periods"]);
    append(doubts, PeriodCheck(input).run());
    return doubts;
}

}  // namespace entrepot::etl
