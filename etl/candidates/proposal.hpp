#pragma once

#include "etl/candidates/best_towns.hpp"
#include "etl/input/extract.hpp"

namespace entrepot::etl::candidates {

/// The site_group of proposed warehouses, and the mode of the rate that flags give.
inline constexpr std::string_view proposed_group = "proposed";
inline constexpr std::string_view estimated_mode = "road estimate";

/// Deliveries and lead time, for a network that lacks them. Texts are as the user typed them.
struct DeliveryRequest {
    std::vector<std::string> freight;
    std::string unit_weight;
    std::string full_load;
    std::optional<double> km_per_day;
    double circuity = 1.2;
    std::optional<double> lead_days;
};

struct CandidateRequest {
    int up_to = 8;
    std::vector<std::string> countries;
    std::string like;                           ///< the warehouse to copy
    std::map<std::string, double> site_values;  ///< by column of sites
    DeliveryRequest delivery;
};

/// Changes to a network's input.
struct Proposal {
    std::vector<ProposedTown> towns;      ///< one for each row of rows["sites"]
    model::Input rows;                    ///< to add, in place of any with the same keys
    std::set<std::string> dropped_sites;  ///< proposed before; their sizes and stocking rows go with them
    std::set<std::string> weighed_items;
    double unit_weight_kg = 0;       ///< of those items
    std::vector<std::string> notes;  ///< what was copied and assumed
    std::vector<model::Problem> warnings;
};

/// The warehouses proposed before, but for those that the user has since given a status, a lane or a place in the
/// baseline.
[[nodiscard]] std::set<std::string> replaceable_sites(const model::Input& tables);

/// `tables` is the input as the user wrote it, and `extract` the same with demand from orders and with sites placed.
/// Throws UsageError if a cost is missing, and model::InputError if demand has no position.
[[nodiscard]] Proposal propose_warehouses(const model::Input& tables, const Extract& extract,
                                          const CandidateRequest& request,
                                          places::Gazetteer& gazetteer = places::Gazetteer::usual());

}  // namespace entrepot::etl::candidates
