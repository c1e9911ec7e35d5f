-- How near and how quick each plan is, so that a sweep's curve shows service beside cost.

CREATE VIEW entrepot.plan_delivery_totals AS
SELECT r.run_id, d.mean_delivery_days, d.share_within_1_day, d.share_within_2_days, d.mean_delivery_km
FROM entrepot.runs r, LATERAL (
    SELECT sum(t.units * t.days) / nullif(sum(t.units) FILTER (WHERE t.days IS NOT NULL), 0) AS mean_delivery_days,
           -- Rounding must not push a delivery of exactly two days into the third.
           coalesce(sum(t.units) FILTER (WHERE t.days <= 1 + 1e-9), 0) / nullif(sum(t.units), 0) AS share_within_1_day,
           coalesce(sum(t.units) FILTER (WHERE t.days <= 2 + 1e-9), 0) / nullif(sum(t.units), 0) AS share_within_2_days,
           CASE WHEN count(h.haversine) = count(t.days) THEN
               sum(t.units * 2 * 6371.0088 * asin(sqrt(least(h.haversine, 1)))) FILTER (WHERE t.days IS NOT NULL)
               / nullif(sum(t.units) FILTER (WHERE t.days IS NOT NULL), 0)
           END AS mean_delivery_km
    FROM (
        SELECT warehouse, customer, CASE WHEN leg IS NOT NULL THEN delivery_days END AS days,
               sum(weight * units_per_year) AS units
        FROM entrepot.plan_cost_to_serve
        WHERE run_id = r.run_id
        GROUP BY 1, 2, 3) t
    LEFT JOIN entrepot.run_places a ON (a.run_id, a.site) = (r.run_id, t.warehouse)
    LEFT JOIN entrepot.run_places b ON (b.run_id, b.site) = (r.run_id, t.customer),
    LATERAL (
        SELECT sind((b.latitude - a.latitude) / 2) ^ 2
               + cosd(a.latitude) * cosd(b.latitude) * sind((b.longitude - a.longitude) / 2) ^ 2 AS haversine) h) d
WHERE r.status IN ('optimal', 'feasible');
COMMENT ON VIEW entrepot.plan_delivery_totals IS 'How quick and how near a plan is, over all periods by their weights.';
COMMENT ON COLUMN entrepot.plan_delivery_totals.mean_delivery_days IS 'Delivery time of the average unit, in days.';
COMMENT ON COLUMN entrepot.plan_delivery_totals.share_within_1_day IS
    'Share of all demanded units delivered within a day; 1 is all.';
COMMENT ON COLUMN entrepot.plan_delivery_totals.share_within_2_days IS 'The same within two days.';
COMMENT ON COLUMN entrepot.plan_delivery_totals.mean_delivery_km IS
    'Straight-line kilometres that the average unit is delivered over. NULL: some site has no row in run_places.';
CALL entrepot.copy_comments('entrepot.plan_delivery_totals', 'entrepot.runs');

CREATE OR REPLACE VIEW entrepot.sweep_curves AS
WITH points AS (
    SELECT s.network, s.sweep, s.parameter, p.value, p.scenario, r.run_id, r.status,
           CASE WHEN t.run_id IS NOT NULL THEN r.total_cost END AS total_cost, r.lower_bound, r.gap,
           t.open_warehouses, t.open_plants, t.average_stock_value, t.co2_tonnes, t.unserved_units, t.idle_warehouses,
           coalesce(r.run_id IN (SELECT run_id FROM entrepot.stale_runs), false) AS is_stale
    FROM (SELECT DISTINCT ON (network, sweep) * FROM entrepot.sweeps ORDER BY network ASC, sweep ASC, sweep_id DESC) s
    JOIN entrepot.sweep_points p USING (sweep_id)
    LEFT JOIN LATERAL (
        SELECT * FROM entrepot.runs
        WHERE (network, scenario) = (p.network, p.scenario)
          AND (run_id > s.after_run_id OR confirmed_at > s.created_at)
        ORDER BY status IN ('running', 'failed', 'no_plan'), run_id DESC
        LIMIT 1) r ON true
    LEFT JOIN LATERAL (SELECT * FROM entrepot.plan_totals WHERE run_id = r.run_id LIMIT 1) t ON true
)

SELECT points.*,
       CASE WHEN total_cost IS NOT NULL AND is_stale = bool_and(is_stale) OVER sweep_values
           THEN lower_bound <= (1 + 1e-9) * min(total_cost) OVER (PARTITION BY network, sweep, is_stale)
       END AS may_be_cheapest,
       d.mean_delivery_days, d.share_within_1_day, d.share_within_2_days, d.mean_delivery_km,
       (SELECT string_agg(DISTINCT w.name, '; ' ORDER BY w.name) FROM entrepot.plan_sites w
        WHERE w.run_id = points.run_id AND w.kind = 'warehouse' AND w.is_open) AS warehouse_names
FROM points
LEFT JOIN LATERAL (
    SELECT mean_delivery_days, share_within_1_day, share_within_2_days, mean_delivery_km
    FROM entrepot.plan_delivery_totals WHERE run_id = points.run_id LIMIT 1) d ON true
WINDOW sweep_values AS (PARTITION BY network, sweep);
COMMENT ON COLUMN entrepot.sweep_curves.warehouse_names IS 'The open warehouses, with semicolons between.';
CALL entrepot.copy_comments('entrepot.sweep_curves', 'entrepot.plan_delivery_totals');
