#pragma once

#include <algorithm>

#include "solver/instance/instance.hpp"

namespace entrepot::solver {

enum class State : std::uint8_t { free, open, closed };

/// The part of an instance that is still in question: a node of the search, a core, or a heuristic's kernel.
/// Copies share their arcs until one of them changes.
struct Scope {
    explicit Scope(const Instance& instance);

    std::vector<State> gates;
    std::vector<ArcList> arcs;         ///< by stock
    std::vector<std::uint8_t> levels;  ///< by route: whether it may be its stock's level

    /// No gate at all is as good as an open one.
    [[nodiscard]] bool is_closed(int gate) const { return gate != none && gates[gate] == State::closed; }
    [[nodiscard]] bool is_free(int gate) const { return gate != none && gates[gate] == State::free; }
    [[nodiscard]] std::size_t arc_count() const;

    /// Keeps the stock's arcs for which keep(arc, position) holds. Returns whether any went.
    template <class Keep>
    bool keep_arcs(int stock, Keep keep) {
        const std::vector<Arc>& all = *arcs[stock];
        int position = 0;
        while (position < std::ssize(all) && keep(all[position], position)) ++position;
        if (position == std::ssize(all)) return false;
        std::vector<Arc> kept(all.begin(), all.begin() + position);
        while (++position < std::ssize(all)) {
            if (keep(all[position], position)) kept.push_back(all[position]);
        }
        kept.shrink_to_fit();
        arcs[stock] = std::make_shared<const std::vector<Arc>>(std::move(kept));
        return true;
    }
};

/// By route: whether its gates are not closed and its source can get its materials.
[[nodiscard]] std::vector<std::uint8_t> usable_routes(const Instance& instance, const Scope& scope);

/// The route that a stock must use for all of its goods, or none.
[[nodiscard]] int only_route(const Instance& instance, const Scope& scope, const Stock& stock);

/// By demand.
[[nodiscard]] std::vector<int> count_arcs(const Instance& instance, const Scope& scope);

/// Leaves each demand that has a warehouse in the list with no other.
void keep_warehouses(const Instance& instance, const std::vector<int>& warehouses, Scope& scope);

/// The fewest sites of an echelon, with those that are open, whose capacities cover its volume.
[[nodiscard]] int fewest_to_cover(const Echelon& echelon, const Scope& scope);

/// Draws the plain consequences of what is fixed, losing no plan. False if no plan is left.
/// All that works on a scope expects this to have been done.
[[nodiscard]] bool tighten(const Instance& instance, Scope& scope);

}  // namespace entrepot::solver
