-- What does each customer cost to serve, dearest unit first? Money is a year's, and periods count by their weights.
SELECT network, customer, round(sum(weight * units_per_year)) AS units_per_year,
       round(sum(weight * cost_per_year)) AS cost_per_year,
       round((sum(weight * cost_per_year) / sum(weight * units_per_year))::numeric, 2) AS cost_per_unit,
       round(sum(weight * (purchasing + production))) AS goods,
       round(sum(weight * (transport + lane_fixed))) AS freight,
       round(sum(weight * (site_fixed + handling + one_off))) AS sites,
       round(sum(weight * (in_transit_stock + ordering + cycle_stock + safety_stock + stocking_fixed))) AS stock,
       round(sum(weight * carbon)) AS carbon, round(sum(weight * unserved)) AS unserved
FROM entrepot.current_cost_to_serve
WHERE scenario = 'base' AND weight > 0
GROUP BY network, customer
ORDER BY network, cost_per_unit DESC, customer;
