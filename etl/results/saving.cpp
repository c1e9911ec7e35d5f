#include "etl/results/saving.hpp"

namespace entrepot::etl {

std::vector<Saving> load_savings(db::Connection& connection, RunId run_id) {
    constexpr const char* seasons_sql =
        "SELECT count(*) = count(DISTINCT (year, months)) FILTER (WHERE months IS NOT NULL) "
        "FROM entrepot.plan_periods WHERE run_id = $1";
    const bool has_seasons = connection.query(seasons_sql, {run_id}).value().boolean();
    std::vector<Saving> savings;
    for (const db::Row& row :
         connection.query("SELECT * FROM entrepot.plan_savings WHERE run_id = $1 ORDER BY alternative", {run_id})) {
        savings.push_back({row["alternative"].string(), row["alternative_cost"].optional_number(),
                           row["plan_cost"].number(), static_cast<std::size_t>(row["rules_broken"].integer()),
                           row["note"].string()});
        savings.back().has_seasons = has_seasons;
        savings.back().one_off_cost = row["one_off_cost"].optional_number().value_or(0);
        savings.back().running_saving_per_year = row["running_saving_per_year"].optional_number().value_or(0);
        savings.back().payback.years = row["payback_years"].optional_number();
        if (const auto year = row["payback_from_year"].optional_integer())
            savings.back().payback.from_year = static_cast<int>(*year);
        for (const db::Row& step :
             connection.query("SELECT within_days, alternative_share, plan_share FROM entrepot.plan_service "
                              "WHERE run_id = $1 AND alternative = $2 ORDER BY within_days",
                              {run_id, savings.back().alternative})) {
            savings.back().service.push_back({step[0].number(), step[1].number(), step[2].number()});
        }
    }
    return savings;
}

}  // namespace entrepot::etl
