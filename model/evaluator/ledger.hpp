#pragma once

#include "model/evaluator/evaluate.hpp"

namespace entrepot::model {

using SiteItem = std::pair<SiteId, ItemId>;

/// A plan's flows added up in each way that a rule or a cost needs. It judges nothing.
struct Ledger {
    struct Balance {
        double sent = 0;
        double received = 0;
        double consumed = 0;  ///< by a plant, through the bom
    };
    struct Pool {
        double mean_per_day = 0;
        double variance_per_day = 0;
        double longest_inbound_days = 0;
        int inbound_lanes = 0;
    };
    struct Delivery {
        int lanes = 0;
        SiteId warehouse = -1;
        double units_per_year = 0;
        double transit_days = 0;
        bool in_time = true;
    };
    struct LaneLoad {
        Lane lane;
        double tonnes_per_year = 0;
    };

    Ledger(const Network& network, const Plan& plan);

    Costs flow_costs;
    std::vector<bool> site_used;
    std::vector<double> capacity_used;     ///< by site
    std::vector<Delivery> deliveries;      ///< by demand
    std::map<SiteItem, Balance> balances;  ///< at all sites but customers
    std::map<SiteItem, Pool> pools;        ///< at warehouses
    /// The lanes used that have a fixed cost or a capacity.
    std::map<std::tuple<SiteId, SiteId, ModeId>, LaneLoad> contracted_lanes;
    /// Flows that are left out of the sums, each with the reason.
    std::vector<std::pair<Flow, std::string_view>> impossible_flows;

private:
    void add(const Network& network, const Flow& flow, const Lane& lane);
};

}  // namespace entrepot::model
