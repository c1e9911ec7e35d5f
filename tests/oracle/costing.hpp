#pragma once

#include "tests/oracle/oracle.hpp"
#include "tests/oracle/paths.hpp"

namespace entrepot::oracle {

/// A site's state is the number of its size if it is open, or else one of these.
inline constexpr int not_open = -1;
inline constexpr int undecided = -2;
using SiteStates = std::vector<int>;

/// A site's value at its size. While that is undecided, the value is the kindest of any size.
[[nodiscard]] double capacity_of(const model::Site& site, int state);
[[nodiscard]] double storage_of(const model::Site& site, int state);
[[nodiscard]] double handling_of(const model::Site& site, int state);

/// What a site costs a year in a decided state, whatever it ships.
[[nodiscard]] double site_cost(const model::Network& network, const model::Site& site, int state);

/// The cost of all of a path's units.
[[nodiscard]] double path_cost(const model::Network& network, const Path& path, const SiteStates& sites);

/// The pools, with the demand and the lead times that these shares of the paths give them.
[[nodiscard]] std::vector<Pool> fill_pools(const Paths& paths, const std::vector<double>& shares);

/// The plan that these sites and shares stand for, and its cost. Nothing if its stock does not fit the warehouses.
[[nodiscard]] std::optional<Optimum> cost_plan(const model::Network& network, const Paths& paths,
                                               const SiteStates& sites, const std::vector<double>& shares);

}  // namespace entrepot::oracle
