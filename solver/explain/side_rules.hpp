#pragma once

#include "solver/explain/remedy.hpp"

namespace entrepot::solver::explain {

/// A limit on a sum over the whole plan: a count of sites, a row of coverage, or the cap on CO2.
struct SideRule {
    Change limit;  ///< `from` is its value
    bool is_minimum = false;
    std::vector<std::pair<model::SiteId, double>> per_open_site;
    double units_demanded = 0;  ///< for coverage

    [[nodiscard]] bool counts_sites() const { return limit.limit != Limit::coverage && limit.limit != Limit::most_co2; }

    /// What one unit on a lane adds to the sum.
    [[nodiscard]] double per_unit(const model::Network& network, const model::Lane& lane, model::ItemId item) const;
};

/// Those that a plan could break, with the rules that flows add to first.
[[nodiscard]] std::vector<SideRule> side_rules(const model::Network& network);

}  // namespace entrepot::solver::explain
