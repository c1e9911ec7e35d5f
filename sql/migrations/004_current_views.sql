-- The newest published plan of each network and scenario. Newest means the highest run_id, so a run that started
-- earlier cannot displace a later one, whichever commits last.

CREATE VIEW entrepot.current_runs AS
SELECT DISTINCT ON (network, scenario) *
FROM entrepot.runs
WHERE status IN ('optimal', 'feasible')
ORDER BY network, scenario, run_id DESC;
COMMENT ON VIEW entrepot.current_runs IS 'The run of each current plan.';

CREATE VIEW entrepot.current_sites AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_sites p USING (run_id);
COMMENT ON VIEW entrepot.current_sites IS 'plan_sites of each current plan.';

CREATE VIEW entrepot.current_flows AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_flows p USING (run_id);
COMMENT ON VIEW entrepot.current_flows IS 'plan_flows of each current plan.';

CREATE VIEW entrepot.current_inventory AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_inventory p USING (run_id);
COMMENT ON VIEW entrepot.current_inventory IS 'plan_inventory of each current plan.';

CREATE VIEW entrepot.current_costs AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_costs p USING (run_id);
COMMENT ON VIEW entrepot.current_costs IS 'plan_costs of each current plan.';

CREATE VIEW entrepot.latest_problems AS
SELECT r.network, r.scenario, p.*
FROM (
    SELECT DISTINCT ON (network, scenario) network, scenario, run_id
    FROM entrepot.runs
    WHERE status <> 'running'
    ORDER BY network ASC, scenario ASC, greatest(started_at, confirmed_at) DESC, run_id DESC
) r
JOIN entrepot.run_problems p USING (run_id);
COMMENT ON VIEW entrepot.latest_problems IS
    'run_problems of the latest run of each network and scenario, with or without a plan, to finish or be confirmed.';

-- Gives a view's columns the comments of the columns of the same name in a table, and then in runs.
CREATE PROCEDURE entrepot.copy_comments(to_view regclass, from_table regclass)
LANGUAGE plpgsql AS $$
DECLARE
    found_column record;
BEGIN
    FOR found_column IN
        SELECT DISTINCT ON (v.attname) v.attname, col_description(t.attrelid, t.attnum) AS comment
        FROM pg_attribute v
        JOIN pg_attribute t ON t.attname = v.attname AND t.attrelid IN (from_table, 'entrepot.runs'::regclass)
        WHERE v.attrelid = to_view AND col_description(v.attrelid, v.attnum) IS NULL
        ORDER BY v.attname, t.attrelid <> from_table
    LOOP
        EXECUTE format('COMMENT ON COLUMN %s.%I IS %L', to_view, found_column.attname, found_column.comment);
    END LOOP;
END
$$;
REVOKE ALL ON PROCEDURE entrepot.copy_comments FROM public;
COMMENT ON PROCEDURE entrepot.copy_comments IS 'For migrations: copies column comments from a table to a view.';

CALL entrepot.copy_comments('entrepot.current_runs', 'entrepot.runs');
CALL entrepot.copy_comments('entrepot.current_sites', 'entrepot.plan_sites');
CALL entrepot.copy_comments('entrepot.current_flows', 'entrepot.plan_flows');
CALL entrepot.copy_comments('entrepot.current_inventory', 'entrepot.plan_inventory');
CALL entrepot.copy_comments('entrepot.current_costs', 'entrepot.plan_costs');
CALL entrepot.copy_comments('entrepot.latest_problems', 'entrepot.run_problems');
