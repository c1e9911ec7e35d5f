#include "model/network/network.hpp"

#include <algorithm>

#include "model/network/inventory.hpp"
#include "model/network/legs.hpp"

namespace entrepot::model {
namespace {

auto demand_key(const Demand& demand) {
    return std::pair(demand.customer, demand.product);
}

auto source_key(const Source& source) {
    return std::pair(source.site, source.item);
}

auto lane_order(const Lane& lane) {
    return std::tuple(lane.destination, lane.origin, lane.mode);
}

template <class Records, class KeyOf>
void sort_by(Records& records, KeyOf key_of) {
    std::sort(records.begin(), records.end(), [&](const auto& a, const auto& b) { return key_of(a) < key_of(b); });
}

template <class Record, class Key, class KeyOf>
const Record* find_sorted(const std::vector<Record>& records, const Key& key, KeyOf key_of) {
    const auto found =
        std::partition_point(records.begin(), records.end(), [&](const Record& r) { return key_of(r) < key; });
    return found != records.end() && key_of(*found) == key ? &*found : nullptr;
}

template <class Index, class Record, class KeyOf>
std::optional<Index> index_of_code(const std::vector<Record>& records, std::string_view code, KeyOf code_of) {
    const Record* found = find_sorted(records, code, code_of);
    if (found == nullptr) return std::nullopt;
    return Index(found - records.data());
}

std::optional<Lane> lane_from_rate(const Rate& rate, SiteId origin, SiteId destination, const Site& to,
                                   double direct_km) {
    const double km = direct_km * rate.circuity;
    if (km > rate.max_km) return std::nullopt;
    return Lane{.origin = origin,
                .destination = destination,
                .mode = rate.mode,
                .cost_per_tonne = rate.shipments_at(km).cost_per_tonne(rate.cost_per_tonne_at(km), to.shipment_kg),
                .transit_days = rate.days_at(km),
                .co2_kg_per_tonne = km * rate.co2_kg_per_tonne_km,
                .transit_days_std = rate.days_std};
}

}  // namespace

Network::Network(NetworkRecords records) : records_(std::move(records)), sites_by_kind_(4) {
    sort_by(records_.demands, demand_key);
    sort_by(records_.sources, source_key);
    sort_by(records_.lanes, lane_order);
    sort_by(records_.rates, [](const Rate& rate) { return std::pair(rate.leg, rate.mode); });
    sort_by(records_.groups, [](const SiteGroup& group) { return std::string_view(group.name); });
    sort_by(records_.coverage, [](const Coverage& row) { return row.within_days; });
    records_.bom.resize(records_.items.size());
    for (auto& lines : records_.bom) sort_by(lines, [](const Ingredient& line) { return line.material; });
    for (SiteId id{0}; id < std::ssize(records_.sites); ++id) {
        sites_by_kind_[static_cast<std::size_t>(site(id).kind)].push_back(id);
    }
    for (const Item& each : records_.items) safety_factors_.push_back(safety_factor(each.service_level));
}

const std::vector<SiteId>& Network::sites_of(SiteKind kind) const {
    return sites_by_kind_[static_cast<std::size_t>(kind)];
}

std::optional<SiteId> Network::find_site(std::string_view code) const {
    return index_of_code<SiteId>(records_.sites, code, [](const Site& each) { return std::string_view(each.code); });
}

std::optional<ItemId> Network::find_item(std::string_view code) const {
    return index_of_code<ItemId>(records_.items, code, [](const Item& each) { return std::string_view(each.code); });
}

std::optional<ModeId> Network::find_mode(std::string_view mode) const {
    return index_of_code<ModeId>(records_.modes, mode, [](const std::string& each) { return std::string_view(each); });
}

const Demand* Network::find_demand(SiteId customer, ItemId product) const {
    return find_sorted(records_.demands, std::pair(customer, product), demand_key);
}

const Source* Network::find_source(SiteId site, ItemId item) const {
    return find_sorted(records_.sources, std::pair(site, item), source_key);
}

Stocking Network::stocking(SiteId warehouse, ItemId product) const {
    const auto listed = records_.stocking.find({warehouse, product});
    if (listed != records_.stocking.end()) return listed->second;
    return {.order_cost = item(product).order_cost,
            .holding_cost_per_year = settings().holding_rate * item(product).unit_value,
            .service_level = item(product).service_level,
            .safety_factor = safety_factors_[product],
            .lead_days = settings().lead_days,
            .review_days = settings().review_days,
            .lead_days_std = settings().lead_days_std,
            .min_order_quantity = item(product).min_order_quantity,
            .fill_rate = item(product).fill_rate};
}

std::optional<Lane> Network::lane(SiteId origin, SiteId destination, ModeId mode) const {
    if (const Lane* listed = find_sorted(records_.lanes, std::tuple(destination, origin, mode), lane_order))
        return *listed;
    const Site& from = site(origin);
    const Site& to = site(destination);
    if (!from.position || !to.position) return std::nullopt;
    for (const Rate& rate : records_.rates) {
        if (rate.mode == mode && rate.leg == leg(origin, destination)) {
            return lane_from_rate(rate, origin, destination, to, great_circle_km(*from.position, *to.position));
        }
    }
    return std::nullopt;
}

std::span<const Lane> Network::listed_lanes_into(SiteId destination) const {
    const auto& lanes = records_.lanes;
    const auto first =
        std::partition_point(lanes.begin(), lanes.end(), [&](const Lane& l) { return l.destination < destination; });
    const auto last =
        std::partition_point(first, lanes.end(), [&](const Lane& l) { return l.destination == destination; });
    return {first, last};
}

std::vector<Lane> Network::lanes_into(SiteId destination) const {
    const auto listed = listed_lanes_into(destination);
    std::vector<Lane> lanes(listed.begin(), listed.end());
    const Site& to = site(destination);
    if (!to.position || records_.rates.empty()) return lanes;
    for (const SiteKind kind : {SiteKind::supplier, SiteKind::plant, SiteKind::warehouse}) {
        const auto rated_leg = leg_between(kind, to.kind);
        double reach_km = -1;
        for (const Rate& rate : records_.rates) {
            if (rate.leg == rated_leg)
                reach_km = std::max(reach_km, rate.circuity > 0 ? rate.max_km / rate.circuity : unlimited);
        }
        if (reach_km < 0) continue;
        for (const SiteId origin : sites_of(kind)) {
            const auto& from = site(origin).position;
            if (!from || origin == destination || !may_be_within_km(*from, *to.position, reach_km)) continue;
            const double km = great_circle_km(*from, *to.position);
            for (const Rate& rate : records_.rates) {
                if (rate.leg != rated_leg) continue;
                if (const auto rated = lane_from_rate(rate, origin, destination, to, km)) lanes.push_back(*rated);
            }
        }
    }
    // A listed lane stays ahead of the rate's lane that it replaces.
    std::stable_sort(lanes.begin(), lanes.end(),
                     [](const Lane& a, const Lane& b) { return lane_order(a) < lane_order(b); });
    const auto same = [](const Lane& a, const Lane& b) { return lane_order(a) == lane_order(b); };
    lanes.erase(std::unique(lanes.begin(), lanes.end(), same), lanes.end());
    return lanes;
}

double Network::co2_kg_per_unit(const Lane& lane, ItemId id) const {
    const Source* source = site(lane.origin).kind == SiteKind::warehouse ? nullptr : find_source(lane.origin, id);
    return lane.co2_kg_per_tonne * item(id).tonnes() + (source != nullptr ? source->co2_kg_per_unit : 0);
}

double Network::delivery_days(const Lane& lane, ItemId id) const {
    const Source* source = site(lane.origin).kind == SiteKind::warehouse ? nullptr : find_source(lane.origin, id);
    return (source != nullptr ? source->lead_days : 0) + lane.transit_days;
}

double Network::delivery_days_variance(const Lane& lane, ItemId id) const {
    const Source* source = site(lane.origin).kind == SiteKind::warehouse ? nullptr : find_source(lane.origin, id);
    const double source_std = source != nullptr ? source->lead_days_std : 0;
    return source_std * source_std + lane.transit_days_std * lane.transit_days_std;
}

}  // namespace entrepot::model
