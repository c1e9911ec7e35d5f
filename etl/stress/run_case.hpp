#pragma once

#include "etl/run/run.hpp"
#include "etl/stress/case_result.hpp"

namespace entrepot::etl {

/// Plans one case from today's input, on the sites under test and afresh, and stores the result. It publishes no plan.
/// The request gives the source schema and the options. Throws if the case is left with no result, to be tried again.
[[nodiscard]] CaseResult run_stress_case(db::Database& database, db::Connection connection, const StressCase& which,
                                         RunRequest request, const RunControl& control);

}  // namespace entrepot::etl
