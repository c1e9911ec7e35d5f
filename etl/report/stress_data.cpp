#include "etl/report/stress_data.hpp"

#include "etl/report/query_json.hpp"
#include "etl/results/stress_queries.hpp"

namespace entrepot::etl::report {

std::string stress_in_brief(const StressTotals& test) {
    std::string words = fmt::format("The sites of run {} serve all that they must in {} of {} cases.{}", test.run_id,
                                    test.cases_served, test.cases, test.caveats);
    if (test.worst_share > 0)
        words += fmt::format(" The worst is “{}”, in which {:.3g}% of demand goes short.", test.worst_case,
                             100 * test.worst_share);
    return test.why_stale.empty() ? words : fmt::format("Stale, as {}. {}", test.why_stale, words);
}

nlohmann::json stress_json(db::Connection& connection, const StressTotals& test) {
    return {{"summary", stress_in_brief(test)},
            {"cases", query_json(connection, queries::stress_cases, {test.stress_id})},
            {"unserved", query_json(connection, queries::stress_customers, {test.stress_id})}};
}

}  // namespace entrepot::etl::report
