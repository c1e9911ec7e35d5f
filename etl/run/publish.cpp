#include "etl/run/publish.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "model/evaluator/ledger.hpp"

namespace entrepot::etl {
namespace {

void copy_plan_sites(db::Connection& connection, RunId run_id, const model::Network& network, const model::Plan& plan) {
    db::CopyWriter writer(connection, "entrepot.plan_sites",
                          {"run_id", "site", "kind", "is_open", "name", "latitude", "longitude", "units_per_year",
                           "size", "one_off_cost"});
    const model::Ledger ledger(network, plan);
    const std::set<model::SiteId> open(plan.open_sites.begin(), plan.open_sites.end());
    for (model::SiteId id{0}; id < std::ssize(network.sites()); ++id) {
        const model::Site& site = network.site(id);
        if (site.kind == model::SiteKind::customer) continue;
        const bool is_open = open.contains(id);
        const std::string size = is_open ? site.at_size(ledger.sizes[id]).name : "";
        writer.add_row({run_id, site.code, name(site.kind), is_open, site.name.empty() ? site.code : site.name,
                        site.position ? db::Value(site.position->latitude) : std::nullopt,
                        site.position ? db::Value(site.position->longitude) : std::nullopt, ledger.shipped[id].units,
                        db::null_if_empty(size), site.one_off_cost(is_open, ledger.sizes[id])});
    }
    writer.finish();
}

void copy_plan_flows(db::Connection& connection, RunId run_id, const model::Network& network, const model::Plan& plan) {
    db::CopyWriter writer(connection, "entrepot.plan_flows",
                          {"run_id", "origin", "destination", "mode", "item", "units_per_year", "leg",
                           "tonnes_per_year", "transit_days", "transport_cost_per_year", "co2_tonnes"});
    for (const model::Flow& flow : plan.flows) {
        const model::Site& origin = network.site(flow.origin);
        const model::Site& destination = network.site(flow.destination);
        const model::Item& item = network.item(flow.item);
        const model::Lane lane = network.lane(flow.origin, flow.destination, flow.mode).value();
        writer.add_row({run_id, origin.code, destination.code, network.modes()[flow.mode], item.code,
                        flow.units_per_year, name(model::leg_between(origin.kind, destination.kind).value()),
                        flow.units_per_year * item.tonnes(), lane.transit_days,
                        flow.units_per_year * network.freight_per_unit(lane, flow.item),
                        flow.units_per_year * network.co2_kg_per_unit(lane, flow.item) / 1000});
    }
    writer.finish();
}

void copy_plan_unserved(db::Connection& connection, RunId run_id, const model::Network& network,
                        const model::Plan& plan) {
    db::CopyWriter writer(connection, "entrepot.plan_unserved",
                          {"run_id", "customer", "product", "units_per_year", "cost_per_year"});
    for (const auto& [customer, product, units] : plan.unserved) {
        writer.add_row({run_id, network.site(customer).code, network.item(product).code, units,
                        units * network.find_demand(customer, product)->unserved_cost_per_unit});
    }
    writer.finish();
}

void copy_plan_inventory(db::Connection& connection, RunId run_id, const model::Network& network,
                         const model::Evaluation& evaluation) {
    db::CopyWriter writer(connection, "entrepot.plan_inventory",
                          {"run_id", "warehouse", "product", "abc_class", "service_level", "lead_days",
                           "order_quantity", "safety_stock", "reorder_point", "mean_per_day", "std_per_day"});
    for (const model::Stock& stock : evaluation.stocks) {
        const model::Item& product = network.item(stock.product);
        writer.add_row({run_id, network.site(stock.warehouse).code, product.code, product.abc_class,
                        stock.service_level, stock.lead_days, stock.order_quantity, stock.safety_stock,
                        stock.reorder_point, stock.mean_per_day, std::sqrt(stock.variance_per_day)});
    }
    writer.finish();
}

void copy_plan_costs(db::Connection& connection, RunId run_id, const model::Costs& costs) {
    db::CopyWriter writer(connection, "entrepot.plan_costs", {"run_id", "component", "cost_per_year"});
    for (std::size_t index = 0; index < model::component_count; ++index) {
        writer.add_row({run_id, name(static_cast<model::Component>(index)), costs.per_year[index]});
    }
    writer.finish();
}

}  // namespace

std::vector<OpenSite> open_sites(const model::Network& network, const model::Plan& plan) {
    const model::Ledger ledger(network, plan);
    std::vector<std::set<model::SiteId>> customers(network.sites().size());
    std::vector<std::set<model::SiteId>> fed(network.sites().size());
    for (const model::Flow& flow : plan.flows) {
        if (network.site(flow.destination).kind == model::SiteKind::customer)
            customers[flow.origin].insert(flow.destination);
        if (network.leg(flow.origin, flow.destination) == model::Leg::transfer)
            fed[flow.origin].insert(flow.destination);
    }
    std::vector<OpenSite> sites;
    sites.reserve(plan.open_sites.size());
    for (const model::SiteId id : plan.open_sites) {
        const model::Site& site = network.site(id);
        sites.push_back({site, ledger.shipped[id].units, customers[id].size(), site.at_size(ledger.sizes[id]).name,
                         fed[id].size()});
    }
    std::sort(sites.begin(), sites.end(), [](const OpenSite& a, const OpenSite& b) {
        return std::tie(a.site.kind, a.site.code) < std::tie(b.site.kind, b.site.code);
    });
    return sites;
}

void copy_plan(db::Transaction& transaction, RunId run_id, const model::Network& network, const CostedPlan& plan) {
    db::Connection& connection = transaction.connection();
    copy_plan_sites(connection, run_id, network, plan.plan);
    copy_plan_flows(connection, run_id, network, plan.plan);
    copy_plan_unserved(connection, run_id, network, plan.plan);
    copy_plan_inventory(connection, run_id, network, plan.evaluation);
    copy_plan_costs(connection, run_id, plan.evaluation.costs);
}

}  // namespace entrepot::etl
