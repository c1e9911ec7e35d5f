#pragma once

#include <vector>

#include "model/network/limits.hpp"
#include "solver/instance/slice.hpp"

namespace entrepot::solver {

/// A linear rule over flows and gates:
///     what the flows use  ≤  capacity × [its gate is open]  +  Σ room × [the term's gate is open].
/// A lower limit is written with both sides negated. Capacities, minimums, storage, site groups, coverage and the cap
/// on CO2 are all such rules. The bound prices each, the master has a row for each, and the heuristics count their use.
struct SideRule {
    struct Term {
        int gate = 0;
        double room = 0;
        double spare = 0;      ///< more room that an open gate may buy
        double room_cost = 0;  ///< for each unit of room, spare or not
    };

    double capacity = 0;
    int gate = none;
    double scale = 0;  ///< above 0: the rule's row and its multiplier are in shares of this
    double slack = 0;  ///< how far every proof lets the rule be passed
    std::vector<Term> terms;
    bool by_size = false;     ///< the terms are the sizes of its gate, of which exactly one is open
    bool priced = true;       ///< false where the decomposition keeps it in another way, so that it needs no multiplier
    bool implied = false;     ///< it follows from other rules, and is there only to be priced
    bool is_minimum = false;  ///< flows use a negative amount of it, so that more of them can mend it

    /// A capacity that is there while the gate is open. A scale is needed only if the capacity may be 0.
    [[nodiscard]] static SideRule at_most(double capacity, int gate, double scale_if_zero = 1) {
        return {capacity, gate, capacity > 0 ? capacity : scale_if_zero, capacity * model::proof_tolerance};
    }

    /// Whether a use keeps to this much room, as the evaluator would judge it.
    [[nodiscard]] bool admits(double use, double room) const { return use <= room + 0.999 * slack; }
    /// False only if the evaluator is sure to refuse it.
    [[nodiscard]] bool may_admit(double use, double room) const { return use <= room + slack; }
};

/// How much of a rule one unit takes.
struct Use {
    int rule = 0;
    double amount = 0;
};

}  // namespace entrepot::solver
