#include <algorithm>
#include <map>
#include <set>

#include "tests/oracle/replenish.hpp"

namespace entrepot::oracle {
namespace {

// One outbound lane for each demand, with the warehouses that it opens and what both cost.
using Delivery = Optimum;

std::vector<model::Lane> lanes_for(const model::Network& network, const model::Demand& demand) {
    std::vector<model::Lane> lanes = network.lanes_into(demand.customer);
    std::erase_if(lanes, [&](const model::Lane& lane) {
        return network.site(lane.origin).status == model::SiteStatus::closed ||
               !network.stocking(lane.origin, demand.product).allowed ||
               !fits(lane.transit_days, network.site(demand.customer).max_delivery_days);
    });
    return lanes;
}

// The warehouses in use, those forced open, and the cheapest others that the least count calls for.
std::optional<std::vector<model::SiteId>> open_warehouses(const model::Network& network,
                                                          const std::vector<model::SiteId>& in_use) {
    std::vector<model::SiteId> open;
    std::multimap<double, model::SiteId> spare;
    for (const model::SiteId id : network.sites_of(model::SiteKind::warehouse)) {
        const model::Site& site = network.site(id);
        if (site.status == model::SiteStatus::open || std::count(in_use.begin(), in_use.end(), id) > 0) {
            open.push_back(id);
        } else if (site.status == model::SiteStatus::candidate) {
            spare.emplace(site.fixed_cost_per_year, id);
        }
    }
    const model::SiteCount count = network.settings().warehouses;
    for (const auto& [cost, id] : spare) {
        if (std::ssize(open) < count.least) open.push_back(id);
    }
    if (std::ssize(open) < count.least || std::ssize(open) > count.most) return std::nullopt;
    return open;
}

// Goes through every choice of a lane for each demand. What lies upstream depends only on the warehouses chosen, so of
// the choices that differ only in their modes the cheapest is kept.
class Deliveries {
public:
    explicit Deliveries(const model::Network& network) : network_(network) {
        for (const model::Demand& demand : network.demands()) lanes_.push_back(lanes_for(network, demand));
        descend();
    }

    [[nodiscard]] std::vector<Delivery> cheapest_first() const {
        std::vector<Delivery> all;
        all.reserve(by_warehouses_.size());
        for (const auto& [warehouses, delivery] : by_warehouses_) all.push_back(delivery);
        std::stable_sort(all.begin(), all.end(), [](const Delivery& a, const Delivery& b) { return a.cost < b.cost; });
        return all;
    }

private:
    void descend() {
        if (chosen_.size() == lanes_.size()) return keep();
        for (const model::Lane& lane : lanes_[chosen_.size()]) {
            chosen_.push_back(&lane);
            if (last_choice_fits()) descend();
            chosen_.pop_back();
        }
    }

    [[nodiscard]] bool last_choice_fits() const {
        const model::Lane& last = *chosen_.back();
        double load = 0;
        double tonnes = 0;
        for (std::size_t d = 0; d < chosen_.size(); ++d) {
            const model::Lane& lane = *chosen_[d];
            const model::Demand& demand = network_.demands()[d];
            const model::Item& item = network_.item(demand.product);
            if (lane.origin == last.origin) {
                load += item.capacity_use * network_.units_per_year(demand);
            } else if (network_.settings().one_warehouse && lane.destination == last.destination) {
                return false;
            }
            if (same_lane(lane, last)) tonnes += item.tonnes() * network_.units_per_year(demand);
        }
        return fits(load, network_.site(last.origin).capacity_per_year) && fits(tonnes, last.capacity_tonnes_per_year);
    }

    void keep() {
        Delivery delivery;
        std::vector<model::SiteId> warehouses;
        for (std::size_t d = 0; d < chosen_.size(); ++d) {
            const model::Lane& lane = *chosen_[d];
            const model::Demand& demand = network_.demands()[d];
            const double units = network_.units_per_year(demand);
            const auto same = [&](const model::Lane* other) { return same_lane(*other, lane); };
            if (std::none_of(chosen_.begin(), chosen_.begin() + d, same)) delivery.cost += lane.fixed_cost_per_year;
            delivery.cost += units * shipping_cost(network_, lane, demand.product);
            delivery.plan.flows.push_back({lane.origin, lane.destination, lane.mode, demand.product, units});
            warehouses.push_back(lane.origin);
        }
        const auto open = open_warehouses(network_, warehouses);
        if (!open) return;
        delivery.plan.open_sites = *open;
        for (const model::SiteId id : *open) delivery.cost += network_.site(id).fixed_cost_per_year;
        const auto [kept, is_new] = by_warehouses_.try_emplace(warehouses, delivery);
        if (!is_new && delivery.cost < kept->second.cost) kept->second = delivery;
    }

    const model::Network& network_;
    std::vector<std::vector<model::Lane>> lanes_;  // by demand
    std::vector<const model::Lane*> chosen_;
    std::map<std::vector<model::SiteId>, Delivery> by_warehouses_;
};

std::vector<Pool> pools_of(const model::Network& network, const Delivery& delivery) {
    std::vector<Pool> pools;
    for (std::size_t d = 0; d < network.demands().size(); ++d) {
        const model::Flow& flow = delivery.plan.flows[d];
        auto pool = std::find_if(pools.begin(), pools.end(),
                                 [&](const Pool& p) { return p.warehouse == flow.origin && p.product == flow.item; });
        if (pool == pools.end()) pool = pools.insert(pool, {flow.origin, flow.item});
        pool->units_per_year += flow.units_per_year;
        pool->variance_per_day += network.demands()[d].std_per_day * network.demands()[d].std_per_day;
    }
    return pools;
}

}  // namespace

std::optional<Optimum> enumerate(const model::Network& network) {
    std::optional<Optimum> best;
    for (const Delivery& delivery : Deliveries(network).cheapest_first()) {
        const double budget = best ? best->cost - delivery.cost : model::unlimited;
        if (budget <= 0) break;
        std::optional<Optimum> whole = replenish(network, pools_of(network, delivery), budget);
        if (!whole) continue;
        model::Plan& plan = whole->plan;
        whole->cost += delivery.cost;
        plan.flows.insert(plan.flows.end(), delivery.plan.flows.begin(), delivery.plan.flows.end());
        plan.open_sites.insert(plan.open_sites.end(), delivery.plan.open_sites.begin(), delivery.plan.open_sites.end());
        std::sort(plan.open_sites.begin(), plan.open_sites.end());
        best = std::move(whole);
    }
    return best;
}

}  // namespace entrepot::oracle
