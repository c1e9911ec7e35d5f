#pragma once

#include <map>
#include <tuple>

#include "model/evaluator/evaluate.hpp"

namespace entrepot::etl::planning {

using SiteAndItem = std::pair<model::SiteId, model::ItemId>;
using LaneKey = std::tuple<model::SiteId, model::SiteId, model::ModeId>;

[[nodiscard]] inline LaneKey lane_key(const model::Flow& flow) {
    return {flow.origin, flow.destination, flow.mode};
}

/// An amount of goods a year, in each of the measures that limits and costs use.
struct Load {
    double units = 0;
    double capacity_units = 0;  ///< units times capacity_use
    double tonnes = 0;

    Load& operator+=(const Load& other);
};

[[nodiscard]] Load load_of(const model::Network& network, const model::Flow& flow);

struct LaneLoad {
    model::Lane lane;
    model::Leg leg = model::Leg::outbound;
    Load load;
};

/// A checked plan with its flows added up, as the answers about it need them. It refers to its arguments.
struct FlowTotals {
    FlowTotals(const model::Network& planned, const model::Plan& decisions, const model::Evaluation& costed);

    [[nodiscard]] const LaneLoad& lane(const model::Flow& flow) const { return lanes.at(lane_key(flow)); }
    /// Nothing if the warehouse does not stock the product.
    [[nodiscard]] const model::Stock* stock(model::SiteId warehouse, model::ItemId product) const;

    const model::Network& network;
    const model::Plan& plan;
    const model::Evaluation& evaluation;
    std::vector<Load> shipped;  ///< by site
    std::map<SiteAndItem, double> units_shipped;
    std::map<LaneKey, LaneLoad> lanes;
};

}  // namespace entrepot::etl::planning
