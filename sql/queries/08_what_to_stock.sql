-- When does each warehouse order, and how much? These are the figures to load into the ERP today, in units.
SELECT network, warehouse, product, review_days, reorder_point, order_quantity,
       round((100 * expected_service_level)::numeric, 1) AS service_level_percent,
       round((100 * expected_fill_rate)::numeric, 1) AS fill_rate_percent,
       round(orders_per_year::numeric, 1) AS orders_per_year, round(average_stock_value) AS average_stock_value, basis,
       period
FROM entrepot.current_policies_to_load
WHERE scenario = 'base'
ORDER BY network, warehouse, product;
