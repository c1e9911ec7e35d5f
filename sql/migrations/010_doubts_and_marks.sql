-- What a reader must know before trusting a figure: warnings that may have changed the plan, plans from older input,
-- the gap in money, and service beside the saving.

ALTER TABLE entrepot.run_problems ADD may_change_plan boolean NOT NULL DEFAULT false;
COMMENT ON COLUMN entrepot.run_problems.may_change_plan IS
    'Whether it warns that the plan may not be the one that was meant. --strict refuses such input.';
ALTER TABLE entrepot.validation_problems ADD may_change_plan boolean NOT NULL DEFAULT false;

CREATE OR REPLACE VIEW entrepot.latest_problems AS
SELECT r.network, r.scenario, p.*
FROM (
    SELECT DISTINCT ON (network, scenario) network, scenario, run_id
    FROM entrepot.runs
    WHERE status <> 'running'
    ORDER BY network ASC, scenario ASC, greatest(started_at, confirmed_at) DESC, run_id DESC
) r
JOIN entrepot.run_problems p USING (run_id);

CREATE TABLE entrepot.import_problems (
    network text NOT NULL,
    problem_number integer NOT NULL,
    severity text NOT NULL CHECK (severity = 'warning'),
    table_name text,
    row_key text,
    column_name text,
    value text,
    message text NOT NULL,
    may_change_plan boolean NOT NULL,
    PRIMARY KEY (network, problem_number)
);
COMMENT ON TABLE entrepot.import_problems IS
    'The warnings of each network''s last import, which its runs repeat. Delete one that you have settled in SQL.';
CALL entrepot.copy_comments('entrepot.validation_problems', 'entrepot.run_problems');
CALL entrepot.copy_comments('entrepot.latest_problems', 'entrepot.run_problems');
CALL entrepot.copy_comments('entrepot.import_problems', 'entrepot.run_problems');

ALTER TABLE entrepot.runs
    ADD base_fingerprint text,
    ADD demand_per_year double precision,
    ADD target_gap_money double precision,
    ADD unavoidable_cost double precision,
    ADD gap_money double precision GENERATED ALWAYS AS (total_cost - lower_bound) STORED,
    ADD gap_of_avoidable double precision GENERATED ALWAYS AS (
        CASE WHEN total_cost - unavoidable_cost > total_cost - lower_bound
                 THEN (total_cost - lower_bound) / (total_cost - unavoidable_cost)
             WHEN unavoidable_cost >= lower_bound THEN sign(total_cost - lower_bound) END) STORED;
COMMENT ON COLUMN entrepot.runs.base_fingerprint IS
    'The input_fingerprint that the base had when this run read its input. NULL: not known.';
COMMENT ON COLUMN entrepot.runs.demand_per_year IS 'Units demanded a year, over all customers and products.';
COMMENT ON COLUMN entrepot.runs.target_gap_money IS 'The --gap-money, in money a year. NULL: none was given.';
COMMENT ON COLUMN entrepot.runs.unavoidable_cost IS
    'Money a year that every plan pays: each demanded unit at its cheapest source with its materials, or unserved.';
COMMENT ON COLUMN entrepot.runs.gap_money IS 'total_cost - lower_bound, in money a year.';
COMMENT ON COLUMN entrepot.runs.gap_of_avoidable IS
    'gap_money as a share of the cost that choices can change: total_cost - unavoidable_cost.';

-- An earlier run did not record the base's input, so a scenario is taken to have read what the base last did.
UPDATE entrepot.runs r
SET base_fingerprint = (
        SELECT b.input_fingerprint FROM entrepot.runs b
        WHERE b.network = r.network AND b.scenario = 'base' AND b.run_id <= r.run_id AND b.input_fingerprint IS NOT NULL
        ORDER BY b.run_id DESC
        LIMIT 1),
    demand_per_year = (SELECT sum(c.units_per_year) FROM entrepot.plan_cost_to_serve c WHERE c.run_id = r.run_id)
WHERE r.input_fingerprint IS NOT NULL AND r.flags NOT LIKE '--replay%';

CREATE OR REPLACE VIEW entrepot.current_runs AS
SELECT DISTINCT ON (network, scenario) *
FROM entrepot.runs
WHERE status IN ('optimal', 'feasible')
ORDER BY network, scenario, run_id DESC;
CALL entrepot.copy_comments('entrepot.current_runs', 'entrepot.runs');

CREATE VIEW entrepot.refused_runs AS
SELECT r.run_id, r.network, r.scenario, r.base_fingerprint, r.message,
       coalesce(r.scenario = 'base' AND r.run_id > b.run_id AND r.base_fingerprint <> b.base_fingerprint, false)
           AS input_is_refused
FROM entrepot.runs r
LEFT JOIN entrepot.current_runs b ON (b.network, b.scenario) = (r.network, 'base')
WHERE r.status = 'no_plan' AND r.message LIKE '%, which is more than --max-change %';
COMMENT ON VIEW entrepot.refused_runs IS 'The runs that published nothing because of --max-change.';
COMMENT ON COLUMN entrepot.refused_runs.input_is_refused IS
    'Whether it is a run of the base, on other input than the plan that still stands. That input makes no plan stale.';
CALL entrepot.copy_comments('entrepot.refused_runs', 'entrepot.runs');

CREATE VIEW entrepot.stale_runs AS
WITH refused_inputs AS (
    SELECT network, base_fingerprint, max(run_id) AS run_id
    FROM entrepot.refused_runs
    WHERE input_is_refused
    GROUP BY network, base_fingerprint
)

SELECT r.run_id, r.network, r.scenario, newest.run_id AS newer_input_run_id, refused.run_id AS refused_run_id
FROM entrepot.runs r
JOIN (
    SELECT DISTINCT ON (network) network, run_id, base_fingerprint
    FROM entrepot.runs
    WHERE base_fingerprint IS NOT NULL AND flags NOT LIKE '--replay%'
      AND run_id NOT IN (SELECT f.run_id FROM entrepot.refused_runs f)
      AND (network, base_fingerprint) NOT IN (SELECT i.network, i.base_fingerprint FROM refused_inputs i)
    ORDER BY network ASC, greatest(started_at, confirmed_at) DESC, run_id DESC
) newest USING (network)
LEFT JOIN refused_inputs refused ON (refused.network, refused.base_fingerprint) = (r.network, r.base_fingerprint)
WHERE r.base_fingerprint <> newest.base_fingerprint;
COMMENT ON VIEW entrepot.stale_runs IS
    'The runs whose network has had other input since, as a later run found, or whose input --max-change refused.';
COMMENT ON COLUMN entrepot.stale_runs.refused_run_id IS
    'The run of the base in which --max-change refused this input. NULL: the input is just older.';
COMMENT ON COLUMN entrepot.stale_runs.newer_input_run_id IS 'The latest run to read input that was not refused.';
CALL entrepot.copy_comments('entrepot.stale_runs', 'entrepot.runs');

CREATE VIEW entrepot.scenarios_without_plan AS
SELECT l.network, l.scenario, l.run_id, l.status, l.message, c.run_id AS older_plan_run_id,
       c.run_id IS NOT NULL AND (
           coalesce(c.input_fingerprint = l.input_fingerprint, l.status <> 'invalid') OR EXISTS (
               SELECT FROM entrepot.refused_runs f
               WHERE f.input_is_refused AND (f.network, f.base_fingerprint) = (l.network, l.base_fingerprint)
                 AND f.base_fingerprint <> c.base_fingerprint)) AS older_plan_holds
FROM (
    SELECT DISTINCT ON (network, scenario) *
    FROM entrepot.runs
    WHERE status <> 'running'
    ORDER BY network ASC, scenario ASC, greatest(started_at, confirmed_at) DESC, run_id DESC
) l
LEFT JOIN entrepot.current_runs c USING (network, scenario)
WHERE l.status NOT IN ('optimal', 'feasible')
  -- A name that was mistyped on a command line is no scenario.
  AND (c.run_id IS NOT NULL OR l.input_fingerprint IS NOT NULL OR EXISTS (
      SELECT FROM entrepot.scenario_changes s WHERE (s.network, s.scenario) = (l.network, l.scenario)));
COMMENT ON VIEW entrepot.scenarios_without_plan IS 'The scenarios whose newest run ended with no plan, and that run.';
COMMENT ON COLUMN entrepot.scenarios_without_plan.older_plan_run_id IS
    'The run whose plan the current views still show. NULL: there is none.';
COMMENT ON COLUMN entrepot.scenarios_without_plan.older_plan_holds IS
    'Whether this run read the same input as that plan, or none, or input that --max-change refused for the base.';
CALL entrepot.copy_comments('entrepot.scenarios_without_plan', 'entrepot.runs');

CREATE OR REPLACE VIEW entrepot.plan_totals AS
SELECT r.run_id, s.open_warehouses, s.open_plants,
       (SELECT coalesce(sum(average_stock_value), 0) FROM entrepot.plan_stock WHERE run_id = r.run_id)
           AS average_stock_value,
       r.co2_tonnes,
       (SELECT coalesce(sum(units_per_year), 0) FROM entrepot.plan_unserved WHERE run_id = r.run_id)
           AS unserved_units,
       s.one_off_cost, s.idle_warehouses
FROM entrepot.runs r, LATERAL (
    SELECT count(*) FILTER (WHERE is_open AND kind = 'warehouse')::integer AS open_warehouses,
           count(*) FILTER (WHERE is_open AND kind = 'plant')::integer AS open_plants,
           coalesce(sum(one_off_cost), 0) AS one_off_cost,
           count(*) FILTER (WHERE is_open AND kind = 'warehouse' AND units_per_year = 0)::integer AS idle_warehouses
    FROM entrepot.plan_sites
    WHERE run_id = r.run_id) s
WHERE r.status IN ('optimal', 'feasible');
COMMENT ON COLUMN entrepot.plan_totals.idle_warehouses IS 'How many of the open warehouses ship nothing.';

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

SELECT *,
       CASE WHEN total_cost IS NOT NULL AND is_stale = bool_and(is_stale) OVER sweep_values
           THEN lower_bound <= (1 + 1e-9) * min(total_cost) OVER (PARTITION BY network, sweep, is_stale)
       END AS may_be_cheapest
FROM points
WINDOW sweep_values AS (PARTITION BY network, sweep);
COMMENT ON COLUMN entrepot.sweep_curves.is_stale IS 'Whether the plan was made from older or refused input: see stale_runs.';
COMMENT ON COLUMN entrepot.sweep_curves.may_be_cheapest IS
    'Whether no other value is proven cheaper. NULL if it has no plan, or is stale beside values that are not.';
CALL entrepot.copy_comments('entrepot.sweep_curves', 'entrepot.plan_totals');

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
       CASE WHEN NOT r.holds THEN 'no plan: its newest run ended as ' || r.latest_status
            WHEN r.refused_run_id IS NOT NULL THEN 'stale: made from input that --max-change refused'
            WHEN r.is_stale THEN 'stale: made from older input'
            WHEN b.is_stale THEN 'the base is stale'
            WHEN NOT d.is_proven AND abs(d.cost_change) > 1e-9 * b.total_cost THEN 'cannot be told from the base'
       END AS note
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
COMMENT ON COLUMN entrepot.scenario_summary.cost_change IS
    'Cost less the base''s cost, in money a year. NULL if either is stale, or the scenario has no plan any more.';
COMMENT ON COLUMN entrepot.scenario_summary.is_stale IS 'Whether the plan was made from older or refused input: see stale_runs.';
COMMENT ON COLUMN entrepot.scenario_summary.latest_status IS 'Status of the scenario''s newest run, with a plan or not.';
COMMENT ON COLUMN entrepot.scenario_summary.is_proven IS
    'Whether the gaps of the two plans are narrow enough to tell which is cheaper.';
COMMENT ON COLUMN entrepot.scenario_summary.note IS 'Why cost_change is blank or must not be relied on, in words.';
CALL entrepot.copy_comments('entrepot.scenario_summary', 'entrepot.plan_totals');

CREATE OR REPLACE VIEW entrepot.compare_costs AS
SELECT a.run_id AS from_run, b.run_id AS to_run, c.*, s.is_stale
FROM entrepot.runs a, entrepot.runs b,
LATERAL (SELECT coalesce(a.network = b.network AND a.scenario <> b.scenario
                         AND a.base_fingerprint <> b.base_fingerprint, false) AS is_stale) s,
LATERAL (
    SELECT component, x.cost_per_year AS from_cost, y.cost_per_year AS to_cost,
           CASE WHEN NOT s.is_stale THEN coalesce(y.cost_per_year, 0) - coalesce(x.cost_per_year, 0) END AS cost_change
    FROM (SELECT * FROM entrepot.plan_costs WHERE run_id = a.run_id) x
    FULL JOIN (SELECT * FROM entrepot.plan_costs WHERE run_id = b.run_id) y USING (component)) c
WHERE a.status IN ('optimal', 'feasible') AND b.status IN ('optimal', 'feasible');
COMMENT ON COLUMN entrepot.compare_costs.is_stale IS
    'Whether they are two scenarios of a network whose input changed between them. cost_change is then NULL.';

CREATE TABLE entrepot.plan_service (
    run_id bigint NOT NULL,
    alternative text NOT NULL,
    within_days double precision NOT NULL,
    alternative_share double precision NOT NULL,
    plan_share double precision NOT NULL,
    PRIMARY KEY (run_id, alternative, within_days),
    FOREIGN KEY (run_id, alternative) REFERENCES entrepot.alternatives ON DELETE CASCADE
);
COMMENT ON TABLE entrepot.plan_service IS 'How soon a plan delivers, beside each of its alternatives.';
COMMENT ON COLUMN entrepot.plan_service.within_days IS 'Whole days. There is a row wherever either share grows.';
COMMENT ON COLUMN entrepot.plan_service.alternative_share IS
    'Share of all demanded units that the alternative delivers within those days; 0.01 is 1%.';
COMMENT ON COLUMN entrepot.plan_service.plan_share IS 'The same share for the plan.';
CALL entrepot.copy_comments('entrepot.plan_service', 'entrepot.alternatives');

CREATE VIEW entrepot.current_service AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_service p USING (run_id);
COMMENT ON VIEW entrepot.current_service IS 'plan_service of each current plan.';
CALL entrepot.copy_comments('entrepot.current_service', 'entrepot.plan_service');
