-- What does each plant make and each supplier sell? Periods count by their weights.
SELECT network, activity, site, item, round(sum(weight * units_per_year)) AS units_per_year,
       round(sum(weight * cost_per_year)) AS cost_per_year
FROM entrepot.current_sourcing
WHERE scenario = 'base'
GROUP BY network, activity, site, item
ORDER BY network, activity, site, item;
