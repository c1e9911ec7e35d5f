#pragma once

#include "cli/output/answer.hpp"
#include "etl/results/stress_totals.hpp"

namespace entrepot::cli {

/// Prints a stress test's cases and who goes short, and returns the same for --json.
[[nodiscard]] nlohmann::ordered_json print_stress_test(Context& context, etl::db::Connection& connection,
                                                       const etl::StressTotals& test, int most_rows);

}  // namespace entrepot::cli
