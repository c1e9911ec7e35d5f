-- Does each policy meet its target, and if not, what reorder point would have? Run entrepot simulate first.
SELECT network, warehouse, product, trial, target_measure,
       round((100 * target)::numeric, 1) AS target_percent,
       round((100 * CASE target_measure WHEN 'fill_rate' THEN fill_rate ELSE service_level END)::numeric, 1)
           AS achieved_percent,
       short_of, certainty, ceil(reorder_point) AS reorder_point, ceil(reorder_point_needed) AS reorder_point_needed,
       period
FROM entrepot.current_simulation
WHERE scenario = 'base' AND trial <> 'normal'
ORDER BY network ASC, is_shortfall DESC, warehouse ASC, product ASC, trial ASC, period ASC;
