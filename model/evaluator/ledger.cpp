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
    : site_used(network.sites().size()), shipped(network.sites().size()), deliveries(network.demands().size()) {
    for (const Flow& flow : plan.flows) {
        const auto lane = network.lane(flow.origin, flow.destination, flow.mode);
        const std::string_view why = why_impossible(network, flow, lane);
        if (lane && why.empty()) {
            add(network, flow, *lane);
        } else {
            impossible_flows.emplace_back(flow, why);
        }
    }
}

double Ledger::units_sent(SiteId site, ItemId item) const {
    const auto found = balances.find({site, item});
    return found == balances.end() ? 0 : found->second.sent;
}

void Ledger::add(const Network& network, const Flow& flow, const Lane& lane) {
    const double units = flow.units_per_year;
    const Load load = load_of(network, flow);
    flow_costs += model::flow_costs(network, flow, lane);
    site_used[flow.origin] = site_used[flow.destination] = true;
    shipped[flow.origin] += load;
    balances[{flow.origin, flow.item}].sent += units;
    const SiteKind destination = network.site(flow.destination).kind;
    const Leg leg = destination == SiteKind::customer    ? Leg::outbound
                    : destination == SiteKind::warehouse ? Leg::inbound
                                                         : Leg::supply;
    lanes.try_emplace(lane_key(flow), LaneLoad{lane, leg, {}}).first->second.load += load;
    if (network.site(flow.origin).kind == SiteKind::plant) {
        for (const Ingredient& line : network.bom(flow.item))
            balances[{flow.origin, line.material}].consumed += units * line.quantity;
    }

    if (destination == SiteKind::customer) {
        const Demand* demand = network.find_demand(flow.destination, flow.item);
        Delivery& delivery = deliveries[demand - network.demands().data()];
        delivery = {delivery.lanes + 1, flow.origin, delivery.units_per_year + units, lane.transit_days,
                    network.delivers_in_time(lane)};
        Pool& pool = pools[{flow.origin, flow.item}];
        pool.mean_per_day += demand->mean_per_day;
        pool.variance_per_day += demand->std_per_day * demand->std_per_day;
        return;
    }
    balances[{flow.destination, flow.item}].received += units;
    if (destination == SiteKind::warehouse) {
        const Source* source = network.find_source(flow.origin, flow.item);
        Pool& pool = pools[{flow.destination, flow.item}];
        pool.longest_inbound_days =
            std::max(pool.longest_inbound_days, (source != nullptr ? source->lead_days : 0) + lane.transit_days);
        ++pool.inbound_lanes;
    }
}

}  // namespace entrepot::model
