#pragma once

#include <map>
#include <vector>

namespace entrepot::etl {

/// A line of one customer for one product. Days count from the first of the window.
struct OrderLine {
    int day = 0;
    double quantity = 0;  ///< negative for a return
};

/// What returns do to the orders of one customer for one product, within the window.
struct Cancellations {
    std::multimap<int, double> by_day;  ///< the units that are taken off the orders of each day
    double ordered = 0;                 ///< before any return
    double standing = 0;                ///< after those in by_day
    double unanswered = 0;              ///< returned in the window, with no earlier day's orders large enough

    /// The unanswered returns are taken from all orders alike, which adds no variation. This share is left.
    [[nodiscard]] double share_kept() const { return standing > unanswered ? 1 - unanswered / standing : 0; }
};

/// A return cancels the latest earlier line of just its quantity, or else part of the latest day's orders that are
/// large enough. It reaches across an edge of the window only for the second. The order of the lines has no effect.
[[nodiscard]] Cancellations match_returns(std::vector<OrderLine> lines, int window_days);

}  // namespace entrepot::etl
