-- A case is held against the tested plan as well as the base, since the base itself may be too much for the sites.

CREATE OR REPLACE VIEW entrepot.stress_summary AS
SELECT d.network, t.stress_id, t.run_id, c.case_number, coalesce('lose ' || c.lost_site, c.scenario) AS case_name,
       c.scenario, c.lost_site, r.status, r.total_cost, r.lower_bound,
       (r.total_cost - r.lower_bound) / nullif(r.total_cost, 0) AS gap,
       r.demand_per_year, r.unserved_share, r.short_share, r.least_short_share, r.rules_broken,
       r.afresh_cost, r.afresh_lower_bound, r.afresh_unserved_share, r.afresh_changes,
       r.regret, r.regret / nullif(r.afresh_cost, 0) AS regret_share, r.least_regret,
       CASE WHEN r.regret IS NOT NULL THEN r.total_cost - r.afresh_lower_bound END AS most_regret,
       CASE WHEN r.status IS NULL THEN 'no result yet'
            WHEN r.total_cost IS NULL THEN replace(r.status, '_', ' ')
            WHEN r.short_share > 0 AND r.least_short_share = 0 THEN 'may fall short'
            WHEN r.short_share > 0 AND r.afresh_short_share = 0 THEN 'falls short; other sites serve all'
            WHEN r.short_share > 0 AND r.regret IS NULL AND r.afresh_short_share < r.short_share
                THEN 'falls short; other sites serve more'
            WHEN r.short_share > 0 AND r.regret IS NOT NULL THEN 'falls short; so does planning afresh'
            WHEN r.short_share > 0 THEN 'falls short'
            WHEN r.rules_broken > 0 THEN concat_ws('; ', 'breaks a rule', priced.words)
            WHEN priced.words IS NOT NULL THEN priced.words
            WHEN r.regret > 0 AND r.least_regret = 0 THEN 'holds; the regret is within the gap'
            ELSE 'holds'
       END || CASE WHEN r.doubts > 0 THEN '; in doubt: see its note' ELSE '' END AS verdict,
       r.note, stale.reason IS NOT NULL AS is_stale, stale.reason AS why_stale,
       r.doubts, priced.words IS NOT NULL AS leaves_more_unserved
FROM entrepot.stress_tests t
JOIN entrepot.runs d USING (run_id)
JOIN entrepot.stress_cases c USING (stress_id)
LEFT JOIN entrepot.stress_results r USING (stress_id, case_number)
LEFT JOIN LATERAL (
    SELECT format('leaves %s%% unserved at a price',
                  round(100 * r.unserved_share::numeric, CASE WHEN r.unserved_share < 0.001 THEN 4 ELSE 1 END)) AS words
    WHERE r.short_share = 0 AND r.unserved_share > 1e-6 + least(
        coalesce((SELECT b.unserved_share - b.short_share FROM entrepot.stress_results b
                  WHERE (b.stress_id, b.case_number) = (t.stress_id, 1)), 0),
        -- Within its gap, a plan on the same sites and input may leave a little more.
        (SELECT 0.005 + 1.1 * sum(p.weight * p.unserved_units) / nullif(sum(p.weight * p.demand_per_year), 0)
         FROM entrepot.plan_periods p WHERE p.run_id = t.run_id))) priced ON true
CROSS JOIN LATERAL (
    SELECT CASE
        WHEN EXISTS (
            SELECT FROM entrepot.current_runs n JOIN entrepot.compare_sites s ON s.to_run = n.run_id
            WHERE (n.network, n.scenario) = (d.network, d.scenario) AND n.finished_at > t.created_at
              AND s.from_run = t.run_id) THEN 'the current plan has other sites'
        WHEN r.base_fingerprint <> (
            SELECT n.base_fingerprint FROM entrepot.runs n
            WHERE n.network = d.network AND n.base_fingerprint IS NOT NULL AND n.flags NOT LIKE '--replay%'
              AND n.run_id NOT IN (SELECT f.run_id FROM entrepot.refused_runs f)
              AND greatest(n.started_at, n.confirmed_at) > r.finished_at - make_interval(secs => r.seconds)
            ORDER BY greatest(n.started_at, n.confirmed_at) DESC, n.run_id DESC
            LIMIT 1) THEN 'a later run has read other input'
        WHEN coalesce(c.changes_digest, '') <> coalesce((
            SELECT g.digest FROM entrepot.scenario_digests g WHERE (g.network, g.scenario) = (d.network, c.scenario)), '')
            THEN 'its scenario has changed'
    END AS reason) stale;
COMMENT ON COLUMN entrepot.stress_summary.leaves_more_unserved IS
    'Whether nothing goes short, but more than in the base or the tested plan is left at its unserved_cost_per_unit.';
COMMENT ON COLUMN entrepot.current_stress.leaves_more_unserved IS
    'Whether nothing goes short, but more than in the base or the tested plan is left at its unserved_cost_per_unit.';
