#include "etl/results/simulated_stocks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "etl/input/snapshot.hpp"
#include "etl/results/stored_run.hpp"
#include "model/input/input_error.hpp"

namespace entrepot::etl {
namespace {

using TwoCodes = std::pair<std::string, std::string>;

// One pass over the order lines gives each stock's days, and which demands have any lines. A demand counts at its
// warehouse and at that warehouse's hub. One that is split does not count, as its lines do not say which way each went.
constexpr std::string_view history_sql = R"(
    WITH whole AS (SELECT customer, product, min(warehouse) AS warehouse FROM entrepot.plan_cost_to_serve
                   WHERE run_id = $1 GROUP BY 1, 2 HAVING count(*) = 1 AND min(leg) = 'outbound'),
         served AS (SELECT * FROM whole
                    UNION ALL
                    SELECT w.customer, w.product, f.origin FROM whole w JOIN entrepot.plan_flows f
                        ON (f.run_id, f.leg, f.destination, f.item) = ($1, 'transfer', w.warehouse, w.product))
    SELECT s.warehouse, s.product, s.customer, o.order_date - $2::date AS day, sum(o.quantity)::float8 AS units
    FROM ({}) o
    JOIN served s ON (s.customer, s.product) = (o.customer, o.product)
    GROUP BY GROUPING SETS ((s.warehouse, s.product, o.order_date), (s.product, s.customer)))";

std::map<TwoCodes, SimulatedStock> load_policies(db::Connection& connection, RunId run_id) {
    std::map<TwoCodes, SimulatedStock> stocks;
    for (const db::Row& row : connection.query(
             "SELECT * FROM entrepot.plan_inventory JOIN entrepot.plan_stock USING (run_id, warehouse, product) "
             "WHERE run_id = $1",
             {run_id})) {
        const model::simulation::Policy policy{row["order_quantity"].number(), row["reorder_point"].number(),
                                               row["lead_days"].number()};
        const TwoCodes key(row["warehouse"].string(), row["product"].string());
        stocks[key] = {key.first,
                       key.second,
                       {policy, {}, row["service_level"].number()},
                       row["expected_fill_rate"].number(),
                       row["average_stock"].number()};
    }
    return stocks;
}

/// Gives the stocks their days, and returns the customers and products that have order lines.
std::set<TwoCodes> load_history(db::Connection& connection, RunId run_id, const OrderHistory& orders,
                                std::map<TwoCodes, SimulatedStock>& stocks) {
    // Statistics know nothing of a new run, and a nested loop over the order lines would never end.
    connection.execute("SET LOCAL enable_nestloop = off");
    const db::Result rows =
        connection.query(fmt::format(fmt::runtime(history_sql), orders.daily_sql), {run_id, orders.first_day});
    std::set<TwoCodes> with_orders;
    for (const db::Row& row : rows) {
        if (!model::parse_number(row["units"].text())) {
            throw model::InputError({{.table = "orders",
                                      .key = "product=" + row["product"].string(),
                                      .column = "quantity",
                                      .message = "a line's quantity is blank or not a finite number"}});
        }
    }
    for (const db::Row& row : rows) {
        if (row["day"].is_null()) {
            with_orders.emplace(row["customer"].text(), row["product"].text());
            continue;
        }
        std::vector<double>& days =
            stocks.at({row["warehouse"].string(), row["product"].string()}).history.units_by_day;
        days.resize(orders.days);
        days.at(row["day"].integer()) = row["units"].number();
    }
    return with_orders;
}

void add_demand(model::simulation::DailyDemand& pooled, const model::Demand& demand, double share) {
    pooled.mean += share * demand.mean_per_day;
    pooled.variance += share * demand.std_per_day * demand.std_per_day;
}

/// Gives each stock the demands that it serves, and a hub those of the stocks that it feeds.
void add_demands(const StoredRun& run, const std::set<TwoCodes>& with_orders,
                 std::map<TwoCodes, SimulatedStock>& stocks) {
    const model::Network& network = run.network;
    std::map<std::pair<model::SiteId, model::ItemId>, model::SiteId> hubs;
    for (const model::Stock& stock : run.evaluation.stocks) {
        if (stock.hub) hubs[{stock.warehouse, stock.product}] = *stock.hub;
    }
    for (const model::Flow& flow : run.plan.flows) {
        if (network.leg(flow.origin, flow.destination) != model::Leg::outbound) continue;
        const model::Demand& demand = *network.find_demand(flow.destination, flow.item);
        const double share = flow.units_per_year / network.units_per_year(demand);
        const std::string& product = network.item(flow.item).code;
        const auto add_to = [&](model::SiteId warehouse) {
            SimulatedStock& stock = stocks.at({network.site(warehouse).code, product});
            add_demand(stock.trial.demand, demand, share);
            if (!with_orders.contains({network.site(flow.destination).code, product}))
                add_demand(stock.history.without_orders, demand, share);
        };
        add_to(flow.origin);
        if (const auto hub = hubs.find({flow.origin, flow.item}); hub != hubs.end()) add_to(hub->second);
    }
}

std::vector<model::Problem> limits_of_playing_hubs(const model::Evaluation& evaluation) {
    if (std::ranges::none_of(evaluation.stocks, [](const model::Stock& stock) { return stock.hub.has_value(); }))
        return {};
    return {{.severity = model::Severity::warning,
             .message =
                 "each stock is played alone: a hub meets its warehouses' demand day by day and not in their lots, and "
                 "they never wait for it. Service at hubs, and at the warehouses that they feed, will be lower than "
                 "shown"}};
}

}  // namespace

SimulatedStocks load_simulated_stocks(db::Connection& connection, RunId run_id) {
    db::Transaction snapshot(connection, db::Transaction::Mode::snapshot);
    const StoredRun run = load_stored_run(connection, run_id);
    std::map<TwoCodes, SimulatedStock> stocks = load_policies(connection, run_id);
    snapshot.commit();

    SimulatedStocks loaded;
    std::set<TwoCodes> with_orders;
    try {
        const InputSource source{run.record.network, run.record.source_schema};
        std::map<TwoCodes, SimulatedStock> with_history;
        read_in_snapshot(connection, source, [&] {
            with_history = stocks;
            loaded.orders = find_order_history(connection, source, run.input["settings"]);
            with_orders =
                loaded.orders ? load_history(connection, run_id, *loaded.orders, with_history) : std::set<TwoCodes>();
            loaded.warnings = row_security_warnings(connection, source);
            std::erase_if(loaded.warnings, [](const model::Problem& warning) { return warning.table != "orders"; });
        });
        stocks = std::move(with_history);
    } catch (const model::InputError& fault) {
        with_orders.clear();
        loaded = {.warnings = fault.problems()};
        for (model::Problem& problem : loaded.warnings) {
            problem.severity = model::Severity::warning;
            problem.message += ", so the order history is not played";
        }
    }
    add_demands(run, with_orders, stocks);
    append(loaded.warnings, limits_of_playing_hubs(run.evaluation));
    for (auto& [key, stock] : stocks) loaded.stocks.push_back(std::move(stock));
    return loaded;
}

}  // namespace entrepot::etl
