#include "tests/oracle/costing.hpp"

#include <algorithm>
#include <map>

namespace entrepot::oracle {
namespace {

using model::SiteSize;

double yearly_share_of_one_off(const model::Settings& settings) {
    double years = 0;
    for (int t = 0; t < settings.horizon_years; ++t) years += std::pow(1 + settings.discount_rate, -t);
    return 1 / years;
}

void add_sites(const model::Network& network, const SiteStates& sites, Optimum& whole) {
    for (model::SiteId id{0}; id < std::ssize(sites); ++id) {
        const model::Site& site = network.site(id);
        if (site.kind == model::SiteKind::customer) continue;
        whole.cost += site_cost(network, site, sites[id]);
        if (sites[id] == not_open) continue;
        whole.co2_tonnes += site.co2_kg_per_year / 1000;
        whole.plan.open_sites.push_back(id);
        if (!site.sizes.empty()) whole.plan.sizes.push_back({id, sites[id]});
    }
}

void add_flow(const Step& step, model::ItemId item, double units, Optimum& whole) {
    const model::Lane& lane = step.lane;
    bool lane_paid = false;
    bool source_paid = step.source == nullptr;
    for (model::Flow& flow : whole.plan.flows) {
        const bool on_lane = same_lane(lane, {flow.origin, flow.destination, flow.mode});
        if (on_lane && flow.item == item) {
            flow.units_per_year += units;
            return;
        }
        lane_paid = lane_paid || on_lane;
        source_paid = source_paid || (flow.origin == lane.origin && flow.item == item);
    }
    whole.cost += (lane_paid ? 0 : lane.fixed_cost_per_year) + (source_paid ? 0 : step.source->fixed_cost_per_year);
    whole.plan.flows.push_back({lane.origin, lane.destination, lane.mode, item, units});
}

// The LP balances flows only to its tolerance. This scales what enters each site of a kind to just what it needs.
void balance(const model::Network& network, model::SiteKind kind, std::vector<model::Flow>& flows) {
    std::map<std::pair<model::SiteId, model::ItemId>, double> needed;
    std::map<std::pair<model::SiteId, model::ItemId>, double> received;
    for (const model::Flow& flow : flows) {
        received[{flow.destination, flow.item}] += flow.units_per_year;
        needed[{flow.origin, flow.item}] += flow.units_per_year;
        for (const model::Ingredient& part : network.bom(flow.item)) {
            needed[{flow.origin, part.material}] += part.quantity * flow.units_per_year;
        }
    }
    for (model::Flow& flow : flows) {
        if (network.site(flow.destination).kind != kind) continue;
        flow.units_per_year *= needed[{flow.destination, flow.item}] / received[{flow.destination, flow.item}];
    }
}

}  // namespace

double capacity_of(const model::Site& site, int state) {
    return state < 0 ? site.most(&SiteSize::capacity_per_year) : site.at_size(state).capacity_per_year;
}

double storage_of(const model::Site& site, int state) {
    return state < 0 ? site.most(&SiteSize::storage_m3) : site.at_size(state).storage_m3;
}

double handling_of(const model::Site& site, int state) {
    if (site.sizes.empty()) return site.handling_cost_per_unit;
    return state < 0 ? site.least(&SiteSize::handling_cost_per_unit) : site.sizes[state].handling_cost_per_unit;
}

double site_cost(const model::Network& network, const model::Site& site, int state) {
    const double share = yearly_share_of_one_off(network.settings());
    if (state == not_open) return site.exists_today ? share * site.closing_cost : 0;
    const SiteSize size = site.at_size(state);
    const double opening = !site.sizes.empty() ? size.opening_cost : site.exists_today ? 0 : site.opening_cost;
    return size.fixed_cost_per_year + share * opening +
           site.co2_kg_per_year / 1000 * network.settings().co2_cost_per_tonne;
}

double path_cost(const model::Network& network, const Path& path, const SiteStates& sites) {
    double cost = path.cost;
    for (const Step& step : path.steps) {
        cost += path.units * handling_of(network.site(step.lane.origin), sites[step.lane.origin]);
    }
    return cost;
}

std::vector<Pool> fill_pools(const Paths& paths, const std::vector<double>& shares) {
    std::vector<Pool> pools = paths.pools;
    const auto feed = [&](int pool, const Step& step) {
        pools[pool].inbound_days = std::max(pools[pool].inbound_days, step.days);
        pools[pool].inbound_variance = std::max(pools[pool].inbound_variance, step.days_variance);
    };
    for (std::size_t p = 0; p < shares.size(); ++p) {
        const Path& path = paths.all[p];
        if (shares[p] == 0) continue;
        if (path.feeds != none) feed(path.feeds, path.steps[0]);
        if (path.hub != none) feed(path.pool, path.steps[1]);
        for (const int pool : {path.pool, path.hub}) {
            if (pool == none) continue;
            pools[pool].stocked = true;
            pools[pool].units_per_year += shares[p] * path.units;
            pools[pool].variance_per_day += shares[p] * path.variance_per_day;
        }
    }
    return pools;
}

std::optional<Optimum> cost_plan(const model::Network& network, const Paths& paths, const SiteStates& sites,
                                 const std::vector<double>& shares) {
    Optimum whole;
    const std::vector<Pool> pools = fill_pools(paths, shares);
    for (const Pool& pool : pools) {
        if (pool.units_per_year == 0) continue;
        const model::SiteId at = pool.warehouse;
        const double rent = rent_of(pools, at, storage_of(network.site(at), sites[at]));
        if (std::isinf(rent)) return std::nullopt;
        const double quantity = order_quantity(pool, rent);
        whole.cost += stock_cost(pool, quantity);
        whole.least_storage_m3[at] += pool.volume_m3 * (pool.safety_stock() + pool.least_order());
        whole.plan.order_quantities.push_back({at, pool.product, quantity});
    }
    add_sites(network, sites, whole);
    for (std::size_t p = 0; p < shares.size(); ++p) {
        const Path& path = paths.all[p];
        if (shares[p] == 0) continue;
        const double units = shares[p] * path.units;
        whole.cost += shares[p] * path_cost(network, path, sites);
        whole.co2_tonnes += shares[p] * path.co2_kg / 1000;
        for (const Step& step : path.steps) add_flow(step, path.item, units, whole);
        if (path.steps.empty())
            whole.plan.unserved.push_back({network.demands()[path.demand].customer, path.item, units});
    }
    for (const auto kind : {model::SiteKind::warehouse, model::SiteKind::plant})
        balance(network, kind, whole.plan.flows);
    return whole;
}

}  // namespace entrepot::oracle
