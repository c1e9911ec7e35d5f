-- Which stocks fell short in the simulation, and what reorder point would have held? Run entrepot simulate first.
SELECT network, warehouse, product, trial,
       round((100 * promised_service_level)::numeric, 1) AS promised_percent,
       round((100 * service_level)::numeric, 1) AS achieved_percent,
       ceil(reorder_point) AS reorder_point, ceil(reorder_point_needed) AS reorder_point_needed
FROM entrepot.current_simulation
WHERE scenario = 'base' AND is_shortfall
ORDER BY network, service_level - promised_service_level, warehouse, product;
