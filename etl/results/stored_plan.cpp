#include <algorithm>
#include <map>

#include "etl/results/stored_run.hpp"

namespace entrepot::etl {
namespace {

using PlansByPeriod = std::map<std::string, model::Plan, std::less<>>;

void load_sites_and_flows(db::Connection& connection, RunId run_id, const model::Network& network,
                          PlansByPeriod& plans) {
    for (const db::Row& row : connection.query(
             "SELECT period, site, size FROM entrepot.plan_sites WHERE run_id = $1 AND is_open", {run_id})) {
        const auto site = network.find_site(row[1].text());
        if (!site || network.site(*site).kind == model::SiteKind::customer) continue;
        model::Plan& plan = plans[row[0].string()];
        plan.open_sites.push_back(*site);
        if (const auto size = network.site(*site).find_size(row[2].text())) plan.sizes.push_back({*site, *size});
    }
    for (const db::Row& row : connection.query("SELECT period, origin, destination, mode, item, units_per_year FROM "
                                               "entrepot.plan_flows WHERE run_id = $1",
                                               {run_id})) {
        const auto origin = network.find_site(row[1].text());
        const auto destination = network.find_site(row[2].text());
        const auto mode = network.find_mode(row[3].text());
        const auto item = network.find_item(row[4].text());
        if (origin && destination && mode && item)
            plans[row[0].string()].flows.push_back({*origin, *destination, *mode, *item, row[5].number()});
    }
}

void load_stock_and_unserved(db::Connection& connection, RunId run_id, const model::Network& network,
                             PlansByPeriod& plans) {
    for (const db::Row& row : connection.query(
             "SELECT period, warehouse, product, order_quantity FROM entrepot.plan_inventory WHERE run_id = $1",
             {run_id})) {
        const auto warehouse = network.find_site(row[1].text());
        const auto product = network.find_item(row[2].text());
        if (warehouse && product)
            plans[row[0].string()].order_quantities.push_back({*warehouse, *product, row[3].number()});
    }
    for (const db::Row& row : connection.query(
             "SELECT period, customer, product, units_per_year FROM entrepot.plan_unserved WHERE run_id = $1",
             {run_id})) {
        const auto customer = network.find_site(row[1].text());
        const auto product = network.find_item(row[2].text());
        if (customer && product) plans[row[0].string()].unserved.push_back({*customer, *product, row[3].number()});
    }
}

// The view compare_periods pairs periods in the same way.
constexpr const char* matching_period_sql = R"(
    SELECT period FROM entrepot.plan_periods WHERE run_id = $1
    ORDER BY CASE WHEN year <= $2 THEN year END DESC NULLS LAST, year, period = $3 DESC, is_main DESC LIMIT 1)";

}  // namespace

model::HorizonPlan load_plan(db::Connection& connection, RunId run_id, const model::Horizon& horizon) {
    PlansByPeriod stored;
    const model::Network& network = horizon.periods().front().network;  // all periods have the same ids
    load_sites_and_flows(connection, run_id, network, stored);
    load_stock_and_unserved(connection, run_id, network, stored);
    for (auto& [period, plan] : stored) put_in_order(plan);

    model::HorizonPlan plans;
    plans.reserve(horizon.periods().size());
    for (const model::Period& period : horizon.periods()) {
        const db::Result match =
            connection.query(matching_period_sql, {run_id, horizon.years()[period.year].number, period.name});
        plans.push_back(stored[match.empty() ? "" : match.value().string()]);
    }
    return plans;
}

void put_in_order(model::Plan& plan) {
    std::sort(plan.open_sites.begin(), plan.open_sites.end());
    std::sort(plan.flows.begin(), plan.flows.end(), [](const model::Flow& a, const model::Flow& b) {
        return std::tie(a.origin, a.destination, a.mode, a.item) < std::tie(b.origin, b.destination, b.mode, b.item);
    });
    std::sort(plan.order_quantities.begin(), plan.order_quantities.end(), [](const auto& a, const auto& b) {
        return std::tie(a.warehouse, a.product) < std::tie(b.warehouse, b.product);
    });
    std::ranges::sort(plan.sizes, {}, &model::ChosenSize::site);
    std::ranges::sort(plan.unserved, {},
                      [](const model::Unserved& left) { return std::pair(left.customer, left.product); });
}

}  // namespace entrepot::etl
