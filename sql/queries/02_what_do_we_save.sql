-- What does the plan save against today's network, and against choosing sites first and stock afterwards?
SELECT network, alternative, round(alternative_cost) AS alternative_cost, round(plan_cost) AS plan_cost,
       round(saving_per_year) AS saving_per_year, round((100 * saving_share)::numeric, 1) AS percent, rules_broken, note,
       round(one_off_cost) AS one_off_cost, round(payback_years::numeric, 1) AS payback_years
FROM entrepot.current_savings
WHERE scenario = 'base'
ORDER BY network, alternative;
