-- Sweeps, and the batches that run many scenarios. A sweep keeps its scenarios apart from scenario_changes, which
-- belongs to the planner: an import replaces it, and under --source-schema it is not ours to write.

CREATE TABLE entrepot.sweeps (
    sweep_id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    network text NOT NULL,
    sweep text NOT NULL,
    parameter text NOT NULL,
    after_run_id bigint NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now()
);
COMMENT ON TABLE entrepot.sweeps IS 'Each sweep over a range of one value.';
COMMENT ON COLUMN entrepot.sweeps.sweep_id IS 'Number of the sweep.';
COMMENT ON COLUMN entrepot.sweeps.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.sweeps.sweep IS 'Name of the sweep. The newest of a name gives the curve.';
COMMENT ON COLUMN entrepot.sweeps.parameter IS 'What is varied, in words.';
COMMENT ON COLUMN entrepot.sweeps.after_run_id IS 'Only runs with a higher number belong to this sweep.';
COMMENT ON COLUMN entrepot.sweeps.created_at IS 'When the sweep was made.';

CREATE TABLE entrepot.sweep_points (
    network text NOT NULL,
    scenario text NOT NULL,
    sweep_id bigint NOT NULL REFERENCES entrepot.sweeps ON DELETE CASCADE,
    value double precision NOT NULL,
    PRIMARY KEY (network, scenario)
);
COMMENT ON TABLE entrepot.sweep_points IS 'The scenario that a sweep made for each value.';
COMMENT ON COLUMN entrepot.sweep_points.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.sweep_points.scenario IS 'Name of the scenario, such as warehouses=3.';
COMMENT ON COLUMN entrepot.sweep_points.sweep_id IS 'Number of the sweep.';
COMMENT ON COLUMN entrepot.sweep_points.value IS 'The value tried, in the unit of the sweep''s parameter.';

CREATE TABLE entrepot.sweep_changes (
    network text NOT NULL,
    scenario text NOT NULL,
    step integer NOT NULL,
    table_name text NOT NULL,
    filter text,
    column_name text NOT NULL,
    operation text NOT NULL,
    value text,
    PRIMARY KEY (network, scenario, step),
    FOREIGN KEY (network, scenario) REFERENCES entrepot.sweep_points ON DELETE CASCADE
);
COMMENT ON TABLE entrepot.sweep_changes IS 'The changes of the scenarios that sweeps made, as in scenario_changes.';
COMMENT ON COLUMN entrepot.sweep_changes.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.sweep_changes.scenario IS 'Name of the scenario.';
COMMENT ON COLUMN entrepot.sweep_changes.step IS 'Changes apply in the order of this number.';
COMMENT ON COLUMN entrepot.sweep_changes.table_name IS 'Table to change.';
COMMENT ON COLUMN entrepot.sweep_changes.filter IS 'Rows to change. NULL: all rows.';
COMMENT ON COLUMN entrepot.sweep_changes.column_name IS 'Column to change.';
COMMENT ON COLUMN entrepot.sweep_changes.operation IS 'set, multiply or add.';
COMMENT ON COLUMN entrepot.sweep_changes.value IS 'New value, factor or amount.';

CREATE VIEW entrepot.plan_totals AS
SELECT r.run_id, s.open_warehouses, s.open_plants,
       (SELECT coalesce(sum(average_stock_value), 0) FROM entrepot.plan_stock WHERE run_id = r.run_id)
           AS average_stock_value
FROM entrepot.runs r, LATERAL (
    SELECT count(*) FILTER (WHERE kind = 'warehouse')::integer AS open_warehouses,
           count(*) FILTER (WHERE kind = 'plant')::integer AS open_plants
    FROM entrepot.plan_sites
    WHERE run_id = r.run_id AND is_open) s
WHERE r.status IN ('optimal', 'feasible');
COMMENT ON VIEW entrepot.plan_totals IS 'A few totals of each plan.';
COMMENT ON COLUMN entrepot.plan_totals.open_warehouses IS 'Number of open warehouses.';
COMMENT ON COLUMN entrepot.plan_totals.open_plants IS 'Number of open plants.';
COMMENT ON COLUMN entrepot.plan_totals.average_stock_value IS 'Value of the average stock at all warehouses, in money.';
CALL entrepot.copy_comments('entrepot.plan_totals', 'entrepot.runs');

CREATE VIEW entrepot.sweep_curves AS
SELECT s.network, s.sweep, s.parameter, p.value, p.scenario, r.run_id, r.status,
       CASE WHEN t.run_id IS NOT NULL THEN r.total_cost END AS total_cost, r.lower_bound, r.gap,
       t.open_warehouses, t.open_plants, t.average_stock_value
FROM (SELECT DISTINCT ON (network, sweep) * FROM entrepot.sweeps ORDER BY network, sweep, sweep_id DESC) s
JOIN entrepot.sweep_points p USING (sweep_id)
LEFT JOIN LATERAL (
    SELECT * FROM entrepot.runs
    WHERE (network, scenario) = (p.network, p.scenario) AND (run_id > s.after_run_id OR confirmed_at > s.created_at)
    ORDER BY status IN ('running', 'failed', 'no_plan'), run_id DESC
    LIMIT 1) r ON true
LEFT JOIN LATERAL (SELECT * FROM entrepot.plan_totals WHERE run_id = r.run_id LIMIT 1) t ON true;
COMMENT ON VIEW entrepot.sweep_curves IS
    'Each value of the newest sweep of each name, with the latest result for it. NULL: there is none yet.';
CALL entrepot.copy_comments('entrepot.sweep_curves', 'entrepot.sweeps');
CALL entrepot.copy_comments('entrepot.sweep_curves', 'entrepot.sweep_points');
CALL entrepot.copy_comments('entrepot.sweep_curves', 'entrepot.plan_totals');

CREATE VIEW entrepot.scenario_summary AS
SELECT r.network, r.scenario, r.run_id, b.run_id AS base_run_id, s.sweep, r.finished_at, r.total_cost, r.gap,
       r.total_cost - b.total_cost AS cost_change,
       (r.total_cost - b.total_cost) / nullif(b.total_cost, 0) AS cost_change_share,
       t.open_warehouses, t.open_plants, t.average_stock_value
FROM entrepot.current_runs r
JOIN entrepot.plan_totals t USING (run_id)
LEFT JOIN entrepot.current_runs b ON (b.network, b.scenario) = (r.network, 'base')
LEFT JOIN entrepot.sweep_points p ON (p.network, p.scenario) = (r.network, r.scenario)
LEFT JOIN entrepot.sweeps s USING (sweep_id);
COMMENT ON VIEW entrepot.scenario_summary IS 'The current plan of each scenario, against the current plan of the base.';
COMMENT ON COLUMN entrepot.scenario_summary.base_run_id IS 'Number of the base''s current run. NULL if it has none.';
COMMENT ON COLUMN entrepot.scenario_summary.sweep IS 'Name of the sweep that made the scenario, if one did.';
COMMENT ON COLUMN entrepot.scenario_summary.cost_change IS 'Cost less the base''s cost, in money a year.';
COMMENT ON COLUMN entrepot.scenario_summary.cost_change_share IS
    'That change as a share of the base''s cost; 0.01 is 1%.';
CALL entrepot.copy_comments('entrepot.scenario_summary', 'entrepot.plan_totals');

CREATE TABLE entrepot.batches (
    batch_id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    flags text[] NOT NULL,
    created_at timestamptz NOT NULL DEFAULT now()
);
COMMENT ON TABLE entrepot.batches IS
    'Each set of scenarios that was run together. A new batch removes those that are over 90 days old.';
COMMENT ON COLUMN entrepot.batches.batch_id IS 'Number of the batch.';
COMMENT ON COLUMN entrepot.batches.flags IS 'The flags of entrepot run that every task uses, word by word.';
COMMENT ON COLUMN entrepot.batches.created_at IS 'When the batch was made.';

CREATE TABLE entrepot.batch_tasks (
    batch_id bigint NOT NULL REFERENCES entrepot.batches ON DELETE CASCADE,
    task integer NOT NULL,
    network text NOT NULL,
    scenario text NOT NULL,
    PRIMARY KEY (batch_id, task)
);
COMMENT ON TABLE entrepot.batch_tasks IS 'The scenarios of each batch.';
COMMENT ON COLUMN entrepot.batch_tasks.batch_id IS 'Number of the batch.';
COMMENT ON COLUMN entrepot.batch_tasks.task IS 'Number of the task, from 1; also its index in a Slurm job array.';
COMMENT ON COLUMN entrepot.batch_tasks.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.batch_tasks.scenario IS 'Name of the scenario.';

CREATE TABLE entrepot.batch_attempts (
    batch_id bigint NOT NULL,
    task integer NOT NULL,
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    PRIMARY KEY (batch_id, task, run_id),
    FOREIGN KEY (batch_id, task) REFERENCES entrepot.batch_tasks ON DELETE CASCADE
);
CREATE INDEX batch_attempts_by_run ON entrepot.batch_attempts (run_id);
COMMENT ON TABLE entrepot.batch_attempts IS 'The runs that each task has started.';
COMMENT ON COLUMN entrepot.batch_attempts.batch_id IS 'Number of the batch.';
COMMENT ON COLUMN entrepot.batch_attempts.task IS 'Number of the task.';
COMMENT ON COLUMN entrepot.batch_attempts.run_id IS 'Number of the run.';

CREATE VIEW entrepot.batch_results AS
SELECT t.*, r.run_id, r.status, coalesce(r.status NOT IN ('running', 'failed'), false) AS is_done,
       coalesce(r.attempts, 0) AS attempts, r.total_cost, r.gap, r.host, r.message
FROM entrepot.batch_tasks t
LEFT JOIN LATERAL (
    SELECT runs.*, count(*) OVER ()::integer AS attempts
    FROM entrepot.batch_attempts a JOIN entrepot.runs USING (run_id)
    WHERE (a.batch_id, a.task) = (t.batch_id, t.task)
    ORDER BY status IN ('running', 'failed'), run_id DESC
    LIMIT 1) r ON true;
COMMENT ON VIEW entrepot.batch_results IS 'Each task of each batch, with its result, else its latest attempt.';
COMMENT ON COLUMN entrepot.batch_results.is_done IS 'Whether the task has its result, and so is never run again.';
COMMENT ON COLUMN entrepot.batch_results.attempts IS 'Number of runs that the task has started.';
CALL entrepot.copy_comments('entrepot.batch_results', 'entrepot.batch_tasks');
