#pragma once

#include "etl/stress/cases.hpp"
#include "etl/stress/regret.hpp"

namespace entrepot::etl {

/// What a case found. Only with a plan does it have a horizon and a regret.
struct CaseResult {
    RunStatus status = RunStatus::no_plan;  ///< optimal, feasible, invalid or no_plan
    std::string note;
    std::vector<model::Problem> problems;
    std::string input_fingerprint;
    std::string base_fingerprint;
    double seconds = 0;
    std::optional<model::Horizon> horizon;
    Regret regret;
};

/// Stores it in one transaction, unless the case has its result.
void store_case_result(db::Connection& connection, const StressCase& which, const CaseResult& result);

}  // namespace entrepot::etl
