#pragma once

/// The queries behind the tables that commands print. Their columns are also the keys of --json.
namespace entrepot::etl::queries {

// About one plan, against its alternatives. $1 is its run.

inline constexpr const char* component_savings = R"(
    SELECT alternative, component, alternative_cost, plan_cost, saving_per_year
    FROM entrepot.plan_component_savings WHERE run_id = $1 AND alternative_cost + plan_cost > 0
    ORDER BY alternative, saving_per_year DESC, component)";

inline constexpr const char* site_changes = R"(
    SELECT alternative, change, kind, site, name, from_size, to_size, one_off_cost, first_year, last_year
    FROM entrepot.plan_site_changes WHERE run_id = $1
    ORDER BY 1, 2, 3, 4)";

inline constexpr const char* service = R"(
    SELECT alternative, within_days, alternative_share, plan_share
    FROM entrepot.plan_service WHERE run_id = $1
    ORDER BY 1, 2)";

inline constexpr const char* moved_demand = R"(
    SELECT baseline_warehouse, warehouse, count(DISTINCT customer) AS customers, sum(weight * units_per_year) AS
        units_per_year
    FROM entrepot.plan_cost_to_serve WHERE run_id = $1 AND baseline_warehouse <> warehouse GROUP BY 1, 2
    ORDER BY 4 DESC, 1, 2)";

inline constexpr const char* alternative_violations = R"(
    SELECT alternative, rule, subject, message, period
    FROM entrepot.alternative_violations WHERE run_id = $1
    ORDER BY 1, 2, 3, period)";

// About one plan. $1 is its run, and $2 one of its periods, or empty for all.

inline constexpr const char* periods = R"(
    SELECT *, unserved_units / nullif(demand_per_year, 0) AS unserved_share
    FROM entrepot.plan_periods WHERE run_id = $1 AND $2 IN ('', period) AND period <> ''
    ORDER BY year, period)";

inline constexpr const char* schedule = R"(
    SELECT *
    FROM entrepot.plan_schedule
    WHERE run_id = $1 AND ($2 = '' OR year IS NULL
                           OR year = (SELECT year FROM entrepot.plan_periods WHERE run_id = $1 AND period = $2))
    ORDER BY year, change DESC, kind, site)";

inline constexpr const char* cost_by_product = R"(
    SELECT product, sum(w * units_per_year) AS units_per_year, sum(w * cost_per_year) AS cost_per_year,
        sum(w * cost_per_year) / nullif(sum(w * units_per_year), 0) AS cost_per_unit,
        sum(w * cost_per_year) / nullif(sum(sum(w * cost_per_year)) OVER (), 0) AS share,
        coalesce(sum(w * units_per_year) FILTER (WHERE leg IS NULL), 0) AS unserved_units
    FROM entrepot.plan_cost_to_serve, LATERAL (SELECT CASE $2 WHEN '' THEN weight ELSE 1 END AS w) counted
    WHERE run_id = $1 AND $2 IN ('', period) GROUP BY 1
    ORDER BY 3 DESC, 1)";

inline constexpr const char* cost_by_customer = R"(
    SELECT customer, sum(w * units_per_year) AS units_per_year, sum(w * cost_per_year) AS cost_per_year,
        sum(w * cost_per_year) / nullif(sum(w * units_per_year), 0) AS cost_per_unit,
        sum(w * cost_per_year) / nullif(sum(sum(w * cost_per_year)) OVER (), 0) AS share,
        coalesce(sum(w * units_per_year) FILTER (WHERE leg IS NULL), 0) AS unserved_units
    FROM entrepot.plan_cost_to_serve, LATERAL (SELECT CASE $2 WHEN '' THEN weight ELSE 1 END AS w) counted
    WHERE run_id = $1 AND $2 IN ('', period) GROUP BY 1
    ORDER BY 3 DESC, 1)";

inline constexpr const char* capacity_use = R"(
    SELECT *
    FROM entrepot.plan_capacity_use WHERE run_id = $1 AND $2 IN ('', period)
    ORDER BY is_binding DESC, is_minimum, use_share DESC, limit_kind, subject, period)";

inline constexpr const char* sourcing = R"(
    SELECT *
    FROM entrepot.plan_sourcing WHERE run_id = $1 AND $2 IN ('', period)
    ORDER BY activity, site, item, period)";

inline constexpr const char* transport = R"(
    SELECT *
    FROM entrepot.plan_transport WHERE run_id = $1 AND $2 IN ('', period)
    ORDER BY array_position('{supply,inbound,transfer,outbound,direct}', leg), mode, period)";

inline constexpr const char* policies = R"(
    SELECT *
    FROM entrepot.plan_policies WHERE run_id = $1 AND $2 IN ('', period)
    ORDER BY average_stock_value DESC, warehouse, product, period)";

inline constexpr const char* policy_totals = R"(
    SELECT *
    FROM entrepot.plan_policy_totals WHERE run_id = $1 AND $2 IN ('', period)
    ORDER BY cost_per_year DESC, warehouse, period)";

inline constexpr const char* stock = R"(
    SELECT *
    FROM entrepot.plan_stock_details WHERE run_id = $1 AND $2 IN ('', period)
    ORDER BY average_stock_value DESC, warehouse, product, period)";

inline constexpr const char* delivery_times = R"(
    SELECT *
    FROM entrepot.plan_delivery_times WHERE run_id = $1 AND $2 IN ('', period)
    ORDER BY period, within_days)";

inline constexpr const char* unserved = R"(
    SELECT *
    FROM entrepot.plan_unserved WHERE run_id = $1 AND $2 IN ('', period)
    ORDER BY cost_per_year DESC, customer, product, period)";

// Two plans side by side. $1 is the run compared with, and $2 the run compared.

inline constexpr const char* compared_totals = R"(
    SELECT m.*
    FROM entrepot.plan_totals a, entrepot.plan_totals b, LATERAL (VALUES
        ('one_off_cost', a.one_off_cost, b.one_off_cost),
        ('unserved_units', a.unserved_units, b.unserved_units),
        ('co2_tonnes', a.co2_tonnes, b.co2_tonnes)) m (measure, from_amount, to_amount)
    WHERE a.run_id = $1 AND b.run_id = $2 AND from_amount + to_amount > 0)";

inline constexpr const char* compared_periods = R"(
    SELECT period, year, weight, from_period, from_cost, to_cost, from_unserved_units, to_unserved_units
    FROM entrepot.compare_periods WHERE from_run = $1 AND to_run = $2 AND period || from_period <> ''
    ORDER BY year, period)";

inline constexpr const char* compared_costs = R"(
    SELECT component, from_cost, to_cost, cost_change
    FROM entrepot.compare_costs WHERE from_run = $1 AND to_run = $2 AND from_cost + to_cost > 0
    ORDER BY abs(cost_change) DESC, component)";

inline constexpr const char* compared_sites = R"(
    SELECT change, kind, site, name, from_size, to_size, first_year, last_year
    FROM entrepot.compare_sites WHERE from_run = $1 AND to_run = $2
    ORDER BY 1, 2, 3)";

inline constexpr const char* compared_customers = R"(
    SELECT customer, change, from_warehouse, to_warehouse, count(*) AS products, sum(units_per_year) AS
        units_per_year, period
    FROM entrepot.compare_customers WHERE from_run = $1 AND to_run = $2 GROUP BY 1, 2, 3, 4, period
    ORDER BY 6 DESC, 1, 3, 4, period)";

inline constexpr const char* compared_stock = R"(
    SELECT *
    FROM entrepot.compare_stock WHERE from_run = $1 AND to_run = $2
    ORDER BY abs(stock_value_change) DESC, warehouse, product, period)";

// $1 is the network.

inline constexpr const char* scenario_summary = R"(
    SELECT *
    FROM entrepot.scenario_summary WHERE network = $1 AND sweep IS NULL AND total_cost IS NOT NULL
    ORDER BY scenario <> 'base', scenario)";

inline constexpr const char* scenarios_without_plan = R"(
    SELECT *
    FROM entrepot.scenarios_without_plan
    WHERE network = $1 AND (network, scenario) NOT IN (SELECT network, scenario FROM entrepot.sweep_points)
    ORDER BY scenario)";

// A plan's simulation. $1 is its run.

inline constexpr const char* simulation_trials = R"(
    SELECT trial, count(*) AS stocks, count(*) FILTER (WHERE is_shortfall) AS shortfalls,
        sum(promised_service_level * demand) / sum(demand) AS promised_service_level,
        sum(service_level * demand) / sum(demand) AS service_level,
        sum(promised_fill_rate * demand) / sum(demand) AS promised_fill_rate,
        sum(fill_rate * demand) / sum(demand) AS fill_rate, sum(promised_average_stock) AS promised_average_stock,
        sum(s.average_stock) AS average_stock, period
    FROM entrepot.simulation_results s JOIN entrepot.plan_stock USING (run_id, warehouse, product, period),
        LATERAL (SELECT CASE WHEN order_cycles > 0 THEN mean_per_day END AS demand) d
    WHERE run_id = $1 GROUP BY trial, period
    ORDER BY period, array_position(ARRAY['normal', 'daily', 'history', 'backtest'], trial))";

inline constexpr const char* simulation_shortfalls = R"(
    SELECT *
    FROM entrepot.simulation_results WHERE run_id = $1 AND is_shortfall
    ORDER BY least(service_level - promised_service_level, fill_rate - promised_fill_rate), warehouse, product, trial,
        period)";

// $1 is the network, and $2 the sweep.

inline constexpr const char* sweep_curve = R"(
    SELECT *, concat_ws('; ', CASE WHEN is_stale THEN 'stale' END, 'on the sites of run ' || kept_sites_run_id,
                        CASE WHEN may_be_cheapest AND count(*) FILTER (WHERE may_be_cheapest) OVER () = 1 THEN 'cheapest'
                             WHEN may_be_cheapest THEN 'may be the cheapest' END,
                        nullif(idle_warehouses, 0) || ' of the warehouses shipping nothing') AS note,
        mean_delivery_km / 1.609344 AS mean_delivery_miles,
        CASE WHEN mean_delivery_days > 0 THEN share_within_2_days END AS timely_share
    FROM entrepot.sweep_curves WHERE network = $1 AND sweep = $2
    ORDER BY value)";

inline constexpr const char* sweep_warehouses = R"(
    SELECT value, left(warehouse_names, 400) || CASE WHEN length(warehouse_names) > 400 THEN '...' ELSE '' END
        AS warehouse_names
    FROM entrepot.sweep_curves WHERE network = $1 AND sweep = $2 AND warehouse_names IS NOT NULL
    ORDER BY value)";

inline constexpr const char* cheapest_of_sweep = R"(
    SELECT run_id FROM entrepot.sweep_curves WHERE network = $1 AND sweep = $2 AND total_cost IS NOT NULL
    ORDER BY is_stale, total_cost, value LIMIT 1)";

// $1 is the batch.

inline constexpr const char* task_outcomes = R"(
    SELECT *, bool_or(status IN ('optimal', 'feasible')) OVER () AS any_plan
    FROM entrepot.batch_results WHERE batch_id = $1
    ORDER BY is_done, task)";

inline constexpr const char* batch_results = R"(
    SELECT *
    FROM entrepot.batch_results WHERE batch_id = $1
    ORDER BY task)";

}  // namespace entrepot::etl::queries
