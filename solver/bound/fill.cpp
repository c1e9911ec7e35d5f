#include "solver/bound/fill.hpp"

namespace entrepot::solver {
namespace {

ENTREPOT_VECTORISED void pick_at(const Candidates& candidates, Slopes slopes, const double* amounts,
                                 Fill::Pick& picked) {
    const Quad zero{};
    const double price = picked.price;
    Quad cost{};
    Quad units{};
    Quad variance{};
    Quad amount{};
    for (int at = 0; at < candidates.count; at += quad_width) {
        const Quad each_cost = quad_at(&candidates.cost[at]);
        const Quad each_units = quad_at(&candidates.units[at]);
        const Quad each_variance = quad_at(&candidates.variance[at]);
        const Quad each_amount = quad_at(amounts + at);
        const auto pays =
            each_cost + slopes.units * each_units + slopes.variance * each_variance + price * each_amount < zero;
        cost += pays ? each_cost : zero;
        units += pays ? each_units : zero;
        variance += pays ? each_variance : zero;
        amount += pays ? each_amount : zero;
    }
    picked.totals.cost = sum_of(cost);
    picked.totals.units = sum_of(units);
    picked.totals.variance = sum_of(variance);
    picked.amount = sum_of(amount);
    picked.net = picked.totals.cost + slopes.units * picked.totals.units + slopes.variance * picked.totals.variance;
}

}  // namespace

/// The first price is that of a pool like this one, and is seldom far off.
void Fill::bracket(double wanted) {
    constexpr double near_share = 0.75;
    const double first_price = best_price_;
    try_price(first_price);
    if (first_price == 0) return;
    if (bound_ < wanted) try_price(overflowing_.amount == 0 ? first_price * near_share : first_price / near_share);
    if (bound_ < wanted && overflowing_.amount == 0) try_price(0);
}

/// No pool within the limit has a lower net cost than the bound, since  net ≥ net + price·(amount − most)  for each.
void Fill::try_price(double price) {
    Pick picked{price};
    pick_at(candidates_, slopes_, amounts_, picked);
    if (const double bound = price == 0 ? picked.net : picked.net + price * (picked.amount - most_); bound > bound_) {
        bound_ = bound;
        best_price_ = price;
    }
    (picked.amount > most_ ? overflowing_ : fitting_) = picked;
}

void Fill::note_shares(double* shares) const {
    const double share = overflowing_share();
    for (int at = 0; at < candidates_.count; ++at) {
        const double net =
            candidates_.cost[at] + slopes_.units * candidates_.units[at] + slopes_.variance * candidates_.variance[at];
        const bool fits = fitting_.totals.units > 0 && net + fitting_.price * amounts_[at] < 0;
        shares[at] = fits ? 1 : net + overflowing_.price * amounts_[at] < 0 ? share : 0;
    }
}

double amount_at(const Candidates& candidates, Slopes slopes, const std::vector<double>& amounts) {
    Fill::Pick picked;
    pick_at(candidates, slopes, amounts.data(), picked);
    return picked.amount;
}

Totals fill_at(const Candidates& candidates, Slopes slopes, Filling filling, double* shares) {
    Fill fill(candidates, slopes, filling);
    fill.solve(model::unlimited, [](const Totals&, double) { return false; });
    if (shares != nullptr) fill.note_shares(shares);
    return fill.totals();
}

}  // namespace entrepot::solver
