-- What does the plan cost, and on what? Money is a year's, and periods count by their weights.
SELECT network, component, round(cost_per_year) AS cost_per_year,
       round((100 * cost_per_year / sum(cost_per_year) OVER (PARTITION BY network))::numeric, 1) AS percent
FROM entrepot.current_weighted_costs
WHERE scenario = 'base' AND cost_per_year > 0
ORDER BY network, cost_per_year DESC;
