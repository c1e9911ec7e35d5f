#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <OsiClpSolverInterface.hpp>
#include <array>

#include "bench/peers.hpp"
#include "model/input/table.hpp"
#include "solver/milp/clp.hpp"

namespace entrepot::bench {

void run_cbc(const PeerModel& peer, double gap, double seconds, const PeerListener& listener) {
    const solver::LinearProgram& program = peer.program;
    ClpSimplex clp;
    solver::load(program, clp);
    OsiClpSolverInterface interface(&clp);
    for (int column = 0; column < std::ssize(program.columns); ++column) {
        if (program.columns[column].integer) interface.setInteger(column);
    }
    CbcModel cbc(interface);
    CbcSolverUsefulData data;
    CbcMain0(cbc, data);
    const std::string gap_text = model::format_number(gap);
    const std::string seconds_text = model::format_number(seconds);
    // Preprocessing is the one default turned off: it gives wrong optima.
    std::array arguments{
        "cbc",       "-log",           "0",        "-preprocess",        "off",    "-timeMode", "elapsed",
        "-ratioGap", gap_text.c_str(), "-seconds", seconds_text.c_str(), "-solve", "-quit"};
    CbcMain1(
        arguments.size(), arguments.data(), cbc, [](CbcModel*, int) { return 0; }, data);
    if (const double* best = cbc.bestSolution()) {
        listener.on_better_point({best, program.columns.size()});
    } else if (cbc.isProvenInfeasible() || cbc.isInitialSolveProvenPrimalInfeasible()) {
        return listener.on_bound(solver::infinity);
    }
    if (std::abs(cbc.getBestPossibleObjValue()) < 1e30) listener.on_bound(cbc.getBestPossibleObjValue());
}

}  // namespace entrepot::bench
