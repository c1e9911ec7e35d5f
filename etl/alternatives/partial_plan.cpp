#include "etl/alternatives/partial_plan.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "model/evaluator/ledger.hpp"

namespace entrepot::etl {
namespace {

using model::SiteKind;
using model::SiteStatus;

void stretch(double& capacity, int level) {
    constexpr std::array<double, capacity_lifted> factors{1, 1.05, 1.25, 2};
    capacity = level >= capacity_lifted ? model::unlimited : capacity * factors.at(level);
}

void settle_sites(model::NetworkRecords& records, const PartialPlan& decided, SiteKind kind, bool others_may_open) {
    const bool settled = decided.settled_kinds.contains(kind);
    for (model::SiteId id{0}; id < static_cast<model::SiteId>(records.sites.size()); ++id) {
        model::Site& site = records.sites[id];
        if (site.kind != kind || !settled) continue;
        if (decided.open_sites.contains(id)) {
            site.status = SiteStatus::open;
        } else if (site.status != SiteStatus::closed) {
            site.status = others_may_open ? SiteStatus::candidate : SiteStatus::closed;
        }
    }
    if (!settled && !others_may_open) return;
    if (kind == SiteKind::plant) records.settings.plants = {};
    if (kind == SiteKind::warehouse) records.settings.warehouses = {};
}

void relax_rules(model::NetworkRecords& records, const Relaxation& relaxation) {
    for (model::Site& site : records.sites) {
        stretch(site.capacity_per_year, relaxation.site_capacity);
        if (relaxation.storage > 0) site.storage_m3 = model::unlimited;
        if (relaxation.service > 0) site.max_delivery_days = model::unlimited;
    }
    for (model::Source& source : records.sources) stretch(source.capacity_per_year, relaxation.source_capacity);
    for (model::Lane& lane : records.lanes) stretch(lane.capacity_tonnes_per_year, relaxation.lane_capacity);
    if (relaxation.service == 0) return;
    for (auto& [key, stocking] : records.stocking) stocking.allowed = true;
    records.settings.single_inbound = false;
    records.settings.one_warehouse = false;
}

/// The demand that the decided deliveries put on one stock.
struct PooledDemand {
    double mean_per_day = 0;
    double variance_per_day = 0;
};

/// Takes the demands that have a warehouse out of the records.
std::map<model::SiteItem, PooledDemand> pool_deliveries(const model::Network& network, const PartialPlan& decided,
                                                        model::NetworkRecords& records) {
    std::map<model::SiteItem, PooledDemand> pools;
    std::vector<bool> delivered(network.demands().size());
    for (const model::Flow& flow : decided.deliveries) {
        const model::Demand* demand = network.find_demand(flow.destination, flow.item);
        delivered[demand - network.demands().data()] = true;
        PooledDemand& pool = pools[{flow.origin, flow.item}];
        pool.mean_per_day += demand->mean_per_day;
        pool.variance_per_day += demand->std_per_day * demand->std_per_day;
    }
    records.demands.clear();
    for (std::size_t index = 0; index < delivered.size(); ++index) {
        if (!delivered[index]) records.demands.push_back(network.demands()[index]);
    }
    return pools;
}

/// The decided deliveries use up part of a warehouse's capacity, or more than all of it.
void make_room_for_deliveries(const model::Network& network, const PartialPlan& decided,
                              model::NetworkRecords& records) {
    std::map<model::SiteId, model::Load> loads;
    for (const model::Flow& flow : decided.deliveries) loads[flow.origin] += model::load_of(network, flow);
    for (const auto& [warehouse, load] : loads) {
        double& capacity = records.sites[warehouse].capacity_per_year;
        capacity = records.demands.empty() ? model::unlimited : std::max(capacity, load.capacity_units * (1 + 1e-6));
    }
}

void add_stand_ins(const model::Network& network, const PartialPlan& decided, model::NetworkRecords& records) {
    const std::map<model::SiteItem, PooledDemand> pools = pool_deliveries(network, decided, records);
    make_room_for_deliveries(network, decided, records);
    std::optional<model::SiteId> last_warehouse;
    for (const auto& [stock, pool] : pools) {
        const auto [warehouse, product] = stock;
        if (last_warehouse != warehouse) {
            records.lanes.push_back({warehouse, static_cast<model::SiteId>(records.sites.size())});
            // No UTF-8 text has this byte, so the sites stay in the order of their codes.
            records.sites.push_back({.code = "\xff" + network.site(warehouse).code});
            last_warehouse = warehouse;
        }
        records.demands.push_back(
            {model::SiteId(records.sites.size() - 1), product, pool.mean_per_day, std::sqrt(pool.variance_per_day)});
        if (const auto row = records.stocking.find(stock); row != records.stocking.end()) row->second.allowed = true;
    }
}

}  // namespace

model::Network remaining_network(const model::Network& network, const PartialPlan& decided,
                                 const Relaxation& relaxation) {
    model::NetworkRecords records = network.records();
    settle_sites(records, decided, SiteKind::warehouse, relaxation.other_warehouses > 0);
    settle_sites(records, decided, SiteKind::plant, relaxation.other_plants > 0);
    settle_sites(records, decided, SiteKind::supplier, relaxation.other_suppliers > 0);
    relax_rules(records, relaxation);
    add_stand_ins(network, decided, records);
    return model::Network(std::move(records));
}

}  // namespace entrepot::etl
