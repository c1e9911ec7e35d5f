-- Testing a design: runs that keep another run's sites, and stress tests. A stress test has tables of its own and makes
-- no runs, so that it leaves the current plans alone.

ALTER TABLE entrepot.runs ADD kept_sites_run_id bigint;
COMMENT ON COLUMN entrepot.runs.kept_sites_run_id IS
    'The run whose sites were kept, with --keep-sites. The bound and the gap then hold for those sites alone.';

CREATE OR REPLACE VIEW entrepot.current_runs AS
SELECT DISTINCT ON (network, scenario) *
FROM entrepot.runs
WHERE status IN ('optimal', 'feasible')
ORDER BY network, scenario, run_id DESC;
CALL entrepot.copy_comments('entrepot.current_runs', 'entrepot.runs');

CREATE OR REPLACE VIEW entrepot.scenario_summary AS
WITH plans AS (
    SELECT c.*, x.run_id IS NOT NULL AS is_stale, x.refused_run_id,
           coalesce(w.status, c.status) AS latest_status, coalesce(w.older_plan_holds, true) AS holds
    FROM entrepot.current_runs c
    LEFT JOIN entrepot.scenarios_without_plan w USING (network, scenario)
    LEFT JOIN entrepot.stale_runs x ON x.run_id = c.run_id
)

SELECT r.network, r.scenario, r.run_id, b.run_id AS base_run_id, s.sweep, r.finished_at, shown.total_cost, shown.gap,
       d.cost_change, d.cost_change / nullif(b.total_cost, 0) AS cost_change_share,
       t.open_warehouses, t.open_plants, t.average_stock_value, t.co2_tonnes, t.unserved_units, t.idle_warehouses,
       r.is_stale, r.latest_status, d.is_proven,
       nullif(concat_ws(
           '; ',
           'on the sites of run ' || r.kept_sites_run_id,
           CASE WHEN NOT r.holds THEN 'no plan: its newest run ended as ' || r.latest_status
                WHEN r.refused_run_id IS NOT NULL THEN 'stale: made from input that --max-change refused'
                WHEN r.is_stale THEN 'stale: made from older input'
                WHEN b.is_stale THEN 'the base is stale'
                WHEN NOT d.is_proven AND abs(d.cost_change) > 1e-9 * b.total_cost THEN 'cannot be told from the base'
           END), '') AS note,
       r.kept_sites_run_id
FROM plans r
LEFT JOIN plans b ON (b.network, b.scenario) = (r.network, 'base')
LEFT JOIN LATERAL (SELECT r.run_id, r.total_cost, r.gap WHERE r.holds OR r.scenario = 'base') shown ON true
LEFT JOIN entrepot.plan_totals t ON t.run_id = shown.run_id
LEFT JOIN LATERAL (
    SELECT r.total_cost - b.total_cost AS cost_change,
           r.lower_bound > b.total_cost OR b.lower_bound > r.total_cost AS is_proven
    WHERE r.holds AND NOT r.is_stale AND NOT b.is_stale) d ON true
LEFT JOIN entrepot.sweep_points p ON (p.network, p.scenario) = (r.network, r.scenario)
LEFT JOIN entrepot.sweeps s USING (sweep_id);
CALL entrepot.copy_comments('entrepot.scenario_summary', 'entrepot.runs');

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
        WHERE w.run_id = points.run_id AND w.kind = 'warehouse' AND w.is_open) AS warehouse_names,
       (SELECT k.kept_sites_run_id FROM entrepot.runs k WHERE k.run_id = points.run_id) AS kept_sites_run_id
FROM points
LEFT JOIN LATERAL (
    SELECT mean_delivery_days, share_within_1_day, share_within_2_days, mean_delivery_km
    FROM entrepot.plan_delivery_totals WHERE run_id = points.run_id LIMIT 1) d ON true
WINDOW sweep_values AS (PARTITION BY network, sweep);
CALL entrepot.copy_comments('entrepot.sweep_curves', 'entrepot.runs');

CREATE TABLE entrepot.run_kept_sites (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    year integer,
    site text NOT NULL,
    kind text NOT NULL,
    is_open boolean NOT NULL,
    size text
);
CREATE INDEX run_kept_sites_by_run ON entrepot.run_kept_sites (run_id);
COMMENT ON TABLE entrepot.run_kept_sites IS
    'The sites that a run was told to keep, as the other run had them. They stay when that run is pruned.';
CALL entrepot.copy_comments('entrepot.run_kept_sites', 'entrepot.plan_site_years');

CREATE VIEW entrepot.scenario_digests AS
SELECT network, scenario,
       encode(sha256(convert_to(
           string_agg((table_name, filter, column_name, operation, value)::text, '' ORDER BY step), 'UTF8')), 'hex') AS digest
FROM entrepot.scenario_changes
GROUP BY network, scenario;
COMMENT ON VIEW entrepot.scenario_digests IS 'A digest of each scenario in scenario_changes, to tell when it is edited.';
COMMENT ON COLUMN entrepot.scenario_digests.digest IS 'SHA-256 of its changes, in hexadecimal.';
CALL entrepot.copy_comments('entrepot.scenario_digests', 'entrepot.runs');

CREATE TABLE entrepot.stress_tests (
    stress_id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    created_at timestamptz NOT NULL DEFAULT clock_timestamp()
);
CREATE INDEX stress_tests_by_run ON entrepot.stress_tests (run_id);
COMMENT ON TABLE entrepot.stress_tests IS 'Each stress test of a plan''s sites. It is removed with that plan''s run.';
COMMENT ON COLUMN entrepot.stress_tests.stress_id IS 'Number of the stress test.';
COMMENT ON COLUMN entrepot.stress_tests.run_id IS 'The run whose sites and sizes are tested.';
COMMENT ON COLUMN entrepot.stress_tests.created_at IS 'When the test was made.';

ALTER TABLE entrepot.batches ADD stress_id bigint REFERENCES entrepot.stress_tests ON DELETE CASCADE;
COMMENT ON COLUMN entrepot.batches.stress_id IS 'The stress test whose cases the tasks are. NULL: they are runs.';

CREATE TABLE entrepot.stress_cases (
    stress_id bigint NOT NULL REFERENCES entrepot.stress_tests ON DELETE CASCADE,
    case_number integer NOT NULL,
    scenario text NOT NULL,
    lost_site text,
    changes_digest text,
    PRIMARY KEY (stress_id, case_number)
);
COMMENT ON TABLE entrepot.stress_cases IS 'What each stress test tries.';
COMMENT ON COLUMN entrepot.stress_cases.case_number IS 'Number of the case and of its task, from 1, which is the base.';
COMMENT ON COLUMN entrepot.stress_cases.scenario IS 'The scenario whose input the case reads.';
COMMENT ON COLUMN entrepot.stress_cases.lost_site IS 'The site that ships nothing, and is still paid for. NULL: none.';
COMMENT ON COLUMN entrepot.stress_cases.changes_digest IS 'The scenario''s digest in scenario_digests, at the time.';
CALL entrepot.copy_comments('entrepot.stress_cases', 'entrepot.stress_tests');

CREATE TABLE entrepot.stress_results (
    stress_id bigint NOT NULL,
    case_number integer NOT NULL,
    status text NOT NULL CHECK (status IN ('optimal', 'feasible', 'invalid', 'no_plan')),
    total_cost double precision,
    lower_bound double precision,
    demand_per_year double precision,
    unserved_share double precision,
    short_share double precision,
    least_short_share double precision,
    rules_broken integer,
    afresh_cost double precision,
    afresh_lower_bound double precision,
    afresh_unserved_share double precision,
    afresh_short_share double precision,
    afresh_changes text,
    regret double precision,
    least_regret double precision,
    note text,
    doubts integer,
    input_fingerprint text,
    base_fingerprint text,
    seconds double precision NOT NULL,
    finished_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    PRIMARY KEY (stress_id, case_number),
    FOREIGN KEY (stress_id, case_number) REFERENCES entrepot.stress_cases ON DELETE CASCADE
);
COMMENT ON TABLE entrepot.stress_results IS 'What each case found. Periods count by their weights.';
COMMENT ON COLUMN entrepot.stress_results.status IS
    'optimal; feasible if a search was cut short; invalid or no_plan if there are no figures.';
COMMENT ON COLUMN entrepot.stress_results.total_cost IS
    'Cost on the tested sites, in money a year. Nothing is charged for demand that goes short.';
COMMENT ON COLUMN entrepot.stress_results.lower_bound IS
    'No plan on those sites that serves as much costs less, in money a year.';
COMMENT ON COLUMN entrepot.stress_results.demand_per_year IS 'Units demanded a year.';
COMMENT ON COLUMN entrepot.stress_results.unserved_share IS
    'Share of those units that is not served: short, or left at its unserved_cost_per_unit. 0.01 is 1%.';
COMMENT ON COLUMN entrepot.stress_results.short_share IS 'Share that must be served, and cannot be.';
COMMENT ON COLUMN entrepot.stress_results.least_short_share IS 'No plan on those sites has a smaller short_share.';
COMMENT ON COLUMN entrepot.stress_results.rules_broken IS
    'How many counts, groups, minimums, coverage rows and CO2 limits are missed. The note tells them.';
COMMENT ON COLUMN entrepot.stress_results.afresh_cost IS 'Cost of the case planned with any sites, in money a year.';
COMMENT ON COLUMN entrepot.stress_results.afresh_lower_bound IS 'The bound on afresh_cost, in money a year.';
COMMENT ON COLUMN entrepot.stress_results.afresh_unserved_share IS 'unserved_share when planned afresh.';
COMMENT ON COLUMN entrepot.stress_results.afresh_short_share IS 'short_share when planned afresh.';
COMMENT ON COLUMN entrepot.stress_results.afresh_changes IS 'The sites that planning afresh adds, drops or resizes.';
COMMENT ON COLUMN entrepot.stress_results.regret IS
    'total_cost - afresh_cost, in money a year. NULL if the two differ in what goes short, or in the rules they keep.';
COMMENT ON COLUMN entrepot.stress_results.least_regret IS 'The part of the regret that the gaps cannot account for.';
COMMENT ON COLUMN entrepot.stress_results.note IS 'What to know before trusting the figures, or why there are none.';
COMMENT ON COLUMN entrepot.stress_results.doubts IS
    'How many warnings that may affect the plan the case has and the base has not. The note tells them.';
COMMENT ON COLUMN entrepot.stress_results.seconds IS 'How long the case took, in seconds.';
COMMENT ON COLUMN entrepot.stress_results.finished_at IS 'When it ended.';
CALL entrepot.copy_comments('entrepot.stress_results', 'entrepot.stress_cases');

CREATE TABLE entrepot.stress_unserved (
    stress_id bigint NOT NULL,
    case_number integer NOT NULL,
    period text NOT NULL,
    weight double precision NOT NULL,
    customer text NOT NULL,
    product text NOT NULL,
    units_per_year double precision NOT NULL,
    demand_per_year double precision NOT NULL,
    is_short boolean NOT NULL,
    PRIMARY KEY (stress_id, case_number, customer, product, period),
    FOREIGN KEY (stress_id, case_number) REFERENCES entrepot.stress_results ON DELETE CASCADE
);
COMMENT ON TABLE entrepot.stress_unserved IS 'Who goes without in each case, on the tested sites.';
COMMENT ON COLUMN entrepot.stress_unserved.demand_per_year IS 'The whole of that demand, in units a year.';
COMMENT ON COLUMN entrepot.stress_unserved.is_short IS
    'Whether it must be served and cannot be. Otherwise it is left at its unserved_cost_per_unit.';
CALL entrepot.copy_comments('entrepot.stress_unserved', 'entrepot.stress_cases');
CALL entrepot.copy_comments('entrepot.stress_unserved', 'entrepot.plan_unserved');

CREATE VIEW entrepot.stress_summary AS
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
    WHERE r.short_share = 0 AND r.unserved_share > 1e-6 + coalesce((
        SELECT b.unserved_share - b.short_share FROM entrepot.stress_results b
        WHERE (b.stress_id, b.case_number) = (t.stress_id, 1)), 0)) priced ON true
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
COMMENT ON VIEW entrepot.stress_summary IS 'Each case of each stress test, with its result if it has one.';
COMMENT ON COLUMN entrepot.stress_summary.case_name IS 'The scenario, or "lose" and the site.';
COMMENT ON COLUMN entrepot.stress_summary.regret_share IS 'regret as a share of afresh_cost; 0.01 is 1%.';
COMMENT ON COLUMN entrepot.stress_summary.most_regret IS 'The most that the regret can be, within the gaps.';
COMMENT ON COLUMN entrepot.stress_summary.verdict IS 'The result in a few words.';
COMMENT ON COLUMN entrepot.stress_summary.leaves_more_unserved IS
    'Whether nothing goes short, but a greater share than in the base is left at its unserved_cost_per_unit.';
COMMENT ON COLUMN entrepot.stress_summary.is_stale IS 'Whether the sites or the input have changed since.';
COMMENT ON COLUMN entrepot.stress_summary.why_stale IS 'What has changed, in words.';
CALL entrepot.copy_comments('entrepot.stress_summary', 'entrepot.stress_results');
CALL entrepot.copy_comments('entrepot.stress_summary', 'entrepot.stress_cases');
CALL entrepot.copy_comments('entrepot.stress_summary', 'entrepot.stress_tests');

CREATE VIEW entrepot.current_stress AS
SELECT *
FROM entrepot.stress_summary
WHERE stress_id IN (
    SELECT max(t.stress_id) FROM entrepot.stress_tests t JOIN entrepot.runs r USING (run_id) GROUP BY r.network);
COMMENT ON VIEW entrepot.current_stress IS 'stress_summary of each network''s newest stress test.';
CALL entrepot.copy_comments('entrepot.current_stress', 'entrepot.stress_summary');

CREATE VIEW entrepot.current_stress_unserved AS
SELECT s.network, s.case_name, s.is_stale, u.*
FROM entrepot.current_stress s JOIN entrepot.stress_unserved u USING (stress_id, case_number);
COMMENT ON VIEW entrepot.current_stress_unserved IS 'stress_unserved of each network''s newest stress test.';
CALL entrepot.copy_comments('entrepot.current_stress_unserved', 'entrepot.stress_unserved');
CALL entrepot.copy_comments('entrepot.current_stress_unserved', 'entrepot.stress_summary');

CREATE VIEW entrepot.plan_stress_tests AS
SELECT r.run_id, shown.stress_id
FROM entrepot.runs r, LATERAL (
    SELECT t.stress_id
    FROM entrepot.stress_tests t JOIN entrepot.runs d USING (run_id), LATERAL (
        SELECT NOT EXISTS (SELECT FROM entrepot.compare_sites s WHERE (s.from_run, s.to_run) = (t.run_id, r.run_id))
                   AS has_same_sites) x
    WHERE (d.network, d.scenario) = (r.network, r.scenario)
      AND (x.has_same_sites OR (t.created_at < r.finished_at AND r.run_id IN (SELECT run_id FROM entrepot.current_runs)))
    ORDER BY t.run_id = r.run_id DESC, x.has_same_sites DESC, t.stress_id DESC
    LIMIT 1) shown
WHERE r.status IN ('optimal', 'feasible');
COMMENT ON VIEW entrepot.plan_stress_tests IS
    'The stress test that is shown with each plan: its own newest, else that of a plan with the same sites. A current '
    'plan with neither gets the last one before it, which is stale.';
CALL entrepot.copy_comments('entrepot.plan_stress_tests', 'entrepot.stress_tests');

CREATE OR REPLACE VIEW entrepot.batch_results AS
SELECT t.*, r.run_id, coalesce(r.status, s.status) AS status,
       coalesce(r.status NOT IN ('running', 'failed'), s.status IS NOT NULL) AS is_done,
       coalesce(r.attempts, 0) AS attempts, coalesce(r.total_cost, s.total_cost) AS total_cost,
       coalesce(r.gap, s.gap) AS gap, r.host, coalesce(r.message, s.note) AS message,
       r.kept_sites_run_id, s.stress_id, s.case_name
FROM entrepot.batch_tasks t
LEFT JOIN LATERAL (
    SELECT runs.*, count(*) OVER ()::integer AS attempts
    FROM entrepot.batch_attempts a JOIN entrepot.runs USING (run_id)
    WHERE (a.batch_id, a.task) = (t.batch_id, t.task)
    ORDER BY status IN ('running', 'failed'), run_id DESC
    LIMIT 1) r ON true
LEFT JOIN entrepot.batches x USING (batch_id)
LEFT JOIN entrepot.stress_summary s ON (s.stress_id, s.case_number) = (x.stress_id, t.task);
CALL entrepot.copy_comments('entrepot.batch_results', 'entrepot.stress_summary');
