-- What does each plant make and each supplier sell?
SELECT network, activity, site, item, round(units_per_year) AS units_per_year, round(cost_per_year) AS cost_per_year
FROM entrepot.current_sourcing
WHERE scenario = 'base'
ORDER BY network, activity, site, item;
