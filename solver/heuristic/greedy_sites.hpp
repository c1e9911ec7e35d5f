#pragma once

#include "solver/bound/decomposition.hpp"

namespace entrepot::solver {

/// Warehouses in the order in which they are worth opening, and how many of them pay for themselves.
struct SiteRanking {
    std::vector<int> gates;
    int worthwhile = 0;
};

/// Opens whichever warehouse saves most, again and again, with capacities ignored.
[[nodiscard]] SiteRanking rank_warehouses(const SearchContext& context, const Scope& scope);

/// Opens warehouses in the order given, the first few in any case and more until the counts, the volume times the
/// margin and every demand are covered. It closes the rest. The scope then needs tightening.
void open_in_order(const Instance& instance, const SiteRanking& ranking, double margin, Scope& scope);

}  // namespace entrepot::solver
