#pragma once

#include <algorithm>

#include "solver/bound/pooling.hpp"

namespace entrepot::solver {

/// The best pool at some slopes within a limit: a mixture of a pick that fits and one that overflows. Each is what
/// still pays with a price on what it takes of the limit.
class Fill {
public:
    Fill(const Candidates& candidates, Slopes slopes, Filling filling)
        : candidates_(candidates),
          slopes_(slopes),
          amounts_((candidates.*filling.amounts).data()),
          most_(filling.most),
          best_price_(filling.price) {}

    /// Closes in on the price at which the two picks tie. It stops early if the bound reaches what is wanted. It also
    /// stops, and returns false, once it cannot reach that and is_near_enough(totals, doubt) holds for a mixture whose
    /// net cost is at most `doubt` from the best.
    template <class NearEnough>
    bool solve(double wanted, NearEnough is_near_enough) {
        constexpr int most_passes = 40;
        bracket(wanted);
        for (int pass = 0; pass < most_passes && bound_ < wanted && overflowing_.amount > 0; ++pass) {
            const double price =
                std::max(0.0, (fitting_.net - overflowing_.net) / (overflowing_.amount - fitting_.amount));
            const double tie = fitting_.net + price * (fitting_.amount - most_);
            if (tie < wanted && is_near_enough(totals(), tie - bound_)) return false;
            try_price(price);
            if (bound_ >= tie - 1e-13 * std::abs(overflowing_.net)) break;
        }
        return true;
    }

    /// On the net cost of any pool that fits.
    [[nodiscard]] double bound() const { return bound_; }
    [[nodiscard]] double price() const { return best_price_; }
    [[nodiscard]] bool is_full() const { return overflowing_.amount > 0 || fitting_.price > 0; }
    [[nodiscard]] Totals totals() const {
        const double share = overflowing_share();
        const auto mix = [&](double Totals::*part) {
            return fitting_.totals.*part + share * (overflowing_.totals.*part - fitting_.totals.*part);
        };
        return {mix(&Totals::cost), mix(&Totals::units), mix(&Totals::variance)};
    }
    void note_shares(double* shares) const;

    struct Pick {
        double price = 0;
        Totals totals;
        double amount = 0;
        double net = 0;  ///< its cost with the slopes, and without the price
    };

private:
    void bracket(double wanted);
    void try_price(double price);
    [[nodiscard]] double overflowing_share() const {
        return overflowing_.amount == 0 ? 0 : (most_ - fitting_.amount) / (overflowing_.amount - fitting_.amount);
    }

    const Candidates& candidates_;
    Slopes slopes_;
    const double* amounts_;
    double most_;
    Pick fitting_;      // at first the empty pool
    Pick overflowing_;  // its amount is 0 until there is one
    double bound_ = -model::unlimited;
    double best_price_;
};

/// What the candidates that the slopes pick take of a limit.
[[nodiscard]] double amount_at(const Candidates& candidates, Slopes slopes, const std::vector<double>& amounts);

/// The sums over as many of the candidates that the slopes pick as fit, those that pay best per unit first. Shares, if
/// given, gets how much of each was taken.
Totals fill_at(const Candidates& candidates, Slopes slopes, Filling filling, double* shares = nullptr);

}  // namespace entrepot::solver
