#pragma once

#include "etl/input/source.hpp"
#include "model/input/problem.hpp"
#include "model/network/horizon.hpp"

namespace entrepot::etl {

/// Adds model::validate's errors, and those of the periods, to the problems that extracting found. It says none twice.
void add_input_errors(const model::Input& input, std::vector<model::Problem>& problems);

/// Adds warnings of likely mistakes, and as errors the conflicts that quick checks prove, which make it infeasible.
/// If strict, any warning so far that may change the plan becomes an error, and the network is invalid.
/// A problem names its periods, unless all of them have it.
[[nodiscard]] ExitCode check_network(const model::Input& input, const model::Horizon& horizon, bool strict,
                                     std::vector<model::Problem>& problems);

struct Validation {
    ExitCode exit_code = ExitCode::success;  ///< or invalid, or infeasible
    std::vector<model::Problem> problems;
    std::optional<model::Horizon> horizon;  ///< unless the input is invalid
    bool stored = false;                    ///< false for a user who may only read
};

/// Makes every check that a run makes before its search, and keeps the findings in validation_problems.
[[nodiscard]] Validation validate_network(db::Connection& connection, const InputSource& source,
                                          const std::string& scenario, bool strict = false);

}  // namespace entrepot::etl
