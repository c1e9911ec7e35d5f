#pragma once

#include "etl/run/run.hpp"
#include "etl/stress/case_result.hpp"

namespace entrepot::etl {

/// Plans one case from today's input, on the sites under test and afresh, and stores the result. It publishes no plan.
/// The request gives the source schema and the options. A case that throws, or that a signal cuts short, stores
/// nothing and returns nothing, so that it is tried again.
[[nodiscard]] std::optional<CaseResult> run_stress_case(db::Database& database, db::Connection connection,
                                                        const StressCase& which, RunRequest request,
                                                        const RunControl& control);

}  // namespace entrepot::etl
