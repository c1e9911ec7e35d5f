#pragma once

#include <cstddef>
#include <vector>

namespace entrepot::etl::candidates {

/// By site, and then by demand: the demand's weight times its distance from the site.
using CostMatrix = std::vector<std::vector<double>>;

struct Medians {
    std::vector<std::size_t> sites;  ///< without those that were given
    double cost = 0;
};

/// For each count from 1 up, the sites to add to the given ones so that serving each demand from its nearest costs
/// least. It is Teitz and Bart's interchange from a few fixed starts: repeatable, and nearly always the best, but with
/// no proof. The list ends early if one more site would save nothing.
[[nodiscard]] std::vector<Medians> best_medians(const CostMatrix& costs, const std::vector<std::size_t>& given,
                                                std::size_t most);

}  // namespace entrepot::etl::candidates
