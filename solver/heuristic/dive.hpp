#pragma once

#include "solver/bound/branch.hpp"

namespace entrepot::solver {

struct Leaf {
    Scope scope;
    Ascent ascent;
};

/// Settles the questions up to some kind, sites first, the way that the fractional plan leans, with a
/// short ascent after each few. Nothing if the bound reaches the ceiling on the way.
[[nodiscard]] std::optional<Leaf> dive(SearchContext& context, double ceiling, Leaf leaf, Branch::Kind last_kind);

}  // namespace entrepot::solver
