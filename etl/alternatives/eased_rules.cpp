#include "etl/alternatives/eased_rules.hpp"

#include <algorithm>
#include <cmath>

#include "model/analysis/demand_totals.hpp"

namespace entrepot::etl {
namespace {

void make_sites_free(model::NetworkRecords& records) {
    for (model::Site& site : records.sites) {
        site.fixed_cost_per_year = site.handling_cost_per_unit = site.opening_cost = site.closing_cost = 0;
        for (model::SiteSize& size : site.sizes)
            size.fixed_cost_per_year = size.handling_cost_per_unit = size.opening_cost = 0;
    }
    for (model::Source& source : records.sources) source.unit_cost = source.fixed_cost_per_year = 0;
}

void make_freight_free(model::NetworkRecords& records) {
    for (model::Rate& rate : records.rates) {
        rate.cost_per_tonne = rate.cost_per_tonne_km = rate.cost_per_km = 0;
        rate.shipments = {};
    }
    for (model::Lane& lane : records.lanes) lane.cost_per_unit = lane.cost_per_tonne = lane.fixed_cost_per_year = 0;
}

void make_stock_free(model::NetworkRecords& records) {
    for (model::Item& item : records.items) item.unit_value = item.order_cost = 0;
    for (auto& [key, stocking] : records.stocking)
        stocking.order_cost = stocking.holding_cost_per_year = stocking.fixed_cost_per_year = 0;
}

}  // namespace

bool has_target(const model::Horizon& horizon, Target target) {
    const auto has_minimum = [](const model::Site& site) { return site.most(&model::SiteSize::min_per_year) > 0; };
    return std::ranges::any_of(horizon.periods(), [&](const model::Period& period) {
        if (target == Target::minimums) return std::ranges::any_of(period.network.sites(), has_minimum);
        if (target == Target::coverage) return !period.network.records().coverage.empty();
        return period.network.settings().max_co2_tonnes != model::unlimited;
    });
}

void set_aside(model::NetworkRecords& records, Target target) {
    if (target == Target::coverage) records.coverage.clear();
    if (target == Target::co2) records.settings.max_co2_tonnes = model::unlimited;
    if (target != Target::minimums) return;
    for (model::Site& site : records.sites) {
        site.min_per_year = 0;
        for (model::SiteSize& size : site.sizes) size.min_per_year = 0;
    }
}

void price_shortage(model::NetworkRecords& records, double cost_per_unit) {
    for (model::Demand& demand : records.demands) {
        if (demand.unserved_cost_per_unit == model::unlimited) demand.unserved_cost_per_unit = cost_per_unit;
    }
}

model::Horizon with_shortage_at(const model::Horizon& horizon, double price) {
    return changed_horizon(
        horizon, [&](const model::Network&, model::NetworkRecords& records) { price_shortage(records, price); });
}

void round_shortage(const model::Network& network, double margin, model::Plan& plan) {
    std::vector<double> short_units(network.demands().size());
    for (const model::Unserved& left : plan.unserved)
        short_units[network.find_demand(left.customer, left.product) - network.demands().data()] = left.units_per_year;
    plan.unserved.clear();
    double units_to_drop = 0;
    for (std::size_t index = 0; index < short_units.size(); ++index) {
        const model::Demand& demand = network.demands()[index];
        const double units = network.units_per_year(demand);
        double left = short_units[index];
        if (network.settings().split_demand) {
            left += margin * (units - left);
        } else if (left > model::rule_tolerance * units) {
            left = units;
        } else {
            units_to_drop += margin * units;
            left = units_to_drop >= units ? units : 0;
            units_to_drop -= left;
        }
        if (left > 0) plan.unserved.push_back({demand.customer, demand.product, left});
    }
}

void count_only_shortage(const model::Network&, model::NetworkRecords& records) {
    make_sites_free(records);
    make_freight_free(records);
    make_stock_free(records);
    records.settings.co2_cost_per_tonne = 0;
    for (model::Demand& demand : records.demands)
        demand.unserved_cost_per_unit = demand.unserved_cost_per_unit == model::unlimited ? 1 : 0;
}

std::vector<model::Unserved> remove_shortage(const model::Network& network, const model::Plan& plan,
                                             model::NetworkRecords& records) {
    std::vector<model::Unserved> shortage;
    for (const model::Unserved& left : plan.unserved) {
        const model::Demand* whole = network.find_demand(left.customer, left.product);
        if (whole->unserved_cost_per_unit != model::unlimited) continue;
        shortage.push_back(left);
        const double served = 1 - left.units_per_year / network.units_per_year(*whole);
        model::Demand& demand = records.demands[whole - network.demands().data()];
        demand.mean_per_day *= served > model::rounding_tolerance ? served : 0;
        demand.std_per_day *= std::sqrt(std::max(0.0, served));
    }
    std::erase_if(records.demands, [](const model::Demand& demand) { return demand.mean_per_day == 0; });
    return shortage;
}

void limit_shortage(const model::Network& network, double short_units, model::NetworkRecords& records) {
    // What is unserved is late for coverage, and nothing that is served takes this long.
    constexpr double any_days = 1e9;
    price_shortage(records, 0);
    const double demanded = model::demand_per_year(network);
    if (demanded > short_units) records.coverage = {{any_days, 1 - short_units / demanded}};
}

}  // namespace entrepot::etl
