-- How does each scenario compare with the base? Money is a year's, but for the stock's value.
SELECT network, scenario, round(total_cost) AS total_cost, round(cost_change) AS cost_change,
       round((100 * cost_change_share)::numeric, 1) AS percent, open_warehouses, open_plants,
       round(average_stock_value) AS average_stock_value, finished_at, note
FROM entrepot.scenario_summary
ORDER BY network, scenario <> 'base', scenario;
