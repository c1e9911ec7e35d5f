#include "etl/alternatives/partial_plan.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "model/evaluator/ledger.hpp"
#include "model/network/legs.hpp"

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
            site.status = others_may_open && !decided.holds_sites ? SiteStatus::candidate : SiteStatus::closed;
        }
    }
    if (!settled && !others_may_open) return;
    if (kind == SiteKind::plant) records.settings.plants = {};
    if (kind == SiteKind::warehouse) records.settings.warehouses = {};
}

void settle_sizes(model::NetworkRecords& records, const PartialPlan& decided) {
    for (const auto& [id, allowed] : decided.sizes) {
        std::vector<model::SiteSize> kept;
        kept.reserve(allowed.size());
        for (const int size : allowed) kept.push_back(records.sites[id].sizes.at(size));
        records.sites[id].sizes = std::move(kept);
    }
}

/// A rate's lane cannot be taken away, so the lanes into warehouses that stay are listed in place of their rates.
void settle_feeders(const model::Network& network, const PartialPlan& decided, model::NetworkRecords& records) {
    std::erase_if(records.rates,
                  [](const model::Rate& rate) { return model::kind_at_end_of(rate.leg) == SiteKind::warehouse; });
    std::erase_if(records.lanes,
                  [&](const model::Lane& lane) { return network.site(lane.destination).kind == SiteKind::warehouse; });
    for (const model::SiteId warehouse : network.sites_of(SiteKind::warehouse)) {
        if (records.sites[warehouse].status == SiteStatus::closed) continue;
        for (const model::Lane& lane : network.lanes_into(warehouse)) {
            if (decided.may_feed(network, lane)) records.lanes.push_back(lane);
        }
    }
}

/// Calls a function with a site and with each of its sizes, whose limits have the same names.
template <class Change>
void change_limits(model::Site& site, const Change& change) {
    change(site);
    for (model::SiteSize& size : site.sizes) change(size);
}

void relax_rules(model::NetworkRecords& records, const Relaxation& relaxation) {
    for (model::Site& site : records.sites) {
        change_limits(site, [&](auto& limits) {
            stretch(limits.capacity_per_year, relaxation.site_capacity);
            if (relaxation.storage > 0) limits.storage_m3 = model::unlimited;
            if (relaxation.minimums > 0) limits.min_per_year = 0;
        });
        if (relaxation.service > 0) site.max_delivery_days = model::unlimited;
    }
    if (relaxation.groups > 0) records.groups.clear();
    if (relaxation.coverage > 0) records.coverage.clear();
    if (relaxation.co2 > 0) records.settings.max_co2_tonnes = model::unlimited;
    for (model::Source& source : records.sources) stretch(source.capacity_per_year, relaxation.source_capacity);
    for (model::Lane& lane : records.lanes) stretch(lane.capacity_tonnes_per_year, relaxation.lane_capacity);
    if (relaxation.service == 0) return;
    for (auto& [key, stocking] : records.stocking) stocking.allowed = true;
    records.settings.single_inbound = false;
    records.settings.one_warehouse = false;
}

/// The demand that the decided deliveries put on one stock, or on one source.
struct PooledDemand {
    double mean_per_day = 0;
    double variance_per_day = 0;
};

std::map<model::SiteItem, PooledDemand> pool_deliveries(const model::Network& network, const PartialPlan& decided) {
    std::map<model::SiteItem, PooledDemand> pools;
    for (const model::Flow& flow : decided.deliveries) {
        const model::Demand& demand = *network.find_demand(flow.destination, flow.item);
        const double share = flow.units_per_year / network.units_per_year(demand);
        PooledDemand& pool = pools[{flow.origin, flow.item}];
        pool.mean_per_day += share * demand.mean_per_day;
        pool.variance_per_day += share * demand.std_per_day * demand.std_per_day;
    }
    return pools;
}

void remove_settled_demands(const model::Network& network, const PartialPlan& decided, model::NetworkRecords& records) {
    const std::vector<bool> settled = decided.settled_demands(network);
    records.demands.clear();
    for (std::size_t index = 0; index < settled.size(); ++index) {
        if (!settled[index]) records.demands.push_back(network.demands()[index]);
    }
}

/// The decided deliveries use up part of a warehouse's capacity, or more than all of it at its largest size.
void make_room_for_deliveries(const model::Network& network, const PartialPlan& decided,
                              model::NetworkRecords& records) {
    std::map<model::SiteId, model::Load> loads;
    for (const model::Flow& flow : decided.deliveries) {
        if (network.site(flow.origin).kind == SiteKind::warehouse) loads[flow.origin] += model::load_of(network, flow);
    }
    const bool loads_are_final = records.demands.empty() && !model::offers_leg(network, model::Leg::transfer);
    for (const auto& [warehouse, load] : loads) {
        const double largest = records.sites[warehouse].most(&model::SiteSize::capacity_per_year);
        if (!loads_are_final && load.capacity_units <= largest * (1 + model::rounding_tolerance)) continue;
        const double room = loads_are_final ? model::unlimited : load.capacity_units * (1 + 1e-6);
        change_limits(records.sites[warehouse], [&](auto& limits) {
            if (limits.capacity_per_year == largest) limits.capacity_per_year = room;
        });
    }
}

/// A stand-in's lane takes no time and gives off no CO2, so the targets are moved by what the real lanes do.
void move_targets(const model::Network& network, const PartialPlan& decided, model::NetworkRecords& records) {
    double demanded = 0;
    for (const model::Demand& demand : network.demands()) demanded += network.units_per_year(demand);
    double remaining = demanded;
    for (const model::Unserved& left : decided.unserved) remaining -= left.units_per_year;
    if (records.demands.empty()) records.coverage.clear();
    for (model::Coverage& row : records.coverage) {
        double needed = row.share * demanded;
        for (const model::Flow& flow : decided.deliveries) {
            const model::Lane lane = network.lane(flow.origin, flow.destination, flow.mode).value_or(model::Lane());
            const double days = network.delivery_days(lane, flow.item);
            const double waiting_days = network.delivery_days({flow.origin}, flow.item);
            if (model::within_days(waiting_days, row.within_days) && !model::within_days(days, row.within_days))
                needed += flow.units_per_year;
        }
        row.share = std::min(1.0, needed / remaining);
    }
    double& most_tonnes = records.settings.max_co2_tonnes;
    if (most_tonnes == model::unlimited) return;
    for (const model::Flow& flow : decided.deliveries) {
        const model::Lane lane = network.lane(flow.origin, flow.destination, flow.mode).value_or(model::Lane());
        most_tonnes = std::max(0.0, most_tonnes - model::load_of(network, flow).tonnes * lane.co2_kg_per_tonne / 1000);
    }
}

void add_stand_ins(const model::Network& network, const PartialPlan& decided, std::set<model::SiteId> origins,
                   model::NetworkRecords& records) {
    for (const model::Flow& flow : decided.deliveries) origins.insert(flow.origin);
    std::map<model::SiteId, model::SiteId> stand_ins;
    for (const model::SiteId origin : origins) {
        stand_ins[origin] = static_cast<model::SiteId>(records.sites.size());
        records.lanes.push_back({origin, stand_ins[origin]});
        // No UTF-8 text has this byte, so the sites stay in the order of their codes.
        records.sites.push_back({.code = "\xff" + network.site(origin).code});
    }
    for (const auto& [stock, pool] : pool_deliveries(network, decided)) {
        const auto [origin, product] = stock;
        records.demands.push_back({stand_ins[origin], product, pool.mean_per_day, std::sqrt(pool.variance_per_day)});
        if (const auto row = records.stocking.find(stock); row != records.stocking.end()) row->second.allowed = true;
    }
}

}  // namespace

void PartialPlan::take_sites_of(const model::Plan& plan) {
    open_sites = {plan.open_sites.begin(), plan.open_sites.end()};
    settled_kinds = {SiteKind::supplier, SiteKind::plant, SiteKind::warehouse};
    for (const model::ChosenSize& chosen : plan.sizes) sizes[chosen.site] = {chosen.size};
}

void PartialPlan::renumber_sizes(model::Plan& plan) const {
    for (model::ChosenSize& chosen : plan.sizes) {
        const auto allowed = sizes.find(chosen.site);
        if (allowed != sizes.end()) chosen.size = *std::next(allowed->second.begin(), chosen.size);
    }
}

bool PartialPlan::may_feed(const model::Network& network, const model::Lane& lane) const {
    if (feeders.empty()) return true;
    const auto [first, last] = feeders.equal_range(lane.destination);
    if (first == last) return network.site(lane.origin).kind != SiteKind::warehouse;
    return std::any_of(first, last, [&](const auto& entry) {
        return entry.second.origin == lane.origin && entry.second.mode.value_or(lane.mode) == lane.mode;
    });
}

std::vector<bool> PartialPlan::settled_demands(const model::Network& network) const {
    std::vector<bool> settled(network.demands().size());
    const auto settle = [&](model::SiteId customer, model::ItemId product) {
        settled[network.find_demand(customer, product) - network.demands().data()] = true;
    };
    for (const model::Flow& flow : deliveries) settle(flow.destination, flow.item);
    for (const model::Unserved& left : unserved) settle(left.customer, left.product);
    return settled;
}

model::Network remaining_network(const model::Network& network, const PartialPlan& decided,
                                 const Relaxation& relaxation, std::set<model::SiteId> origins) {
    model::NetworkRecords records = network.records();
    settle_sites(records, decided, SiteKind::warehouse, relaxation.other_warehouses > 0);
    settle_sites(records, decided, SiteKind::plant, relaxation.other_plants > 0);
    settle_sites(records, decided, SiteKind::supplier, relaxation.other_suppliers > 0);
    settle_sizes(records, decided);
    if (!decided.feeders.empty() && relaxation.other_feeders == 0) settle_feeders(network, decided, records);
    relax_rules(records, relaxation);
    remove_settled_demands(network, decided, records);
    make_room_for_deliveries(network, decided, records);
    move_targets(network, decided, records);
    add_stand_ins(network, decided, std::move(origins), records);
    return model::Network(std::move(records));
}

}  // namespace entrepot::etl
