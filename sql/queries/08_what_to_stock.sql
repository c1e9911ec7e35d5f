-- What does each warehouse stock, when does it order, how much, and from where? Stock is in units.
SELECT network, warehouse, product, ceil(reorder_point) AS reorder_point, round(order_quantity) AS order_quantity,
       round(orders_per_year::numeric, 1) AS orders_per_year, round(days_of_cover::numeric, 1) AS days_of_cover,
       round(average_stock_value) AS average_stock_value,
       round((100 * expected_fill_rate)::numeric, 2) AS fill_rate_percent, fed_by
FROM entrepot.current_stock
WHERE scenario = 'base'
ORDER BY network, warehouse, product;
