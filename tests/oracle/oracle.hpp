#pragma once

#include <cstdint>
#include <map>
#include <stdexcept>

#include "model/network/network.hpp"
#include "model/network/plan.hpp"
#include "tests/oracle/builder.hpp"

namespace entrepot::oracle {

/// A valid network small enough to enumerate, with goods that go from a source through one warehouse to a customer.
/// Between them, the seeds use the awkward values too, in currencies and units of very different sizes. About a fifth
/// have no plan.
[[nodiscard]] model::Input random_tiny_input(std::uint64_t seed);

/// The same with fewer demands, and with some of: direct delivery, hubs, split and unserved demand, sizes, minimums,
/// groups, one-off costs, coverage, CO2, lanes with no price and freight by the shipment. Between them, the seeds use
/// every column and setting of the model but those below. About a fifth have no plan.
[[nodiscard]] model::Input random_wide_input(std::uint64_t seed);

/// A tiny or a wide network with some of: review periods, lead times that vary, common variation and minimum orders.
[[nodiscard]] model::Input random_risky_input(std::uint64_t seed);

/// A network in which each customer has one warehouse, and a hub that also delivers has too little capacity for all.
/// The other kinds seldom have so much bind at once.
[[nodiscard]] model::Input random_crowded_input(std::uint64_t seed);

/// Seeds take turns at the first three kinds of random input.
[[nodiscard]] model::Input random_input(std::uint64_t seed);

/// How many seeds a sweep tries. ENTREPOT_TEST_SEEDS multiplies the usual number, for a longer hunt. It never
/// lowers it, as the sweeps count what they have seen.
[[nodiscard]] std::uint64_t seed_count(std::uint64_t usual);

struct Optimum {
    model::Plan plan;
    double cost = 0;  ///< from the oracle's own formulas, not from model::evaluate
    double co2_tonnes = 0;
    /// A cheaper plan may exist. That happens only where demand is split, and either storage binds or the
    /// safety stock has a part that pooling does not shrink.
    bool upper_bound_only = false;
    double lower_bound = 0;                            ///< no plan costs less; the cost itself unless upper_bound_only
    std::map<model::SiteId, double> least_storage_m3;  ///< that the plan's safety stock and minimum orders take
};

struct Undecided : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The cheapest plan, or nothing if no plan keeps the rules. Its time grows exponentially with the network: ten demands
/// at three warehouses are about the most that it can take. Throws Undecided after `most_nodes`, or if it cannot tell
/// whether any split fits the storage, which is rare, and never so for a random input as it is drawn.
[[nodiscard]] std::optional<Optimum> enumerate(const model::Network& network,
                                               long most_nodes = std::numeric_limits<long>::max());

}  // namespace entrepot::oracle
