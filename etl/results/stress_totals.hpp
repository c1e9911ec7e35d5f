#pragma once

#include "etl/db/connection.hpp"
#include "etl/results/run_id.hpp"

namespace entrepot::etl {

/// A stored stress test in brief.
struct StressTotals {
    std::int64_t stress_id = 0;
    RunId run_id = 0;  ///< whose sites it tests
    std::size_t cases = 0;
    std::size_t cases_served = 0;  ///< those with a result in which nothing goes short
    std::string worst_case;
    double worst_share = 0;  ///< of demand, that goes short
    std::string why_stale;   ///< empty if it is not
    std::string caveats;     ///< sentences, each after a space, on cases that leave more unserved or are in doubt
};

/// Throws UsageError if there is no such test.
[[nodiscard]] StressTotals load_stress_totals(db::Connection& connection, std::int64_t stress_id);

/// The test that is shown with a run's plan, as in the view plan_stress_tests.
[[nodiscard]] std::optional<StressTotals> find_stress_test(db::Connection& connection, RunId run_id);

}  // namespace entrepot::etl
