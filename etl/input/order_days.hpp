#pragma once

#include "model/input/problem.hpp"
#include "model/input/table.hpp"
#include "model/policy/history.hpp"

namespace entrepot::etl {

/// Days with their units, such as "0:12 3:1.5". Queries and recorded input give a demand's order lines like this.
[[nodiscard]] std::string days_text(std::span<const model::policy::DayOrdered> days);

/// In the order of the days, without those that have no units.
[[nodiscard]] std::vector<model::policy::DayOrdered> parse_days(std::string_view text);

/// Drops the lines of each demand whose std_per_day a scenario has changed, unless in step with its mean: the lines no
/// longer give its shape.
void drop_reshaped_demand(const model::Table& demand_before, const model::Table& demand_after,
                          model::policy::History& history);

struct SeasonTerms {
    std::string first_day;  ///< of the history
    bool window_is_chosen = false;
    bool has_seasons = false;  ///< periods have months, and the history is what they leave unexplained
};

/// Warns of a season or a trend in each product's lines, and in all of them together. It is no doubt if the user chose
/// the window.
[[nodiscard]] std::vector<model::Problem> season_warnings(const model::policy::History& history,
                                                          const SeasonTerms& terms);

}  // namespace entrepot::etl
