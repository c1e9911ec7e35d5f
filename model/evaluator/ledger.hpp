#pragma once

#include "model/evaluator/evaluate.hpp"

namespace entrepot::model {

using SiteItem = std::pair<SiteId, ItemId>;
using LaneKey = std::tuple<SiteId, SiteId, ModeId>;

[[nodiscard]] inline LaneKey lane_key(const Flow& flow) {
    return {flow.origin, flow.destination, flow.mode};
}

/// An amount of goods a year, in each of the measures that limits and costs use.
struct Load {
    double units = 0;
    double capacity_units = 0;  ///< units times capacity_use
    double tonnes = 0;

    Load& operator+=(const Load& other);
};

[[nodiscard]] Load load_of(const Network& network, const Flow& flow);

struct LaneLoad {
    Lane lane;
    Leg leg = Leg::outbound;
    Load load;
};

/// A plan's flows added up in each way that a rule, a cost or an answer needs. It judges nothing.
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
        double largest_inbound_days_variance = 0;
        int inbound_lanes = 0;
        std::optional<SiteId> hub;  ///< a warehouse that transfers to it
    };
    struct Delivery {
        int lanes = 0;
        SiteId origin{-1};  ///< of the slowest lane
        double days = 0;    ///< of the slowest lane
        double units_per_year = 0;
        double unserved_units = 0;
    };

    Ledger(const Network& network, const Plan& plan);

    [[nodiscard]] double units_sent(SiteId site, ItemId item) const;

    Costs flow_costs;
    double flow_co2_kg = 0;
    std::vector<int> sizes;             ///< by site; 0 where the plan gives none
    std::vector<double> units_in_time;  ///< by coverage row
    std::vector<bool> site_used;
    std::vector<Load> shipped;             ///< by site
    std::vector<Delivery> deliveries;      ///< by demand
    std::map<SiteItem, Balance> balances;  ///< at all sites but customers
    std::map<SiteItem, Pool> pools;        ///< at warehouses; a hub's includes those that it feeds
    std::map<LaneKey, LaneLoad> lanes;     ///< those that are used
    /// Flows that are left out of the sums, each with the reason.
    std::vector<std::pair<Flow, std::string_view>> impossible_flows;

private:
    void add(const Network& network, const Flow& flow, const Lane& lane);
    void add_delivery(const Network& network, const Flow& flow, const Lane& lane);
    void add_to_hubs();
};

}  // namespace entrepot::model
