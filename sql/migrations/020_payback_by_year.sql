-- Payback follows each year's payments and savings, so a run stores it.

ALTER TABLE entrepot.alternatives ADD COLUMN payback_years double precision, ADD COLUMN payback_from_year integer;

UPDATE entrepot.alternatives a SET payback_years = s.payback_years
FROM entrepot.plan_savings s
WHERE (s.run_id, s.alternative) = (a.run_id, a.alternative) AND s.payback_years IS NOT NULL;

CREATE OR REPLACE VIEW entrepot.plan_savings AS
SELECT r.run_id, r.network, r.scenario, a.alternative, a.total_cost AS alternative_cost, r.total_cost AS plan_cost,
       s.saving_per_year, s.saving_per_year / nullif(a.total_cost, 0) AS saving_share,
       (SELECT count(*)::integer FROM entrepot.alternative_violations v
        WHERE (v.run_id, v.alternative) = (a.run_id, a.alternative)) AS rules_broken,
       a.note, o.one_off_cost, o.running_saving_per_year, a.payback_years,
       a.co2_tonnes - r.co2_tonnes AS co2_tonnes_saved, a.payback_from_year
FROM entrepot.runs r
JOIN entrepot.alternatives a USING (run_id),
-- The same plan, added up in another order, saves nothing.
LATERAL (SELECT CASE WHEN abs(a.total_cost - r.total_cost) <= 1e-9 * r.total_cost THEN 0
                     ELSE a.total_cost - r.total_cost END AS saving_per_year) s,
LATERAL (
    SELECT CASE WHEN a.total_cost IS NOT NULL THEN coalesce(sum(one_off_cost), 0) - a.one_off_cost END AS one_off_cost,
           s.saving_per_year - coalesce((
               SELECT x.cost_per_year - y.cost_per_year
               FROM entrepot.alternative_costs x JOIN entrepot.plan_costs y USING (run_id, component)
               WHERE (run_id, x.alternative, component) = (r.run_id, a.alternative, 'one_off')), 0)
               AS running_saving_per_year
    FROM entrepot.plan_sites
    WHERE run_id = r.run_id) o;
COMMENT ON COLUMN entrepot.alternatives.payback_years IS
    'Years from the plan''s first one-off payment until its running savings have covered all of them, undiscounted. '
    'NULL if it pays no more than the alternative, or never pays back.';
COMMENT ON COLUMN entrepot.alternatives.payback_from_year IS
    'The year of that first payment. NULL unless the plan has several years.';
COMMENT ON COLUMN entrepot.plan_savings.payback_years IS
    'Years from the plan''s first one-off payment until its running savings have covered all of them, undiscounted. '
    'NULL if it pays no more than the alternative, or never pays back.';
COMMENT ON COLUMN entrepot.plan_savings.payback_from_year IS
    'The year of that first payment. NULL unless the plan has several years.';

CREATE OR REPLACE VIEW entrepot.current_savings AS
SELECT s.* FROM entrepot.plan_savings s WHERE s.run_id IN (SELECT run_id FROM entrepot.current_runs);
CALL entrepot.copy_comments('entrepot.current_savings', 'entrepot.plan_savings');
