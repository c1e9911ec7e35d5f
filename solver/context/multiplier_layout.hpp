#pragma once

#include "solver/context/catchments.hpp"

namespace entrepot::solver {

/// A Lagrange multiplier for each rule that the decomposition prices. Each rule is written as a share, so they are
/// money.
using Multipliers = std::vector<double>;

/// Where each rule's multiplier is in Multipliers. A link is a run of rules "this share is at most that gate".
struct MultiplierLayout {
    struct Link {
        int gate = 0;
        Slice multipliers;
        /// A delivery lane with a capacity, whose gate admits only demands that fit it together; else none.
        int packed_lane = none;
    };

    explicit MultiplierLayout(const Instance& instance);

    // "Each demand is served once" comes first, by demand. These and the next two may have either sign.
    /// By pairing, then by the demand's place: with one_warehouse, a customer's demands go together.
    std::vector<Slice> together;
    std::vector<int> lane_pairings;  ///< by delivery lane, with one_warehouse: the lanes themselves are slow to scan
    /// By stock, then by demand within the product: what a hub passes on is what the stocks that it feeds take from it.
    std::vector<int> hub_links;

    int signed_count = 0;

    int rules = 0;  ///< the first, by side rule

    std::vector<int> source_links;  ///< by source, then by demand within the product
    std::vector<int> route_links;   ///< by route to its lane's gate: one if the route goes alone, else one per demand
    std::vector<int> lane_links;    ///< by delivery lane, then by the demand's place
    std::vector<Link> links;

    /// The share of a catchment that is made with a material from a source is at most that source's gate. These are by
    /// source, then by the products that are made of its material, then by catchment.
    std::vector<int> material_links;
    Catchments catchments;
    std::vector<std::vector<int>> material_offsets;  ///< by product, then by input: its place in such a link
    std::vector<std::vector<int>> makers;            ///< by product: its sources that have inputs, if any is linked

    /// By gate: a lane's gate is at most its origin's.
    std::vector<int> origin_links;

    /// The money that hangs on each rule, which is how far its price is likely to move. Padded to whole vectors.
    std::vector<double> weights;
    double cost_scale = 0;    ///< the sum of the demands' weights: about the cost that choices can change
    double cost_ceiling = 0;  ///< no plan costs more, so a higher bound proves that there is none
    /// Whether any delivery lane has a gate or uses a rule.
    bool prices_lanes = false;
};

}  // namespace entrepot::solver
