#include "etl/run/publish.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "etl/input/periods.hpp"
#include "etl/results/period_rows.hpp"
#include "etl/run/plan_summary.hpp"
#include "model/evaluator/ledger.hpp"
#include "model/input/period_rows.hpp"

namespace entrepot::etl {
namespace {

/// As an SQL array.
db::Value months_of(const model::Input& input, const std::string& period) {
    if (period.empty()) return std::nullopt;
    const model::Months months = model::period_months(input["periods"], period_row(input, period));
    std::vector<std::size_t> numbers;
    for (std::size_t month = 0; month < months.size(); ++month) {
        if (months[month]) numbers.push_back(month + 1);
    }
    if (numbers.empty()) return std::nullopt;
    return fmt::format("{{{}}}", fmt::join(numbers, ","));
}

void copy_plan_periods(db::Connection& connection, RunId run_id, const model::Input& input,
                       const model::Horizon& horizon, const CostedPlan& plan) {
    db::CopyWriter writer(connection, "entrepot.plan_periods",
                          {"run_id", "period", "year", "weight", "months", "is_main", "cost_per_year",
                           "demand_per_year", "unserved_units", "co2_tonnes", "open_warehouses", "open_plants"});
    std::size_t index = 0;
    for (const PeriodTotals& period : period_totals(horizon, plan.plan, plan.evaluation)) {
        writer.add_row({run_id, period.name, period.year, period.weight, months_of(input, period.name),
                        is_main_period(horizon, index++), period.cost, period.demand, period.unserved_units,
                        period.co2_tonnes, period.open_warehouses, period.open_plants});
    }
    writer.finish();
}

void copy_plan_schedule(db::Connection& connection, RunId run_id, const model::Horizon& horizon,
                        const CostedPlan& plan) {
    db::CopyWriter writer(connection, "entrepot.plan_schedule",
                          {"run_id", "year", "change", "site", "kind", "name", "size", "one_off_cost"});
    for (const auto& [year, change, site, size, cost] : schedule(horizon, plan.plan, plan.evaluation)) {
        writer.add_row({run_id, year, change, site.code, name(site.kind), site.name.empty() ? site.code : site.name,
                        db::null_if_empty(size), cost});
    }
    writer.finish();
}

void copy_plan_sites(db::Connection& connection, RunId run_id, const model::Horizon& horizon, const CostedPlan& costed,
                     std::size_t index) {
    const model::Period& period = horizon.periods()[index];
    const model::Network& network = period.network;
    const model::Plan& plan = costed.plan[index];
    std::vector<double> paid_once(network.sites().size());
    for (const model::SiteChange& change : costed.evaluation.changes) {
        if (change.year == period.year && is_main_period(horizon, index)) paid_once[change.site] += change.cost;
    }
    PeriodWriter writer(connection, "entrepot.plan_sites", run_id, period,
                        {"site", "kind", "is_open", "name", "latitude", "longitude", "units_per_year", "size",
                         "one_off_cost", "year", "is_lost"});
    const model::Ledger ledger(network, plan);
    const std::set<model::SiteId> open(plan.open_sites.begin(), plan.open_sites.end());
    for (model::SiteId id{0}; id < std::ssize(network.sites()); ++id) {
        const model::Site& site = horizon.base().site(id);
        if (site.kind == model::SiteKind::customer) continue;
        const bool is_open = open.contains(id);
        const std::string size = is_open ? site.at_size(ledger.sizes[id]).name : "";
        writer.add_row({site.code, name(site.kind), is_open, site.name.empty() ? site.code : site.name,
                        site.position ? db::Value(site.position->latitude) : std::nullopt,
                        site.position ? db::Value(site.position->longitude) : std::nullopt, ledger.shipped[id].units,
                        db::null_if_empty(size), paid_once[id], horizon.years()[period.year].number,
                        network.site(id).lost});
    }
    writer.finish();
}

void copy_plan_flows(db::Connection& connection, RunId run_id, const model::Period& period, const model::Plan& plan) {
    const model::Network& network = period.network;
    PeriodWriter writer(connection, "entrepot.plan_flows", run_id, period,
                        {"origin", "destination", "mode", "item", "units_per_year", "leg", "tonnes_per_year",
                         "transit_days", "transport_cost_per_year", "co2_tonnes"});
    for (const model::Flow& flow : plan.flows) {
        const model::Site& origin = network.site(flow.origin);
        const model::Site& destination = network.site(flow.destination);
        const model::Item& item = network.item(flow.item);
        const model::Lane lane = network.lane(flow.origin, flow.destination, flow.mode).value();
        writer.add_row({origin.code, destination.code, network.modes()[flow.mode], item.code, flow.units_per_year,
                        name(model::leg_between(origin.kind, destination.kind).value()),
                        flow.units_per_year * item.tonnes(), lane.transit_days,
                        flow.units_per_year * network.freight_per_unit(lane, flow.item),
                        flow.units_per_year * network.co2_kg_per_unit(lane, flow.item) / 1000});
    }
    writer.finish();
}

void copy_plan_unserved(db::Connection& connection, RunId run_id, const model::Period& period,
                        const model::Plan& plan) {
    const model::Network& network = period.network;
    PeriodWriter writer(connection, "entrepot.plan_unserved", run_id, period,
                        {"customer", "product", "units_per_year", "cost_per_year"});
    for (const auto& [customer, product, units] : plan.unserved) {
        writer.add_row({network.site(customer).code, network.item(product).code, units,
                        units * network.find_demand(customer, product)->unserved_cost_per_unit});
    }
    writer.finish();
}

void copy_plan_inventory(db::Connection& connection, RunId run_id, const model::Period& period,
                         const model::Evaluation& evaluation) {
    const model::Network& network = period.network;
    PeriodWriter writer(connection, "entrepot.plan_inventory", run_id, period,
                        {"warehouse", "product", "abc_class", "service_level", "lead_days", "order_quantity",
                         "safety_stock", "reorder_point", "mean_per_day", "std_per_day"});
    for (const model::Stock& stock : evaluation.stocks) {
        const model::Item& product = network.item(stock.product);
        writer.add_row({network.site(stock.warehouse).code, product.code, product.abc_class, stock.service_level,
                        stock.lead_days, stock.order_quantity, stock.safety_stock, stock.reorder_point,
                        stock.mean_per_day, std::sqrt(stock.variance_per_day)});
    }
    writer.finish();
}

}  // namespace

void copy_plan(db::Transaction& transaction, RunId run_id, const model::Input& input, const model::Horizon& horizon,
               const CostedPlan& plan) {
    db::Connection& connection = transaction.connection();
    copy_plan_periods(connection, run_id, input, horizon, plan);
    copy_plan_schedule(connection, run_id, horizon, plan);
    for (std::size_t index = 0; index < plan.plan.size(); ++index) {
        const model::Period& period = horizon.periods()[index];
        copy_plan_sites(connection, run_id, horizon, plan, index);
        copy_plan_flows(connection, run_id, period, plan.plan[index]);
        copy_plan_unserved(connection, run_id, period, plan.plan[index]);
        copy_plan_inventory(connection, run_id, period, plan.evaluation.periods[index]);
    }
    copy_costs(connection, run_id, horizon, plan.evaluation);
}

}  // namespace entrepot::etl
