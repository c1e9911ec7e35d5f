-- Which limits hold the plan back, and which come close?
SELECT network, limit_kind, subject, round(used) AS used, capacity, unit,
       round((100 * use_share)::numeric, 1) AS percent, is_binding, is_minimum, period
FROM entrepot.current_capacity_use
WHERE scenario = 'base'
ORDER BY network, is_binding DESC, is_minimum, use_share DESC, limit_kind, subject, period;
