-- Which sites does the plan use, year by year if it has years, and which of today's does it close?
SELECT s.network, s.kind, s.site, s.name, coalesce(c.change, 'open') AS decision,
       round(s.units_per_year) AS units_per_year, s.size, round(s.one_off_cost) AS one_off_cost, s.year
FROM entrepot.current_site_years s
LEFT JOIN entrepot.plan_site_changes c
    ON (c.run_id, c.site, c.alternative) = (s.run_id, s.site, 'baseline')
       AND (s.year IS NULL OR s.year BETWEEN c.first_year AND c.last_year)
WHERE s.scenario = 'base' AND (s.is_open OR c.change = 'closed')
ORDER BY s.network, s.kind, s.site, s.year;
