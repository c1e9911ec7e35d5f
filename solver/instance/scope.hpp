#pragma once

#include <algorithm>

#include "solver/instance/instance.hpp"

namespace entrepot::solver {

enum class State : std::uint8_t { free, open, closed };

/// How many of some sites of one echelon may be open.
struct CountLimit {
    std::shared_ptr<const std::vector<int>> gates;  ///< in order
    model::SiteCount count;
};

/// The part of an instance that is still in question: a node of the search, a core, or a heuristic's kernel.
/// Copies share their arcs until one of them changes.
struct Scope {
    explicit Scope(const Instance& instance);

    std::vector<State> gates;
    std::vector<ArcList> arcs;         ///< by stock
    std::vector<std::uint8_t> levels;  ///< by route: whether it may be its stock's level
    /// Among the sites that are not closed, any two of these and of the echelons' groups are apart, or one holds the
    /// other.
    std::vector<CountLimit> counts;

    /// No gate at all is as good as an open one.
    [[nodiscard]] bool is_closed(int gate) const { return gate != none && gates[gate] == State::closed; }
    [[nodiscard]] bool is_free(int gate) const { return gate != none && gates[gate] == State::free; }
    [[nodiscard]] bool is_open(int gate) const { return gate == none || gates[gate] == State::open; }
    [[nodiscard]] std::size_t arc_count() const;
    /// Whether any of these routes may be its stock's level.
    [[nodiscard]] bool has_level(Slice routes) const {
        return std::find(levels.begin() + routes.first, levels.begin() + routes.last, 1) !=
               levels.begin() + routes.last;
    }
    /// The most room that a rule can have while its own gate is open.
    [[nodiscard]] double room(const SideRule& rule) const {
        return rule.terms.empty() ? rule.capacity : room_with_terms(rule);
    }
    [[nodiscard]] double room_with_terms(const SideRule& rule) const;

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

/// By route: whether its gates are not closed, and its source can get its materials or its hub its goods.
[[nodiscard]] std::vector<std::uint8_t> usable_routes(const Instance& instance, const Scope& scope);

/// The route that a stock must use for all of its goods, or none.
[[nodiscard]] int only_route(const Instance& instance, const Scope& scope, const Stock& stock);

/// What a capacity, which may be none, would allow a stock at a level if it had that and its route all to itself.
[[nodiscard]] double most_units(const Instance& instance, const Scope& scope, const Stock& stock, int level, int limit);

/// The echelon with the capacities of the sizes that are still possible, and with the scope's counts as groups.
[[nodiscard]] Echelon narrowed(const Instance& instance, const Scope& scope, Echelon echelon);

/// By demand.

[[nodiscard]] std::vector<int> count_arcs(const Instance& instance, const Scope& scope);

/// The fewest sites of an echelon, with those that are open, whose capacities cover its volume.
[[nodiscard]] int fewest_to_cover(const Echelon& echelon, const Scope& scope);

/// Draws the plain consequences of what is fixed, losing no plan. False if no plan is left.
/// All that works on a scope expects this to have been done. A stock is then in play if it has a level left.
[[nodiscard]] bool tighten(const Instance& instance, Scope& scope);

}  // namespace entrepot::solver
