#include "model/evaluator/ledger.hpp"

#include <cmath>

namespace entrepot::model {
namespace {

std::string_view why_impossible(const Network& network, const Flow& flow, const std::optional<Lane>& lane) {
    if (!lane) return "there is no such lane";
    if (!std::isfinite(flow.units_per_year) || flow.units_per_year <= 0) return "the amount is not positive";
    const SiteKind destination = network.site(flow.destination).kind;
    if ((destination == SiteKind::plant) != (network.item(flow.item).kind == ItemKind::material)) {
        return "the lane does not carry that kind of item";
    }
    if (destination == SiteKind::customer && network.find_demand(flow.destination, flow.item) == nullptr) {
        return "there is no demand for it";
    }
    if (network.distribution_only() && network.leg(flow.origin, flow.destination) == Leg::transfer)
        return "a transfer needs sources";
    return "";
}

}  // namespace

Load& Load::operator+=(const Load& other) {
    units += other.units;
    capacity_units += other.capacity_units;
    tonnes += other.tonnes;
    return *this;
}

Load load_of(const Network& network, const Flow& flow) {
    const Item& item = network.item(flow.item);
    return {flow.units_per_year, flow.units_per_year * item.capacity_use, flow.units_per_year * item.tonnes()};
}

Ledger::Ledger(const Network& network, const Plan& plan)
    : sizes(network.sites().size()),
      units_in_time(network.records().coverage.size()),
      site_used(network.sites().size()),
      shipped(network.sites().size()),
      deliveries(network.demands().size()) {
    for (const ChosenSize& chosen : plan.sizes) {
        if (chosen.size >= 0 && chosen.size < network.site(chosen.site).size_count()) sizes[chosen.site] = chosen.size;
    }
    for (const Unserved& left : plan.unserved) {
        if (const Demand* demand = network.find_demand(left.customer, left.product))
            deliveries[demand - network.demands().data()].unserved_units += left.units_per_year;
    }
    for (const Flow& flow : plan.flows) {
        const auto lane = network.lane(flow.origin, flow.destination, flow.mode);
        const std::string_view why = why_impossible(network, flow, lane);
        if (lane && why.empty()) {
            add(network, flow, *lane);
        } else {
            impossible_flows.emplace_back(flow, why);
        }
    }
    add_to_hubs();
}

double Ledger::units_sent(SiteId site, ItemId item) const {
    const auto found = balances.find({site, item});
    return found == balances.end() ? 0 : found->second.sent;
}

void Ledger::add(const Network& network, const Flow& flow, const Lane& lane) {
    const double units = flow.units_per_year;
    const Load load = load_of(network, flow);
    flow_costs += model::flow_costs(network, flow, lane, sizes[flow.origin]);
    flow_co2_kg += units * network.co2_kg_per_unit(lane, flow.item);
    site_used[flow.origin] = site_used[flow.destination] = true;
    shipped[flow.origin] += load;
    balances[{flow.origin, flow.item}].sent += units;
    const Leg leg = network.leg(flow.origin, flow.destination).value_or(Leg::outbound);
    lanes.try_emplace(lane_key(flow), LaneLoad{lane, leg, {}}).first->second.load += load;
    if (network.site(flow.origin).kind == SiteKind::plant) {
        for (const Ingredient& line : network.bom(flow.item))
            balances[{flow.origin, line.material}].consumed += units * line.quantity;
    }

    if (leg == Leg::outbound || leg == Leg::direct) return add_delivery(network, flow, lane);
    balances[{flow.destination, flow.item}].received += units;
    if (leg == Leg::supply) return;
    Pool& pool = pools[{flow.destination, flow.item}];
    pool.longest_inbound_days = std::max(pool.longest_inbound_days, network.delivery_days(lane, flow.item));
    pool.largest_inbound_days_variance =
        std::max(pool.largest_inbound_days_variance, network.delivery_days_variance(lane, flow.item));
    ++pool.inbound_lanes;
    if (leg == Leg::transfer) pool.hub = flow.origin;
}

void Ledger::add_delivery(const Network& network, const Flow& flow, const Lane& lane) {
    const Demand& demand = *network.find_demand(flow.destination, flow.item);
    const double days = network.delivery_days(lane, flow.item);
    Delivery& delivery = deliveries[&demand - network.demands().data()];
    if (++delivery.lanes == 1 || days > delivery.days) {
        delivery.origin = flow.origin;
        delivery.days = days;
    }
    delivery.units_per_year += flow.units_per_year;
    for (std::size_t row = 0; row < units_in_time.size(); ++row) {
        if (within_days(days, network.records().coverage[row].within_days)) units_in_time[row] += flow.units_per_year;
    }
    if (network.site(flow.origin).kind != SiteKind::warehouse) return;
    // A share of a demand brings that share of its variance, as when orders go one way or the other at random.
    const double share = flow.units_per_year / network.units_per_year(demand);
    Pool& pool = pools[{flow.origin, flow.item}];
    pool.mean_per_day += share * demand.mean_per_day;
    pool.variance_per_day += share * demand.std_per_day * demand.std_per_day;
}

void Ledger::add_to_hubs() {
    for (auto& [key, pool] : pools) {
        if (!pool.hub) continue;
        Pool& hub = pools[{*pool.hub, key.second}];
        hub.mean_per_day += pool.mean_per_day;
        hub.variance_per_day += pool.variance_per_day;
    }
}

}  // namespace entrepot::model
