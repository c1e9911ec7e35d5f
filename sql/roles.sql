-- The three roles and their rights. entrepot init runs this after the migrations, every time, so it covers every table
-- and view. Roles are made only if the user may make them; those that exist get their rights either way.
DO $$
DECLARE
    input_tables CONSTANT name[] := '{sites, items, demand, sources, bom, rates, lanes, stocking, settings, orders,
                                      baseline, scenario_changes, site_sizes, site_groups, coverage, periods,
                                      period_demand}';
    role_name text;
    relation record;
    rights text;
BEGIN
    FOREACH role_name IN ARRAY '{entrepot_reader, entrepot_editor, entrepot_runner}'::text[] LOOP
        IF to_regrole(role_name) IS NULL THEN
            BEGIN
                EXECUTE format('CREATE ROLE %I NOLOGIN', role_name);
            EXCEPTION
                WHEN insufficient_privilege THEN CONTINUE;
                WHEN duplicate_object OR unique_violation THEN NULL;  -- init in another database came first
            END;
        END IF;
        EXECUTE format('GRANT USAGE ON SCHEMA entrepot TO %I', role_name);
        FOR relation IN
            SELECT oid::regclass AS id, relname AS name, relkind AS kind
            FROM pg_class
            WHERE relnamespace = 'entrepot'::regnamespace AND relkind IN ('r', 'v') AND pg_has_role(relowner, 'USAGE')
        LOOP
            rights := CASE
                WHEN role_name = 'entrepot_reader' OR relation.kind = 'v' OR relation.name = 'schema_migrations'
                    THEN 'SELECT'
                WHEN relation.name IN ('validation_problems', 'import_problems') THEN 'SELECT, INSERT, DELETE'
                WHEN relation.name = ANY (input_tables)
                    THEN CASE role_name WHEN 'entrepot_editor' THEN 'SELECT, INSERT, UPDATE, DELETE' ELSE 'SELECT' END
                WHEN role_name = 'entrepot_editor' THEN 'SELECT'
                WHEN relation.name = 'runs' THEN 'SELECT, INSERT, UPDATE, DELETE'
                -- A published plan cannot be edited. It goes only with its run.
                WHEN relation.name ~ '^(plan_|run_|stress_(cases|results|unserved))' THEN 'SELECT, INSERT'
                ELSE 'SELECT, INSERT, DELETE'
            END;
            EXECUTE format('GRANT %s ON %s TO %I', rights, relation.id, role_name);
        END LOOP;
    END LOOP;
END
$$;
