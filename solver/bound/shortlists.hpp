#pragma once

#include "solver/context/multiplier_layout.hpp"
#include "solver/instance/scope.hpp"

namespace entrepot::solver {

/// For each stock, the arcs that could pay during an ascent. Most arcs are far too dear, and the multipliers move
/// little, so scanning these is much quicker and gives the very same answers.
///
/// An arc of demand d is left out only if
///     cost + (its pairing's multiplier) + lowest slopes · load  ≥  highest multiplier of d.
/// A list is made afresh once a demand's multiplier rises past its highest, or the stock's slopes fall under their
/// lowest. The arcs of a pairing whose multipliers may move are always listed. All other prices on an arc are at
/// least 0.
class Shortlists {
public:
    struct Entry {
        Arc arc;
        int position = 0;     ///< in the scope's list
        int together = none;  ///< its multiplier, with one_warehouse
    };

    Shortlists(const Instance& instance, const MultiplierLayout& layout, const Scope& scope);

    /// Call this before the stocks are priced at new multipliers, which must outlive that.
    void follow(const Multipliers& multipliers);
    /// Call this before a pairing's multipliers first move.
    void add_pairing(int pairing);

    /// In the scope's order. Threads may ask for different stocks. The effort is added to `work`.
    [[nodiscard]] std::span<const Entry> of(int stock, Slopes slopes, double& work);

private:
    struct List {
        std::vector<Entry> entries;
        Slopes lowest;
        bool is_current = false;
    };

    void remake(int stock, Slopes slopes);

    const Instance& instance_;
    const MultiplierLayout& layout_;
    const Scope& scope_;
    const double* multipliers_ = nullptr;
    std::vector<List> lists_;           // by stock
    std::vector<double> highest_;       // by demand
    std::vector<double> when_made_;     // by demand: its multiplier when `highest_` was set
    std::vector<double> unit_margins_;  // by product
    std::vector<std::uint8_t> moving_;  // by pairing
};

}  // namespace entrepot::solver
