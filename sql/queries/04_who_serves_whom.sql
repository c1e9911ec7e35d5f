-- Which site serves each customer, how fast, and which one does so today? With no site, the units are left unserved.
SELECT network, customer, warehouse, baseline_warehouse, count(*) AS products,
       round(sum(units_per_year)) AS units_per_year, round(max(transit_days)::numeric, 1) AS transit_days,
       round(max(delivery_days)::numeric, 1) AS delivery_days, period
FROM entrepot.current_cost_to_serve
WHERE scenario = 'base'
GROUP BY network, period, customer, warehouse, baseline_warehouse
ORDER BY network, customer, period, warehouse;
