#pragma once

#include "etl/alternatives/derived_horizon.hpp"

// The changes to a network by which most_served finds a plan where the rules allow none.
namespace entrepot::etl {

/// Rules that ask for something, and so can be broken even by a plan that serves nobody.
enum class Target { minimums, coverage, co2 };

[[nodiscard]] bool has_target(const model::Horizon& horizon, Target target);
void set_aside(model::NetworkRecords& records, Target target);

/// Lets every demand that must be served go unserved at this price a unit.
void price_shortage(model::NetworkRecords& records, double cost_per_unit);
[[nodiscard]] model::Horizon with_shortage_at(const model::Horizon& horizon, double price);

/// Makes a plan's unserved demands whole, unless they may be split. It adds about this share of the others to them.
void round_shortage(const model::Network& network, double margin, model::Plan& plan);

/// Makes all free but a shortage, which costs 1 a unit. A plan's cost is then its shortage, and so is its bound.
void count_only_shortage(const model::Network& network, model::NetworkRecords& records);

/// Takes out the demand that a plan leaves short, and returns it.
std::vector<model::Unserved> remove_shortage(const model::Network& network, const model::Plan& plan,
                                             model::NetworkRecords& records);

/// Lets any demand go unserved for free, so long as all but these units a year are served.
void limit_shortage(const model::Network& network, double short_units, model::NetworkRecords& records);

}  // namespace entrepot::etl
