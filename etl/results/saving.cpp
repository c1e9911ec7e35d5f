#include "etl/results/saving.hpp"

namespace entrepot::etl {

std::vector<Saving> load_savings(db::Connection& connection, RunId run_id) {
    std::vector<Saving> savings;
    for (const db::Row& row :
         connection.query("SELECT * FROM entrepot.plan_savings WHERE run_id = $1 ORDER BY alternative", {run_id})) {
        savings.push_back({row["alternative"].string(), row["alternative_cost"].optional_number(),
                           row["plan_cost"].number(), static_cast<std::size_t>(row["rules_broken"].integer()),
                           row["note"].string()});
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
