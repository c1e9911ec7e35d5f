#include "etl/results/simulated_stocks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "etl/input/snapshot.hpp"
#include "model/input/input_error.hpp"

namespace entrepot::etl {
namespace {

using TwoCodes = std::pair<std::string, std::string>;
using Places = std::map<TwoCodes, std::size_t>;

// One pass over the order lines gives each stock's days, and which demands have any lines. The lines of a split demand
// do not say which way each went, so each warehouse takes its share of every one.
constexpr std::string_view history_sql = R"(
    WITH shares AS (SELECT customer, product, warehouse, leg,
                           units_per_year / nullif(sum(units_per_year) OVER (PARTITION BY customer, product), 0) AS share
                    FROM entrepot.plan_cost_to_serve WHERE run_id = $1)
    SELECT s.warehouse, s.product, s.customer, o.order_date - $2::date AS day, sum(s.share * o.quantity)::float8 AS units
    FROM ({}) o
    JOIN shares s ON (s.customer, s.product) = (o.customer, o.product) AND s.leg = 'outbound' AND s.share > 0
    GROUP BY GROUPING SETS ((s.warehouse, s.product, o.order_date), (s.product, s.customer)))";

Places places_of(const std::vector<SimulatedStock>& stocks) {
    Places places;
    for (const SimulatedStock& stock : stocks) places.try_emplace({stock.warehouse, stock.product}, places.size());
    return places;
}

/// Calls `take` with each demand that a stock serves, its codes, and the stock's share of it.
void each_served_demand(const StoredPeriod& period, std::vector<SimulatedStock>& stocks, const auto& take) {
    const model::Network& network = period.network;
    const Places places = places_of(stocks);
    for (const model::Flow& flow : period.plan.flows) {
        if (network.leg(flow.origin, flow.destination) != model::Leg::outbound) continue;
        const model::Demand& demand = *network.find_demand(flow.destination, flow.item);
        const std::string& product = network.item(flow.item).code;
        take(stocks[places.at({network.site(flow.origin).code, product})].played.trial, demand,
             TwoCodes(network.site(flow.destination).code, product),
             flow.units_per_year / network.units_per_year(demand));
    }
}

void add_demand(model::simulation::DailyDemand& pooled, const model::Demand& demand, double share) {
    pooled.mean += share * demand.mean_per_day;
    pooled.variance += share * demand.std_per_day * demand.std_per_day;
}

void load_modelled_figures(db::Connection& connection, const StoredPeriod& period,
                           std::vector<SimulatedStock>& stocks) {
    const Places places = places_of(stocks);
    for (const db::Row& row : connection.query("SELECT * FROM entrepot.plan_inventory JOIN entrepot.plan_stock USING "
                                               "(run_id, warehouse, product, period) "
                                               "WHERE run_id = $1 AND period = $2",
                                               {period.run_id, period.name})) {
        PromisedStock& stock = stocks[places.at({row["warehouse"].string(), row["product"].string()})].played;
        stock.trial.policy = {row["order_quantity"].number(), row["reorder_point"].number(), row["lead_days"].number()};
        stock.trial.target = {row["service_level"].number()};
        stock.promise = {row["service_level"].number(), row["expected_fill_rate"].number(),
                         row["average_stock"].number()};
    }
}

/// As the model sees it, a hub meets its warehouses' customers' demand, and a day's variance includes the common part.
void keep_modelled_figures(const model::Evaluation& evaluation, std::vector<SimulatedStock>& stocks) {
    for (SimulatedStock& stock : stocks) stock.modelled = stock.played;
    for (const SimulatedStock& stock : stocks) {
        if (!stock.hub) continue;
        if (std::optional<PromisedStock>& hub = stocks[*stock.hub].modelled) {
            hub->trial.demand.mean += stock.played.trial.demand.mean;
            hub->trial.demand.variance += stock.played.trial.demand.variance;
        }
    }
    for (std::size_t place = 0; place < stocks.size(); ++place) {
        std::optional<PromisedStock>& modelled = stocks[place].modelled;
        if (evaluation.stocks[place].review_days > 0 || evaluation.stocks[place].lead_days_variance > 0)
            modelled.reset();
        if (!modelled) continue;
        model::simulation::DailyDemand& demand = modelled->trial.demand;
        demand.variance += std::pow(stocks[place].common_variation * demand.mean, 2);
    }
}

void load_policies(db::Connection& connection, const StoredPeriod& period, std::vector<SimulatedStock>& stocks) {
    // The days are counted in an int.
    constexpr double most_review_days = 36500;
    const Places places = places_of(stocks);
    for (const db::Row& row : connection.query("SELECT * FROM entrepot.plan_policies WHERE run_id = $1 AND period = $2",
                                               {period.run_id, period.name})) {
        PromisedStock& stock = stocks[places.at({row["warehouse"].string(), row["product"].string()})].played;
        stock.trial.policy = {row["order_quantity"].number(), row["reorder_point"].number(), row["lead_days"].number(),
                              row["lead_days_std"].number(),
                              static_cast<int>(std::min(row["review_days"].number(), most_review_days))};
        stock.trial.target = {row["target"].number(), row["target_measure"].text() == "fill_rate"};
        stock.promise = {row["expected_service_level"].number(), row["expected_fill_rate"].number(),
                         row["average_stock"].number()};
        stock.is_policy = true;
        stock.rests_on_lines = row["basis"].text() == "order_lines";
    }
}

void load_history(db::Connection& connection, const StoredRun& run, const OrderHistory& orders,
                  std::vector<SimulatedStock>& stocks) {
    // Statistics know nothing of a new run, and a nested loop over the order lines would never end.
    connection.execute("SET LOCAL enable_nestloop = off");
    const db::Result rows = connection.query(fmt::format(fmt::runtime(history_sql), orders.daily_sql),
                                             {run.record.run_id, orders.first_day});
    const Places places = places_of(stocks);
    std::set<TwoCodes> with_orders;
    for (const db::Row& row : rows) {
        if (!model::parse_number(row["units"].text())) {
            throw model::InputError({{.table = "orders",
                                      .key = "product=" + row["product"].string(),
                                      .column = "quantity",
                                      .message = "a line's quantity is blank or not a finite number"}});
        }
        if (row["day"].is_null()) {
            with_orders.emplace(row["customer"].text(), row["product"].text());
            continue;
        }
        std::vector<double>& days =
            stocks[places.at({row["warehouse"].string(), row["product"].string()})].played.trial.history.units_by_day;
        days.resize(orders.days);
        days.at(row["day"].integer()) = row["units"].number();
    }
    each_served_demand(run.period(0), stocks,
                       [&](auto& stock, const model::Demand& demand, const TwoCodes& codes, double share) {
                           if (!with_orders.contains(codes)) add_demand(stock.history.without_orders, demand, share);
                       });
}

}  // namespace

std::vector<SimulatedStock> load_simulated_stocks(db::Connection& connection, const StoredPeriod& period) {
    const model::Network& network = period.network;
    std::vector<SimulatedStock> stocks;
    stocks.reserve(period.evaluation.stocks.size());
    for (const model::Stock& stock : period.evaluation.stocks) {
        const model::Item& product = network.item(stock.product);
        stocks.push_back({network.site(stock.warehouse).code, product.code, std::nullopt, product.common_variation});
    }
    const Places places = places_of(stocks);
    for (std::size_t place = 0; place < stocks.size(); ++place) {
        if (const auto& hub = period.evaluation.stocks[place].hub)
            stocks[place].hub = places.at({network.site(*hub).code, stocks[place].product});
    }
    each_served_demand(period, stocks, [](auto& stock, const model::Demand& demand, const TwoCodes&, double share) {
        add_demand(stock.demand, demand, share);
    });
    load_modelled_figures(connection, period, stocks);
    keep_modelled_figures(period.evaluation, stocks);
    load_policies(connection, period, stocks);
    return stocks;
}

PlayedLines add_current_lines(db::Connection& connection, const StoredRun& run, std::vector<SimulatedStock>& stocks) {
    PlayedLines lines;
    try {
        const InputSource source{run.record.network, run.record.source_schema};
        std::vector<SimulatedStock> with_history;
        read_in_snapshot(connection, source, [&] {
            with_history = stocks;
            lines.orders = find_order_history(connection, source, run.input["settings"]);
            if (lines.orders) load_history(connection, run, *lines.orders, with_history);
            lines.warnings = row_security_warnings(connection, source);
            std::erase_if(lines.warnings, [](const model::Problem& warning) { return warning.table != "orders"; });
        });
        stocks = std::move(with_history);
    } catch (const model::InputError& fault) {
        lines = {.warnings = fault.problems()};
        for (model::Problem& problem : lines.warnings) {
            problem.severity = model::Severity::warning;
            problem.message += ", so the order history is not played";
        }
    }
    return lines;
}

bool scales_lines(const model::policy::History& history, const StoredPeriod& period) {
    const model::Network& network = period.network;
    return std::ranges::any_of(history.demands, [&](const model::policy::DemandHistory& lines) {
        const auto customer = network.find_site(lines.customer);
        const auto product = network.find_item(lines.product);
        const model::Demand* demand = customer && product ? network.find_demand(*customer, *product) : nullptr;
        return demand != nullptr &&
               std::abs(demand->mean_per_day * history.days - lines.units()) > 1e-6 * lines.units();
    });
}

void add_recorded_lines(const model::policy::History& history, const StoredPeriod& period,
                        std::vector<SimulatedStock>& stocks) {
    std::map<TwoCodes, const model::policy::DemandHistory*> recorded;
    for (const model::policy::DemandHistory& lines : history.demands) {
        if (lines.units() > 0) recorded[{lines.customer, lines.product}] = &lines;
    }
    each_served_demand(period, stocks,
                       [&](auto& stock, const model::Demand& demand, const TwoCodes& codes, double share) {
                           const auto found = recorded.find(codes);
                           if (found == recorded.end()) {
                               add_demand(stock.history.without_orders, demand, share);
                               return;
                           }
                           const double scale = share * demand.mean_per_day * history.days / found->second->units();
                           stock.history.units_by_day.resize(history.days);
                           for (const auto& [day, units] : found->second->days)
                               stock.history.units_by_day.at(day) += scale * units;
                       });
}

}  // namespace entrepot::etl
