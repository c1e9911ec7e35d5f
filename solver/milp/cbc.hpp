#pragma once

#include "solver/milp/linear_program.hpp"

namespace entrepot::solver {

struct MilpOptions {
    double relative_gap = 0;
    double cutoff = infinity;   ///< only points that cost less are sought
    double seconds = infinity;  ///< hard: Cbc is killed if it overruns
    /// Branches in the order of the columns, with no heuristics and few cuts: quicker on a model that is tight already.
    bool lean = false;
};

enum class MilpStatus {
    solved,      ///< to the gap asked for
    infeasible,  ///< no point exists, or none below the cutoff
    limit,       ///< time ran out
    failed       ///< Cbc crashed or gave up; nothing is known
};

struct MilpResult {
    MilpStatus status = MilpStatus::failed;
    std::vector<double> point;  ///< empty if none was found
    double objective = infinity;
    double bound = -infinity;  ///< no point costs less
};

/// Runs Cbc in a child process. Costs should be scaled so that the objective is between 1e3 and 1e7.
[[nodiscard]] MilpResult solve_milp(const LinearProgram& program, const MilpOptions& options);

}  // namespace entrepot::solver
