#include "etl/planning/flow_totals.hpp"

#include <algorithm>
#include <stdexcept>

namespace entrepot::etl::planning {

Load& Load::operator+=(const Load& other) {
    units += other.units;
    capacity_units += other.capacity_units;
    tonnes += other.tonnes;
    return *this;
}

Load load_of(const model::Network& network, const model::Flow& flow) {
    const model::Item& item = network.item(flow.item);
    return {flow.units_per_year, flow.units_per_year * item.capacity_use, flow.units_per_year * item.tonnes()};
}

FlowTotals::FlowTotals(const model::Network& planned, const model::Plan& decisions, const model::Evaluation& costed)
    : network(planned), plan(decisions), evaluation(costed), shipped(planned.sites().size()) {
    for (const model::Flow& flow : plan.flows) {
        const auto [entry, is_new] = lanes.try_emplace(lane_key(flow));
        if (is_new) {
            const auto found = network.lane(flow.origin, flow.destination, flow.mode);
            const auto leg = model::leg_between(network.site(flow.origin).kind, network.site(flow.destination).kind);
            if (!found || !leg) throw std::logic_error("a checked plan uses a lane that does not exist");
            entry->second = {*found, *leg, {}};
        }
        const Load load = load_of(network, flow);
        entry->second.load += load;
        shipped[flow.origin] += load;
        units_shipped[{flow.origin, flow.item}] += flow.units_per_year;
    }
}

const model::Stock* FlowTotals::stock(model::SiteId warehouse, model::ItemId product) const {
    const auto key = [](const model::Stock& each) { return SiteAndItem(each.warehouse, each.product); };
    const SiteAndItem wanted(warehouse, product);
    const auto found = std::ranges::lower_bound(evaluation.stocks, wanted, {}, key);
    return found != evaluation.stocks.end() && key(*found) == wanted ? &*found : nullptr;
}

}  // namespace entrepot::etl::planning
