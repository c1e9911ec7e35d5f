#include "etl/results/saving.hpp"

namespace entrepot::etl {

std::vector<Saving> load_savings(db::Connection& connection, RunId run_id) {
    std::vector<Saving> savings;
    for (const db::Row& row :
         connection.query("SELECT * FROM entrepot.plan_savings WHERE run_id = $1 ORDER BY alternative", {run_id})) {
        savings.push_back({row["alternative"].string(), row["alternative_cost"].optional_number(),
                           row["plan_cost"].number(), static_cast<std::size_t>(row["rules_broken"].integer()),
                           row["note"].string()});
    }
    return savings;
}

}  // namespace entrepot::etl
