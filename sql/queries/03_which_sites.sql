-- Which sites does the plan use, and which of today's does it close?
SELECT s.network, s.kind, s.site, s.name, coalesce(c.change, 'open') AS decision,
       round(s.units_per_year) AS units_per_year, s.size, round(s.one_off_cost) AS one_off_cost
FROM entrepot.current_sites s
LEFT JOIN entrepot.plan_site_changes c ON (c.run_id, c.site, c.alternative) = (s.run_id, s.site, 'baseline')
WHERE s.scenario = 'base' AND (s.is_open OR c.change = 'closed')
ORDER BY s.network, s.kind, s.site;
