#include "solver/milp/cbc.hpp"

#include <fmt/core.h>

#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>

#include "solver/milp/clp.hpp"
#include "support/child.hpp"

namespace entrepot::solver {
namespace {

// Cbc drops nodes that would gain less than this, so its bound can be too high by as much.
constexpr double cutoff_increment = 1e-7;

std::vector<std::string> cbc_arguments(const MilpOptions& options, double cutoff) {
    // Preprocessing gives wrong optima, so it is always off.
    std::vector<std::string> words{"cbc", "-log", "0", "-preprocess", "off", "-timeMode", "elapsed"};
    const auto set = [&](const char* name, auto value) { words.insert(words.end(), {name, fmt::format("{}", value)}); };
    set("-increment", cutoff_increment);
    set("-integerTolerance", 1e-8);
    if (std::isfinite(cutoff)) set("-cutoff", cutoff);
    // Cbc's own limit is soft, so it gets less than the hard one.
    if (std::isfinite(options.seconds)) set("-seconds", std::max(0.9 * options.seconds, 0.0));
    if (options.lean) {
        words.insert(words.end(),
                     {"-cuts", "off", "-knapsack", "root", "-heuristics", "off", "-costStrategy", "columnOrder"});
    }
    words.insert(words.end(), {"-solve", "-quit"});
    return words;
}

MilpResult read_result(const CbcModel& model, const LinearProgram& program, double cutoff) {
    MilpResult result;
    if (model.isAbandoned() || model.isContinuousUnbounded() || model.status() < 0) return result;
    if (const double* best = model.bestSolution()) {
        result.point.assign(best, best + program.columns.size());
        result.objective = model.getObjValue() + program.constant;
    }
    const bool finished = model.status() == 0;
    result.status = !finished ? MilpStatus::limit : result.point.empty() ? MilpStatus::infeasible : MilpStatus::solved;
    // With nothing below the cutoff Cbc's bound is meaningless; at a gap stop its objective is no bound.
    const bool exhausted = result.status == MilpStatus::infeasible && model.secondaryStatus() != 2;
    const double bound = exhausted ? cutoff : std::min(model.getBestPossibleObjValue(), cutoff);
    if (!exhausted && result.point.empty()) result.status = MilpStatus::limit;
    if (exhausted || std::abs(bound) < 1e30) result.bound = bound - cutoff_increment + program.constant;
    return result;
}

MilpResult run_cbc(const LinearProgram& program, const MilpOptions& options) {
    ClpSimplex clp;
    load(program, clp);
    for (int row = 0; row < std::ssize(program.rows); ++row) {
        if (program.rows[row].tolerance > 0)
            clp.setRowUpper(row, program.rows[row].upper + program.rows[row].tolerance);
    }
    OsiClpSolverInterface solver(&clp);
    for (int column = 0; column < std::ssize(program.columns); ++column) {
        if (program.columns[column].integer) solver.setInteger(column);
    }
    CbcModel model(solver);
    CbcSolverUsefulData data;
    CbcMain0(model, data);

    const double cutoff = options.cutoff - program.constant;
    std::vector<std::string> words = cbc_arguments(options, cutoff);
    model.setAllowableFractionGap(options.relative_gap);
    std::vector<const char*> arguments;
    arguments.reserve(words.size());
    for (const std::string& word : words) arguments.push_back(word.c_str());
    CbcMain1(
        static_cast<int>(arguments.size()), arguments.data(), model, [](CbcModel*, int) { return 0; }, data);
    return read_result(model, program, cutoff);
}

MilpResult solve_without_integers(const LinearProgram& program, const MilpOptions& options) {
    Relaxation relaxation(program);
    relaxation.widen();
    const LpStatus status = relaxation.solve();
    if (status == LpStatus::failed) return {};
    if (status == LpStatus::infeasible) return {.status = MilpStatus::infeasible, .bound = infinity};
    const double objective = relaxation.objective();
    const double bound = relaxation.proven_bound();
    if (bound >= options.cutoff) return {.status = MilpStatus::infeasible, .bound = bound};
    return {MilpStatus::solved, {relaxation.point().begin(), relaxation.point().end()}, objective, bound};
}

}  // namespace

MilpResult solve_milp(const LinearProgram& program, const MilpOptions& options) {
    if (!safe_to_load(program)) return {};
    const Deadline deadline(options.seconds);
    Child child([&](const Child::Send& send) {
        const bool any_integer = std::any_of(program.columns.begin(), program.columns.end(),
                                             [](const Column& column) { return column.integer; });
        const MilpResult result = any_integer ? run_cbc(program, options) : solve_without_integers(program, options);
        send(Message().put(result.status).put_all(result.point).put(result.objective).put(result.bound));
    });
    auto message = child.receive(deadline);
    if (!message) return {.status = child.failure().empty() ? MilpStatus::limit : MilpStatus::failed};
    return {message->take<MilpStatus>(), message->take_all<std::vector<double>>(), message->take<double>(),
            message->take<double>()};
}

}  // namespace entrepot::solver
