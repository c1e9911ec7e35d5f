#pragma once

#include <algorithm>

namespace entrepot::solver {

/// The work that one activity has had, against the share of all work that it is allowed.
struct WorkBudget {
    double share = 0;
    double spent = 0;
    int failures = 0;  ///< in a row
    double last = 0;   ///< the work of its last turn, which the next is likely to take too

    [[nodiscard]] bool covers(double work, double all_work) const { return spent + work <= share * all_work; }

    /// Work that paid off is free, and each failure in a row weighs more.
    void charge(double work, bool paid_off) {
        last = work;
        failures = paid_off ? 0 : failures + 1;
        if (!paid_off) spent += work * std::min(1 + 0.25 * (failures - 1), 4.0);
    }
};

}  // namespace entrepot::solver
