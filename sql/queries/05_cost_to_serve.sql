-- What does each customer cost to serve, dearest unit first? Money is a year's.
SELECT network, customer, round(sum(units_per_year)) AS units_per_year, round(sum(cost_per_year)) AS cost_per_year,
       round((sum(cost_per_year) / sum(units_per_year))::numeric, 2) AS cost_per_unit,
       round(sum(purchasing + production)) AS goods,
       round(sum(transport + lane_fixed)) AS freight,
       round(sum(site_fixed + handling + one_off)) AS sites,
       round(sum(in_transit_stock + ordering + cycle_stock + safety_stock + stocking_fixed)) AS stock,
       round(sum(carbon)) AS carbon, round(sum(unserved)) AS unserved
FROM entrepot.current_cost_to_serve
WHERE scenario = 'base'
GROUP BY network, customer
ORDER BY network, cost_per_unit DESC, customer;
