#include "model/analysis/binding_capacity.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "model/analysis/upstream_costs.hpp"

namespace entrepot::model {
namespace {

/// Prices moving demands to another warehouse, with each stock keeping its mix of inbound lanes.
class MovePricer {
public:
    explicit MovePricer(const EvaluatedPlan& evaluated)
        : evaluated_(evaluated), upstream_(evaluated, [&](const Flow& flow) {
              return flow_costs(evaluated.network, flow, evaluated.lane(flow).lane,
                                evaluated.ledger.sizes[flow.origin]);
          }) {}

    /// What moving these demands of one customer to a lane would add to the yearly cost; infinite if they may not go.
    [[nodiscard]] double extra_cost(std::span<const Flow> flows, const Lane& lane) const {
        double extra =
            evaluated_.ledger.lanes.contains({lane.origin, lane.destination, lane.mode}) ? 0 : lane.fixed_cost_per_year;
        for (const Flow& flow : flows) {
            Flow moved = flow;
            moved.origin = lane.origin;
            moved.mode = lane.mode;
            extra += cost_of_serving(moved, lane, 1) - cost_of_serving(flow, evaluated_.lane(flow).lane, -1);
        }
        return extra;
    }

private:
    /// The cost that a demand brings to a stock that it joins (direction 1), or takes from one that it leaves (-1).
    [[nodiscard]] double cost_of_serving(const Flow& flow, const Lane& lane, double direction) const {
        const Stock* stock = evaluated_.stock(flow.origin, flow.item);
        const Demand* demand = evaluated_.network.find_demand(flow.destination, flow.item);
        const double by_unit =
            flow_costs(evaluated_.network, flow, lane, evaluated_.ledger.sizes[flow.origin]).total() +
            upstream_.before(flow).total();
        if (evaluated_.network.site(flow.origin).kind != SiteKind::warehouse) return by_unit;
        if (stock == nullptr || demand == nullptr) return unlimited;
        const auto root_change = [&](double part, double whole) {
            return whole > 0 ? direction * (std::sqrt(std::max(0.0, 1 + direction * part / whole)) - 1) : 0;
        };
        const double cycle = stock->costs[Component::ordering] + stock->costs[Component::cycle_stock];
        return by_unit + cycle * root_change(demand->mean_per_day, stock->mean_per_day) +
               stock->costs[Component::safety_stock] *
                   root_change(demand->std_per_day * demand->std_per_day, stock->variance_per_day);
    }

    const EvaluatedPlan& evaluated_;
    UpstreamCosts upstream_;  // without fixed costs, which a move leaves as they are
};

std::map<SiteId, std::vector<Flow>> deliveries_by_customer(const EvaluatedPlan& evaluated) {
    std::map<SiteId, std::vector<Flow>> deliveries;
    for (const Flow& flow : evaluated.plan.flows) {
        if (evaluated.network.site(flow.destination).kind == SiteKind::customer) {
            deliveries[flow.destination].push_back(flow);
        }
    }
    return deliveries;
}

bool is_cheaper_but_does_not_fit(const EvaluatedPlan& evaluated, const MovePricer& pricer, std::span<const Flow> flows,
                                 const Lane& lane) {
    if (flows.front().origin == lane.origin) return false;
    Load load = evaluated.ledger.shipped[lane.origin];
    for (const Flow& flow : flows) load += load_of(evaluated.network, flow);
    return load.capacity_units > evaluated.terms(lane.origin).capacity_per_year &&
           pricer.extra_cost(flows, lane) < -1e-9 * evaluated.evaluation.costs.total();
}

}  // namespace

std::vector<bool> too_full_for_cheaper_demand(const EvaluatedPlan& evaluated) {
    const Network& network = evaluated.network;
    std::vector<bool> too_full(network.sites().size());
    if (network.settings().split_demand) return too_full;
    const MovePricer pricer(evaluated);
    for (const auto& [customer, flows] : deliveries_by_customer(evaluated)) {
        const std::size_t move_size = network.settings().one_warehouse ? flows.size() : 1;
        for (const Lane& lane : network.lanes_into(customer)) {
            if (network.site(lane.origin).kind != SiteKind::warehouse) continue;
            if (evaluated.ledger.shipped[lane.origin].units == 0 || !network.delivers_in_time(lane)) continue;
            for (std::size_t first = 0; first < flows.size() && !too_full[lane.origin]; first += move_size) {
                too_full[lane.origin] =
                    is_cheaper_but_does_not_fit(evaluated, pricer, std::span(flows).subspan(first, move_size), lane);
            }
        }
    }
    return too_full;
}

}  // namespace entrepot::model
