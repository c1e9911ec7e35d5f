SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA entrepot;
CREATE PROCEDURE entrepot.copy_comments(IN to_view regclass, IN from_table regclass)
    LANGUAGE plpgsql
    AS $$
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
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE entrepot.alternative_costs (
    run_id bigint NOT NULL,
    alternative text NOT NULL,
    component text NOT NULL,
    cost_per_year double precision NOT NULL
);
CREATE TABLE entrepot.alternative_sites (
    run_id bigint NOT NULL,
    alternative text NOT NULL,
    site text NOT NULL,
    kind text NOT NULL,
    is_assumed boolean NOT NULL
);
CREATE TABLE entrepot.alternative_violations (
    run_id bigint NOT NULL,
    alternative text NOT NULL,
    rule text NOT NULL,
    subject text NOT NULL,
    message text NOT NULL
);
CREATE TABLE entrepot.alternatives (
    run_id bigint NOT NULL,
    alternative text NOT NULL,
    total_cost double precision,
    note text,
    CONSTRAINT alternatives_alternative_check CHECK ((alternative = ANY (ARRAY['baseline'::text, 'sequential'::text])))
);
CREATE TABLE entrepot.baseline (
    network text NOT NULL,
    site text NOT NULL,
    customer text,
    product text,
    mode text,
    CONSTRAINT baseline_network_check CHECK ((network <> ''::text))
);
CREATE TABLE entrepot.batch_attempts (
    batch_id bigint NOT NULL,
    task integer NOT NULL,
    run_id bigint NOT NULL
);
CREATE TABLE entrepot.batch_tasks (
    batch_id bigint NOT NULL,
    task integer NOT NULL,
    network text NOT NULL,
    scenario text NOT NULL
);
CREATE TABLE entrepot.runs (
    run_id bigint NOT NULL,
    network text NOT NULL,
    scenario text DEFAULT 'base'::text NOT NULL,
    status text DEFAULT 'running'::text NOT NULL,
    total_cost double precision,
    lower_bound double precision,
    gap double precision,
    started_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    finished_at timestamp with time zone,
    solve_seconds double precision,
    message text,
    stage text,
    confirmed_at timestamp with time zone,
    input_fingerprint text,
    version text,
    flags text,
    source_schema text,
    target_gap double precision,
    time_limit_seconds double precision,
    method text,
    keep_margin double precision,
    start_run_id bigint,
    kept_plan boolean DEFAULT false NOT NULL,
    host text,
    process_id integer,
    run_by text DEFAULT SESSION_USER NOT NULL,
    CONSTRAINT runs_bound_is_below_cost CHECK ((lower_bound <= total_cost)),
    CONSTRAINT runs_finish_unless_running CHECK (((status = 'running'::text) = (finished_at IS NULL))),
    CONSTRAINT runs_gap_check CHECK (((gap >= (0)::double precision) AND (gap <= (1)::double precision))),
    CONSTRAINT runs_status_check CHECK ((status = ANY (ARRAY['running'::text, 'optimal'::text, 'feasible'::text, 'invalid'::text, 'infeasible'::text, 'no_plan'::text, 'failed'::text])))
);
CREATE VIEW entrepot.batch_results AS
 SELECT t.batch_id,
    t.task,
    t.network,
    t.scenario,
    r.run_id,
    r.status,
    COALESCE((r.status <> ALL (ARRAY['running'::text, 'failed'::text])), false) AS is_done,
    COALESCE(r.attempts, 0) AS attempts,
    r.total_cost,
    r.gap,
    r.host,
    r.message
   FROM (entrepot.batch_tasks t
     LEFT JOIN LATERAL ( SELECT runs.run_id,
            runs.network,
            runs.scenario,
            runs.status,
            runs.total_cost,
            runs.lower_bound,
            runs.gap,
            runs.started_at,
            runs.finished_at,
            runs.solve_seconds,
            runs.message,
            runs.stage,
            runs.confirmed_at,
            runs.input_fingerprint,
            runs.version,
            runs.flags,
            runs.source_schema,
            runs.target_gap,
            runs.time_limit_seconds,
            runs.method,
            runs.keep_margin,
            runs.start_run_id,
            runs.kept_plan,
            runs.host,
            runs.process_id,
            runs.run_by,
            (count(*) OVER ())::integer AS attempts
           FROM (entrepot.batch_attempts a
             JOIN entrepot.runs USING (run_id))
          WHERE ((a.batch_id = t.batch_id) AND (a.task = t.task))
          ORDER BY (runs.status = ANY (ARRAY['running'::text, 'failed'::text])), runs.run_id DESC
         LIMIT 1) r ON (true));
CREATE TABLE entrepot.batches (
    batch_id bigint NOT NULL,
    flags text[] NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE entrepot.batches ALTER COLUMN batch_id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME entrepot.batches_batch_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE entrepot.bom (
    network text NOT NULL,
    product text NOT NULL,
    material text NOT NULL,
    quantity double precision,
    CONSTRAINT bom_network_check CHECK ((network <> ''::text)),
    CONSTRAINT bom_quantity_check CHECK (((quantity >= (0)::double precision) AND (quantity <= ('1000000000000000'::numeric)::double precision)))
);
CREATE TABLE entrepot.plan_costs (
    run_id bigint NOT NULL,
    component text NOT NULL,
    cost_per_year double precision NOT NULL,
    CONSTRAINT plan_costs_cost_per_year_check CHECK ((cost_per_year >= (0)::double precision))
);
CREATE VIEW entrepot.compare_costs AS
 SELECT a.run_id AS from_run,
    b.run_id AS to_run,
    c.component,
    c.from_cost,
    c.to_cost,
    c.cost_change
   FROM entrepot.runs a,
    entrepot.runs b,
    LATERAL ( SELECT component,
            x.cost_per_year AS from_cost,
            y.cost_per_year AS to_cost,
            (COALESCE(y.cost_per_year, (0)::double precision) - COALESCE(x.cost_per_year, (0)::double precision)) AS cost_change
           FROM (( SELECT plan_costs.run_id,
                    plan_costs.component,
                    plan_costs.cost_per_year
                   FROM entrepot.plan_costs
                  WHERE (plan_costs.run_id = a.run_id)) x
             FULL JOIN ( SELECT plan_costs.run_id,
                    plan_costs.component,
                    plan_costs.cost_per_year
                   FROM entrepot.plan_costs
                  WHERE (plan_costs.run_id = b.run_id)) y USING (component))) c
  WHERE ((a.status = ANY (ARRAY['optimal'::text, 'feasible'::text])) AND (b.status = ANY (ARRAY['optimal'::text, 'feasible'::text])));
CREATE TABLE entrepot.plan_cost_to_serve (
    run_id bigint NOT NULL,
    customer text NOT NULL,
    product text NOT NULL,
    warehouse text NOT NULL,
    mode text NOT NULL,
    transit_days double precision NOT NULL,
    baseline_warehouse text,
    units_per_year double precision NOT NULL,
    cost_per_year double precision NOT NULL,
    site_fixed double precision NOT NULL,
    purchasing double precision NOT NULL,
    production double precision NOT NULL,
    handling double precision NOT NULL,
    transport double precision NOT NULL,
    lane_fixed double precision NOT NULL,
    in_transit_stock double precision NOT NULL,
    ordering double precision NOT NULL,
    cycle_stock double precision NOT NULL,
    safety_stock double precision NOT NULL,
    stocking_fixed double precision NOT NULL
);
CREATE VIEW entrepot.compare_customers AS
 SELECT a.run_id AS from_run,
    b.run_id AS to_run,
    c.customer,
    c.product,
    c.change,
    c.from_warehouse,
    c.to_warehouse,
    c.units_per_year,
    c.from_transit_days,
    c.to_transit_days
   FROM entrepot.runs a,
    entrepot.runs b,
    LATERAL ( SELECT customer,
            product,
                CASE
                    WHEN (x.warehouse IS NULL) THEN 'added'::text
                    WHEN (y.warehouse IS NULL) THEN 'removed'::text
                    ELSE 'moved'::text
                END AS change,
            x.warehouse AS from_warehouse,
            y.warehouse AS to_warehouse,
            COALESCE(y.units_per_year, x.units_per_year) AS units_per_year,
            x.transit_days AS from_transit_days,
            y.transit_days AS to_transit_days
           FROM (( SELECT plan_cost_to_serve.run_id,
                    plan_cost_to_serve.customer,
                    plan_cost_to_serve.product,
                    plan_cost_to_serve.warehouse,
                    plan_cost_to_serve.mode,
                    plan_cost_to_serve.transit_days,
                    plan_cost_to_serve.baseline_warehouse,
                    plan_cost_to_serve.units_per_year,
                    plan_cost_to_serve.cost_per_year,
                    plan_cost_to_serve.site_fixed,
                    plan_cost_to_serve.purchasing,
                    plan_cost_to_serve.production,
                    plan_cost_to_serve.handling,
                    plan_cost_to_serve.transport,
                    plan_cost_to_serve.lane_fixed,
                    plan_cost_to_serve.in_transit_stock,
                    plan_cost_to_serve.ordering,
                    plan_cost_to_serve.cycle_stock,
                    plan_cost_to_serve.safety_stock,
                    plan_cost_to_serve.stocking_fixed
                   FROM entrepot.plan_cost_to_serve
                  WHERE (plan_cost_to_serve.run_id = a.run_id)) x
             FULL JOIN ( SELECT plan_cost_to_serve.run_id,
                    plan_cost_to_serve.customer,
                    plan_cost_to_serve.product,
                    plan_cost_to_serve.warehouse,
                    plan_cost_to_serve.mode,
                    plan_cost_to_serve.transit_days,
                    plan_cost_to_serve.baseline_warehouse,
                    plan_cost_to_serve.units_per_year,
                    plan_cost_to_serve.cost_per_year,
                    plan_cost_to_serve.site_fixed,
                    plan_cost_to_serve.purchasing,
                    plan_cost_to_serve.production,
                    plan_cost_to_serve.handling,
                    plan_cost_to_serve.transport,
                    plan_cost_to_serve.lane_fixed,
                    plan_cost_to_serve.in_transit_stock,
                    plan_cost_to_serve.ordering,
                    plan_cost_to_serve.cycle_stock,
                    plan_cost_to_serve.safety_stock,
                    plan_cost_to_serve.stocking_fixed
                   FROM entrepot.plan_cost_to_serve
                  WHERE (plan_cost_to_serve.run_id = b.run_id)) y USING (customer, product))
          WHERE (x.warehouse IS DISTINCT FROM y.warehouse)) c
  WHERE ((a.status = ANY (ARRAY['optimal'::text, 'feasible'::text])) AND (b.status = ANY (ARRAY['optimal'::text, 'feasible'::text])));
CREATE TABLE entrepot.plan_sites (
    run_id bigint NOT NULL,
    site text NOT NULL,
    kind text NOT NULL,
    is_open boolean NOT NULL,
    name text,
    latitude double precision,
    longitude double precision,
    units_per_year double precision,
    CONSTRAINT plan_sites_kind_check CHECK ((kind = ANY (ARRAY['supplier'::text, 'plant'::text, 'warehouse'::text]))),
    CONSTRAINT plan_sites_units_per_year_check CHECK ((units_per_year >= (0)::double precision))
);
CREATE VIEW entrepot.compare_sites AS
 SELECT a.run_id AS from_run,
    b.run_id AS to_run,
    c.site,
    c.kind,
    c.name,
    c.change
   FROM entrepot.runs a,
    entrepot.runs b,
    LATERAL ( SELECT site,
            COALESCE(y.kind, x.kind) AS kind,
            COALESCE(y.name, x.name) AS name,
                CASE
                    WHEN (x.site IS NULL) THEN 'opened'::text
                    ELSE 'closed'::text
                END AS change
           FROM (( SELECT plan_sites.run_id,
                    plan_sites.site,
                    plan_sites.kind,
                    plan_sites.is_open,
                    plan_sites.name,
                    plan_sites.latitude,
                    plan_sites.longitude,
                    plan_sites.units_per_year
                   FROM entrepot.plan_sites
                  WHERE ((plan_sites.run_id = a.run_id) AND plan_sites.is_open)) x
             FULL JOIN ( SELECT plan_sites.run_id,
                    plan_sites.site,
                    plan_sites.kind,
                    plan_sites.is_open,
                    plan_sites.name,
                    plan_sites.latitude,
                    plan_sites.longitude,
                    plan_sites.units_per_year
                   FROM entrepot.plan_sites
                  WHERE ((plan_sites.run_id = b.run_id) AND plan_sites.is_open)) y USING (site))
          WHERE ((x.site IS NULL) OR (y.site IS NULL))) c
  WHERE ((a.status = ANY (ARRAY['optimal'::text, 'feasible'::text])) AND (b.status = ANY (ARRAY['optimal'::text, 'feasible'::text])));
CREATE TABLE entrepot.plan_inventory (
    run_id bigint NOT NULL,
    warehouse text NOT NULL,
    product text NOT NULL,
    abc_class text NOT NULL,
    service_level double precision NOT NULL,
    lead_days double precision NOT NULL,
    order_quantity double precision NOT NULL,
    safety_stock double precision NOT NULL,
    reorder_point double precision NOT NULL,
    mean_per_day double precision,
    std_per_day double precision,
    CONSTRAINT plan_inventory_abc_class_check CHECK ((abc_class = ANY (ARRAY['A'::text, 'B'::text, 'C'::text]))),
    CONSTRAINT plan_inventory_lead_days_check CHECK ((lead_days >= (0)::double precision)),
    CONSTRAINT plan_inventory_order_quantity_check CHECK ((order_quantity >= (0)::double precision)),
    CONSTRAINT plan_inventory_reorder_point_check CHECK ((reorder_point >= (0)::double precision)),
    CONSTRAINT plan_inventory_safety_stock_check CHECK ((safety_stock >= (0)::double precision))
);
CREATE TABLE entrepot.plan_stock (
    run_id bigint NOT NULL,
    warehouse text NOT NULL,
    product text NOT NULL,
    mean_per_day double precision NOT NULL,
    std_per_day double precision NOT NULL,
    orders_per_year double precision,
    days_of_cover double precision NOT NULL,
    average_stock double precision NOT NULL,
    average_stock_value double precision NOT NULL,
    expected_fill_rate double precision NOT NULL,
    cost_per_year double precision NOT NULL
);
CREATE VIEW entrepot.compare_stock AS
 SELECT a.run_id AS from_run,
    b.run_id AS to_run,
    c.warehouse,
    c.product,
    c.change,
    c.from_order_quantity,
    c.to_order_quantity,
    c.from_safety_stock,
    c.to_safety_stock,
    c.from_reorder_point,
    c.to_reorder_point,
    c.from_stock_value,
    c.to_stock_value,
    c.stock_value_change
   FROM entrepot.runs a,
    entrepot.runs b,
    LATERAL ( SELECT warehouse,
            product,
                CASE
                    WHEN (x.product IS NULL) THEN 'added'::text
                    WHEN (y.product IS NULL) THEN 'removed'::text
                    ELSE 'changed'::text
                END AS change,
            x.order_quantity AS from_order_quantity,
            y.order_quantity AS to_order_quantity,
            x.safety_stock AS from_safety_stock,
            y.safety_stock AS to_safety_stock,
            x.reorder_point AS from_reorder_point,
            y.reorder_point AS to_reorder_point,
            x.average_stock_value AS from_stock_value,
            y.average_stock_value AS to_stock_value,
            (COALESCE(y.average_stock_value, (0)::double precision) - COALESCE(x.average_stock_value, (0)::double precision)) AS stock_value_change
           FROM (( SELECT plan_inventory.run_id,
                    plan_inventory.warehouse,
                    plan_inventory.product,
                    plan_inventory.abc_class,
                    plan_inventory.service_level,
                    plan_inventory.lead_days,
                    plan_inventory.order_quantity,
                    plan_inventory.safety_stock,
                    plan_inventory.reorder_point,
                    plan_inventory.mean_per_day,
                    plan_inventory.std_per_day,
                    plan_stock.mean_per_day,
                    plan_stock.std_per_day,
                    plan_stock.orders_per_year,
                    plan_stock.days_of_cover,
                    plan_stock.average_stock,
                    plan_stock.average_stock_value,
                    plan_stock.expected_fill_rate,
                    plan_stock.cost_per_year
                   FROM (entrepot.plan_inventory
                     JOIN entrepot.plan_stock USING (run_id, warehouse, product))
                  WHERE (plan_inventory.run_id = a.run_id)) x(run_id, warehouse, product, abc_class, service_level, lead_days, order_quantity, safety_stock, reorder_point, mean_per_day, std_per_day, mean_per_day_1, std_per_day_1, orders_per_year, days_of_cover, average_stock, average_stock_value, expected_fill_rate, cost_per_year)
             FULL JOIN ( SELECT plan_inventory.run_id,
                    plan_inventory.warehouse,
                    plan_inventory.product,
                    plan_inventory.abc_class,
                    plan_inventory.service_level,
                    plan_inventory.lead_days,
                    plan_inventory.order_quantity,
                    plan_inventory.safety_stock,
                    plan_inventory.reorder_point,
                    plan_inventory.mean_per_day,
                    plan_inventory.std_per_day,
                    plan_stock.mean_per_day,
                    plan_stock.std_per_day,
                    plan_stock.orders_per_year,
                    plan_stock.days_of_cover,
                    plan_stock.average_stock,
                    plan_stock.average_stock_value,
                    plan_stock.expected_fill_rate,
                    plan_stock.cost_per_year
                   FROM (entrepot.plan_inventory
                     JOIN entrepot.plan_stock USING (run_id, warehouse, product))
                  WHERE (plan_inventory.run_id = b.run_id)) y(run_id, warehouse, product, abc_class, service_level, lead_days, order_quantity, safety_stock, reorder_point, mean_per_day, std_per_day, mean_per_day_1, std_per_day_1, orders_per_year, days_of_cover, average_stock, average_stock_value, expected_fill_rate, cost_per_year) USING (warehouse, product))
          WHERE ((x.product IS NULL) OR (y.product IS NULL) OR (abs((y.order_quantity - x.order_quantity)) > ((0.000001)::double precision * x.order_quantity)) OR (abs((y.safety_stock - x.safety_stock)) > ((0.000001)::double precision * x.safety_stock)) OR (abs((y.reorder_point - x.reorder_point)) > ((0.000001)::double precision * x.reorder_point)) OR (abs((y.average_stock_value - x.average_stock_value)) > ((0.000001)::double precision * x.average_stock_value)))) c
  WHERE ((a.status = ANY (ARRAY['optimal'::text, 'feasible'::text])) AND (b.status = ANY (ARRAY['optimal'::text, 'feasible'::text])));
CREATE VIEW entrepot.current_runs AS
 SELECT DISTINCT ON (runs.network, runs.scenario) runs.run_id,
    runs.network,
    runs.scenario,
    runs.status,
    runs.total_cost,
    runs.lower_bound,
    runs.gap,
    runs.started_at,
    runs.finished_at,
    runs.solve_seconds,
    runs.message,
    runs.stage,
    runs.confirmed_at,
    runs.input_fingerprint,
    runs.version,
    runs.flags,
    runs.source_schema,
    runs.target_gap,
    runs.time_limit_seconds,
    runs.method,
    runs.keep_margin,
    runs.start_run_id,
    runs.kept_plan,
    runs.host,
    runs.process_id,
    runs.run_by
   FROM entrepot.runs
  WHERE (runs.status = ANY (ARRAY['optimal'::text, 'feasible'::text]))
  ORDER BY runs.network, runs.scenario, runs.run_id DESC;
CREATE TABLE entrepot.plan_capacity_use (
    run_id bigint NOT NULL,
    limit_kind text NOT NULL,
    subject text NOT NULL,
    site text,
    destination text,
    mode text,
    item text,
    used double precision NOT NULL,
    capacity double precision NOT NULL,
    unit text NOT NULL,
    use_share double precision GENERATED ALWAYS AS ((used / NULLIF(capacity, (0)::double precision))) STORED,
    is_binding boolean NOT NULL,
    CONSTRAINT plan_capacity_use_limit_kind_check CHECK ((limit_kind = ANY (ARRAY['site'::text, 'storage'::text, 'source'::text, 'lane'::text, 'site_count'::text])))
);
CREATE VIEW entrepot.current_capacity_use AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.limit_kind,
    p.subject,
    p.site,
    p.destination,
    p.mode,
    p.item,
    p.used,
    p.capacity,
    p.unit,
    p.use_share,
    p.is_binding
   FROM (entrepot.current_runs r
     JOIN entrepot.plan_capacity_use p USING (run_id));
CREATE VIEW entrepot.plan_component_savings AS
 SELECT a.run_id,
    a.alternative,
    a.component,
    a.cost_per_year AS alternative_cost,
    p.cost_per_year AS plan_cost,
    (a.cost_per_year - p.cost_per_year) AS saving_per_year
   FROM (entrepot.alternative_costs a
     JOIN entrepot.plan_costs p USING (run_id, component));
CREATE VIEW entrepot.current_component_savings AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.alternative,
    p.component,
    p.alternative_cost,
    p.plan_cost,
    p.saving_per_year
   FROM (entrepot.current_runs r
     JOIN entrepot.plan_component_savings p USING (run_id));
CREATE VIEW entrepot.current_cost_to_serve AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.customer,
    p.product,
    p.warehouse,
    p.mode,
    p.transit_days,
    p.baseline_warehouse,
    p.units_per_year,
    p.cost_per_year,
    p.site_fixed,
    p.purchasing,
    p.production,
    p.handling,
    p.transport,
    p.lane_fixed,
    p.in_transit_stock,
    p.ordering,
    p.cycle_stock,
    p.safety_stock,
    p.stocking_fixed,
    (p.cost_per_year / p.units_per_year) AS cost_per_unit
   FROM (entrepot.current_runs r
     JOIN entrepot.plan_cost_to_serve p USING (run_id));
CREATE VIEW entrepot.current_costs AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.component,
    p.cost_per_year
   FROM (entrepot.current_runs r
     JOIN entrepot.plan_costs p USING (run_id));
CREATE VIEW entrepot.plan_delivery_times AS
 SELECT r.run_id,
    d.within_days,
    d.demands,
    d.units_per_year,
    d.share,
    d.cumulative_share
   FROM entrepot.runs r,
    LATERAL ( SELECT ceil(GREATEST((plan_cost_to_serve.transit_days - (0.000000001)::double precision), (0)::double precision)) AS within_days,
            count(*) AS demands,
            sum(plan_cost_to_serve.units_per_year) AS units_per_year,
            (sum(plan_cost_to_serve.units_per_year) / sum(sum(plan_cost_to_serve.units_per_year)) OVER ()) AS share,
            (sum(sum(plan_cost_to_serve.units_per_year)) OVER (ORDER BY (ceil(GREATEST((plan_cost_to_serve.transit_days - (0.000000001)::double precision), (0)::double precision)))) / sum(sum(plan_cost_to_serve.units_per_year)) OVER ()) AS cumulative_share
           FROM entrepot.plan_cost_to_serve
          WHERE (plan_cost_to_serve.run_id = r.run_id)
          GROUP BY (ceil(GREATEST((plan_cost_to_serve.transit_days - (0.000000001)::double precision), (0)::double precision)))) d;
CREATE VIEW entrepot.current_delivery_times AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.within_days,
    p.demands,
    p.units_per_year,
    p.share,
    p.cumulative_share
   FROM (entrepot.current_runs r
     JOIN entrepot.plan_delivery_times p USING (run_id));
CREATE TABLE entrepot.plan_flows (
    run_id bigint NOT NULL,
    origin text NOT NULL,
    destination text NOT NULL,
    mode text NOT NULL,
    item text NOT NULL,
    units_per_year double precision NOT NULL,
    leg text,
    tonnes_per_year double precision,
    transit_days double precision,
    transport_cost_per_year double precision,
    CONSTRAINT plan_flows_leg_check CHECK ((leg = ANY (ARRAY['supply'::text, 'inbound'::text, 'outbound'::text]))),
    CONSTRAINT plan_flows_units_per_year_check CHECK ((units_per_year > (0)::double precision))
);
CREATE VIEW entrepot.current_flows AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.origin,
    p.destination,
    p.mode,
    p.item,
    p.units_per_year,
    p.leg,
    p.tonnes_per_year,
    p.transit_days,
    p.transport_cost_per_year
   FROM (entrepot.current_runs r
     JOIN entrepot.plan_flows p USING (run_id));
CREATE VIEW entrepot.current_inventory AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.warehouse,
    p.product,
    p.abc_class,
    p.service_level,
    p.lead_days,
    p.order_quantity,
    p.safety_stock,
    p.reorder_point,
    p.mean_per_day,
    p.std_per_day
   FROM (entrepot.current_runs r
     JOIN entrepot.plan_inventory p USING (run_id));
CREATE VIEW entrepot.plan_savings AS
 SELECT r.run_id,
    r.network,
    r.scenario,
    a.alternative,
    a.total_cost AS alternative_cost,
    r.total_cost AS plan_cost,
    s.saving_per_year,
    (s.saving_per_year / NULLIF(a.total_cost, (0)::double precision)) AS saving_share,
    ( SELECT (count(*))::integer AS count
           FROM entrepot.alternative_violations v
          WHERE ((v.run_id = a.run_id) AND (v.alternative = a.alternative))) AS rules_broken,
    a.note
   FROM (entrepot.runs r
     JOIN entrepot.alternatives a USING (run_id)),
    LATERAL ( SELECT
                CASE
                    WHEN (abs((a.total_cost - r.total_cost)) <= ((0.000000001)::double precision * r.total_cost)) THEN (0)::double precision
                    ELSE (a.total_cost - r.total_cost)
                END AS saving_per_year) s;
CREATE VIEW entrepot.current_savings AS
 SELECT s.run_id,
    s.network,
    s.scenario,
    s.alternative,
    s.alternative_cost,
    s.plan_cost,
    s.saving_per_year,
    s.saving_share,
    s.rules_broken,
    s.note
   FROM entrepot.plan_savings s
  WHERE (s.run_id IN ( SELECT current_runs.run_id
           FROM entrepot.current_runs));
CREATE TABLE entrepot.simulation_results (
    run_id bigint NOT NULL,
    warehouse text NOT NULL,
    product text NOT NULL,
    trial text NOT NULL,
    order_cycles double precision NOT NULL,
    promised_service_level double precision NOT NULL,
    service_level double precision,
    service_level_low double precision,
    service_level_high double precision,
    promised_fill_rate double precision NOT NULL,
    fill_rate double precision,
    fill_rate_low double precision,
    fill_rate_high double precision,
    promised_average_stock double precision NOT NULL,
    average_stock double precision NOT NULL,
    average_stock_low double precision NOT NULL,
    average_stock_high double precision NOT NULL,
    reorder_point double precision NOT NULL,
    reorder_point_needed double precision,
    history_share double precision,
    is_shortfall boolean NOT NULL,
    CONSTRAINT simulation_results_trial_check CHECK ((trial = ANY (ARRAY['normal'::text, 'daily'::text, 'history'::text])))
);
CREATE VIEW entrepot.current_simulation AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.warehouse,
    p.product,
    p.trial,
    p.order_cycles,
    p.promised_service_level,
    p.service_level,
    p.service_level_low,
    p.service_level_high,
    p.promised_fill_rate,
    p.fill_rate,
    p.fill_rate_low,
    p.fill_rate_high,
    p.promised_average_stock,
    p.average_stock,
    p.average_stock_low,
    p.average_stock_high,
    p.reorder_point,
    p.reorder_point_needed,
    p.history_share,
    p.is_shortfall
   FROM (entrepot.current_runs r
     JOIN entrepot.simulation_results p USING (run_id));
CREATE VIEW entrepot.plan_site_changes AS
 SELECT a.run_id,
    a.alternative,
    p.site,
    p.kind,
    p.name,
        CASE
            WHEN p.is_open THEN 'opened'::text
            ELSE 'closed'::text
        END AS change
   FROM ((entrepot.alternatives a
     JOIN entrepot.plan_sites p USING (run_id))
     LEFT JOIN ( SELECT alternative_sites.run_id,
            alternative_sites.alternative,
            alternative_sites.site,
            alternative_sites.kind,
            alternative_sites.is_assumed
           FROM entrepot.alternative_sites
          WHERE (NOT alternative_sites.is_assumed)) s USING (run_id, alternative, site))
  WHERE ((a.total_cost IS NOT NULL) AND (p.is_open = (s.site IS NULL)) AND ((a.alternative <> 'baseline'::text) OR (EXISTS ( SELECT
           FROM entrepot.alternative_sites named
          WHERE (((named.run_id = a.run_id) AND (named.alternative = a.alternative) AND (named.kind = p.kind)) AND (NOT named.is_assumed))))));
CREATE VIEW entrepot.current_site_changes AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.alternative,
    p.site,
    p.kind,
    p.name,
    p.change
   FROM (entrepot.current_runs r
     JOIN entrepot.plan_site_changes p USING (run_id));
CREATE VIEW entrepot.current_sites AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.site,
    p.kind,
    p.is_open,
    p.name,
    p.latitude,
    p.longitude,
    p.units_per_year
   FROM (entrepot.current_runs r
     JOIN entrepot.plan_sites p USING (run_id));
CREATE TABLE entrepot.plan_sourcing (
    run_id bigint NOT NULL,
    site text NOT NULL,
    item text NOT NULL,
    activity text NOT NULL,
    units_per_year double precision NOT NULL,
    unit_cost double precision NOT NULL,
    cost_per_year double precision NOT NULL,
    CONSTRAINT plan_sourcing_activity_check CHECK ((activity = ANY (ARRAY['production'::text, 'purchasing'::text])))
);
CREATE VIEW entrepot.current_sourcing AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.site,
    p.item,
    p.activity,
    p.units_per_year,
    p.unit_cost,
    p.cost_per_year
   FROM (entrepot.current_runs r
     JOIN entrepot.plan_sourcing p USING (run_id));
CREATE TABLE entrepot.plan_stock_feeds (
    run_id bigint NOT NULL,
    warehouse text NOT NULL,
    product text NOT NULL,
    origin text NOT NULL,
    mode text NOT NULL,
    units_per_year double precision NOT NULL,
    share double precision NOT NULL,
    lead_days double precision NOT NULL,
    sets_lead_time boolean NOT NULL
);
CREATE VIEW entrepot.plan_stock_details AS
 SELECT p.run_id,
    p.warehouse,
    p.product,
    p.mean_per_day,
    p.std_per_day,
    p.orders_per_year,
    p.days_of_cover,
    p.average_stock,
    p.average_stock_value,
    p.expected_fill_rate,
    p.cost_per_year,
    i.abc_class,
    i.service_level,
    i.lead_days,
    i.order_quantity,
    i.safety_stock,
    i.reorder_point,
    ( SELECT string_agg(format('%s by %s (%s%%)'::text, f.origin, f.mode, round(((100)::double precision * f.share))), ', '::text ORDER BY f.share DESC, f.origin, f.mode) AS string_agg
           FROM entrepot.plan_stock_feeds f
          WHERE ((f.run_id = p.run_id) AND (f.warehouse = p.warehouse) AND (f.product = p.product))) AS fed_by
   FROM (entrepot.plan_stock p
     JOIN entrepot.plan_inventory i USING (run_id, warehouse, product));
CREATE VIEW entrepot.current_stock AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.warehouse,
    p.product,
    p.mean_per_day,
    p.std_per_day,
    p.orders_per_year,
    p.days_of_cover,
    p.average_stock,
    p.average_stock_value,
    p.expected_fill_rate,
    p.cost_per_year,
    p.abc_class,
    p.service_level,
    p.lead_days,
    p.order_quantity,
    p.safety_stock,
    p.reorder_point,
    p.fed_by
   FROM (entrepot.current_runs r
     JOIN entrepot.plan_stock_details p USING (run_id));
CREATE VIEW entrepot.current_stock_feeds AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.warehouse,
    p.product,
    p.origin,
    p.mode,
    p.units_per_year,
    p.share,
    p.lead_days,
    p.sets_lead_time
   FROM (entrepot.current_runs r
     JOIN entrepot.plan_stock_feeds p USING (run_id));
CREATE TABLE entrepot.plan_transport (
    run_id bigint NOT NULL,
    leg text NOT NULL,
    mode text NOT NULL,
    lanes integer NOT NULL,
    units_per_year double precision NOT NULL,
    tonnes_per_year double precision NOT NULL,
    cost_per_year double precision NOT NULL,
    CONSTRAINT plan_transport_leg_check CHECK ((leg = ANY (ARRAY['supply'::text, 'inbound'::text, 'outbound'::text])))
);
CREATE VIEW entrepot.current_transport AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.leg,
    p.mode,
    p.lanes,
    p.units_per_year,
    p.tonnes_per_year,
    p.cost_per_year
   FROM (entrepot.current_runs r
     JOIN entrepot.plan_transport p USING (run_id));
CREATE VIEW entrepot.current_violations AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.alternative,
    p.rule,
    p.subject,
    p.message
   FROM (entrepot.current_runs r
     JOIN entrepot.alternative_violations p USING (run_id));
CREATE TABLE entrepot.demand (
    network text NOT NULL,
    customer text NOT NULL,
    product text NOT NULL,
    mean_per_day double precision,
    std_per_day double precision,
    CONSTRAINT demand_mean_per_day_check CHECK (((mean_per_day >= (0)::double precision) AND (mean_per_day <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT demand_network_check CHECK ((network <> ''::text)),
    CONSTRAINT demand_std_per_day_check CHECK (((std_per_day >= (0)::double precision) AND (std_per_day <= ('1000000000000000'::numeric)::double precision)))
);
CREATE TABLE entrepot.items (
    network text NOT NULL,
    item text NOT NULL,
    kind text NOT NULL,
    name text,
    unit_value double precision,
    weight_kg double precision,
    volume_m3 double precision,
    capacity_use double precision,
    order_cost double precision,
    abc_class text,
    service_level double precision,
    CONSTRAINT items_abc_class_check CHECK ((upper(abc_class) = ANY (ARRAY['A'::text, 'B'::text, 'C'::text, ''::text]))),
    CONSTRAINT items_capacity_use_check CHECK (((capacity_use >= (0)::double precision) AND (capacity_use <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT items_item_check CHECK ((item <> ''::text)),
    CONSTRAINT items_kind_check CHECK ((lower(kind) = ANY (ARRAY['product'::text, 'material'::text]))),
    CONSTRAINT items_network_check CHECK ((network <> ''::text)),
    CONSTRAINT items_order_cost_check CHECK (((order_cost >= (0)::double precision) AND (order_cost <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT items_service_level_check CHECK (((service_level >= (0.5)::double precision) AND (service_level < (1)::double precision))),
    CONSTRAINT items_unit_value_check CHECK (((unit_value >= (0)::double precision) AND (unit_value <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT items_volume_m3_check CHECK (((volume_m3 >= (0)::double precision) AND (volume_m3 <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT items_weight_kg_check CHECK (((weight_kg >= (0)::double precision) AND (weight_kg <= ('1000000000000000'::numeric)::double precision)))
);
CREATE TABLE entrepot.lanes (
    network text NOT NULL,
    origin text NOT NULL,
    destination text NOT NULL,
    mode text NOT NULL,
    cost_per_unit double precision,
    cost_per_tonne double precision,
    transit_days double precision,
    fixed_cost_per_year double precision,
    capacity_tonnes_per_year double precision,
    CONSTRAINT lanes_capacity_tonnes_per_year_check CHECK ((((capacity_tonnes_per_year >= (0)::double precision) AND (capacity_tonnes_per_year <= ('1000000000000000'::numeric)::double precision)) OR (capacity_tonnes_per_year = 'Infinity'::double precision))),
    CONSTRAINT lanes_cost_per_tonne_check CHECK (((cost_per_tonne >= (0)::double precision) AND (cost_per_tonne <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT lanes_cost_per_unit_check CHECK (((cost_per_unit >= (0)::double precision) AND (cost_per_unit <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT lanes_fixed_cost_per_year_check CHECK (((fixed_cost_per_year >= (0)::double precision) AND (fixed_cost_per_year <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT lanes_mode_check CHECK ((mode <> ''::text)),
    CONSTRAINT lanes_network_check CHECK ((network <> ''::text)),
    CONSTRAINT lanes_transit_days_check CHECK (((transit_days >= (0)::double precision) AND (transit_days <= ('1000000000000000'::numeric)::double precision)))
);
CREATE TABLE entrepot.run_problems (
    run_id bigint NOT NULL,
    problem_number integer NOT NULL,
    severity text NOT NULL,
    table_name text,
    row_key text,
    column_name text,
    value text,
    message text NOT NULL,
    CONSTRAINT run_problems_severity_check CHECK ((severity = ANY (ARRAY['error'::text, 'warning'::text])))
);
CREATE VIEW entrepot.latest_problems AS
 SELECT r.network,
    r.scenario,
    p.run_id,
    p.problem_number,
    p.severity,
    p.table_name,
    p.row_key,
    p.column_name,
    p.value,
    p.message
   FROM (( SELECT DISTINCT ON (runs.network, runs.scenario) runs.network,
            runs.scenario,
            runs.run_id
           FROM entrepot.runs
          WHERE (runs.status <> 'running'::text)
          ORDER BY runs.network, runs.scenario, GREATEST(runs.started_at, runs.confirmed_at) DESC, runs.run_id DESC) r
     JOIN entrepot.run_problems p USING (run_id));
CREATE TABLE entrepot.orders (
    network text NOT NULL,
    customer text NOT NULL,
    product text NOT NULL,
    order_date date NOT NULL,
    quantity numeric NOT NULL,
    CONSTRAINT orders_network_check CHECK ((network <> ''::text)),
    CONSTRAINT orders_order_date_check CHECK (isfinite(order_date)),
    CONSTRAINT orders_quantity_check CHECK (((quantity >= '-1000000000000000'::numeric) AND (quantity <= '1000000000000000'::numeric)))
);
CREATE VIEW entrepot.plan_totals AS
 SELECT r.run_id,
    s.open_warehouses,
    s.open_plants,
    ( SELECT COALESCE(sum(plan_stock.average_stock_value), (0)::double precision) AS "coalesce"
           FROM entrepot.plan_stock
          WHERE (plan_stock.run_id = r.run_id)) AS average_stock_value
   FROM entrepot.runs r,
    LATERAL ( SELECT (count(*) FILTER (WHERE (plan_sites.kind = 'warehouse'::text)))::integer AS open_warehouses,
            (count(*) FILTER (WHERE (plan_sites.kind = 'plant'::text)))::integer AS open_plants
           FROM entrepot.plan_sites
          WHERE ((plan_sites.run_id = r.run_id) AND plan_sites.is_open)) s
  WHERE (r.status = ANY (ARRAY['optimal'::text, 'feasible'::text]));
CREATE TABLE entrepot.rates (
    network text NOT NULL,
    leg text NOT NULL,
    mode text NOT NULL,
    cost_per_tonne double precision,
    cost_per_tonne_km double precision,
    km_per_day double precision,
    fixed_days double precision,
    circuity double precision,
    max_km double precision,
    CONSTRAINT rates_circuity_check CHECK (((circuity >= (0)::double precision) AND (circuity <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT rates_cost_per_tonne_check CHECK (((cost_per_tonne >= (0)::double precision) AND (cost_per_tonne <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT rates_cost_per_tonne_km_check CHECK (((cost_per_tonne_km >= (0)::double precision) AND (cost_per_tonne_km <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT rates_fixed_days_check CHECK (((fixed_days >= (0)::double precision) AND (fixed_days <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT rates_km_per_day_check CHECK ((((km_per_day > (0)::double precision) AND (km_per_day <= ('1000000000000000'::numeric)::double precision)) OR (km_per_day = 'Infinity'::double precision))),
    CONSTRAINT rates_leg_check CHECK ((lower(leg) = ANY (ARRAY['supply'::text, 'inbound'::text, 'outbound'::text]))),
    CONSTRAINT rates_max_km_check CHECK ((((max_km >= (0)::double precision) AND (max_km <= ('1000000000000000'::numeric)::double precision)) OR (max_km = 'Infinity'::double precision))),
    CONSTRAINT rates_mode_check CHECK ((mode <> ''::text)),
    CONSTRAINT rates_network_check CHECK ((network <> ''::text))
);
CREATE TABLE entrepot.recorded_inputs (
    fingerprint text NOT NULL,
    digest text NOT NULL
);
CREATE TABLE entrepot.recorded_tables (
    digest text NOT NULL,
    table_name text NOT NULL,
    column_names text NOT NULL,
    row_count integer NOT NULL,
    content text NOT NULL,
    CONSTRAINT recorded_tables_row_count_check CHECK ((row_count > 0))
);
CREATE TABLE entrepot.run_iterations (
    run_id bigint NOT NULL,
    iteration integer NOT NULL,
    seconds double precision NOT NULL,
    phase text NOT NULL,
    lower_bound double precision,
    best_cost double precision,
    gap double precision
);
CREATE TABLE entrepot.run_stages (
    run_id bigint NOT NULL,
    step integer NOT NULL,
    stage text NOT NULL,
    seconds double precision NOT NULL,
    CONSTRAINT run_stages_seconds_check CHECK ((seconds >= (0)::double precision))
);
ALTER TABLE entrepot.runs ALTER COLUMN run_id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME entrepot.runs_run_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE entrepot.scenario_changes (
    network text NOT NULL,
    scenario text NOT NULL,
    step integer NOT NULL,
    table_name text NOT NULL,
    filter text,
    column_name text NOT NULL,
    operation text NOT NULL,
    value text,
    CONSTRAINT scenario_changes_column_name_check CHECK ((column_name <> ''::text)),
    CONSTRAINT scenario_changes_network_check CHECK ((network <> ''::text)),
    CONSTRAINT scenario_changes_operation_check CHECK ((lower(operation) = ANY (ARRAY['set'::text, 'multiply'::text, 'add'::text]))),
    CONSTRAINT scenario_changes_scenario_check CHECK ((scenario <> ''::text)),
    CONSTRAINT scenario_changes_step_check CHECK ((((step)::numeric >= '-1000000000'::numeric) AND ((step)::numeric <= '1000000000'::numeric))),
    CONSTRAINT scenario_changes_table_name_check CHECK ((lower(table_name) = ANY (ARRAY['sites'::text, 'items'::text, 'demand'::text, 'sources'::text, 'bom'::text, 'rates'::text, 'lanes'::text, 'stocking'::text, 'settings'::text])))
);
CREATE TABLE entrepot.sweep_points (
    network text NOT NULL,
    scenario text NOT NULL,
    sweep_id bigint NOT NULL,
    value double precision NOT NULL
);
CREATE TABLE entrepot.sweeps (
    sweep_id bigint NOT NULL,
    network text NOT NULL,
    sweep text NOT NULL,
    parameter text NOT NULL,
    after_run_id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE VIEW entrepot.scenario_summary AS
 SELECT r.network,
    r.scenario,
    r.run_id,
    b.run_id AS base_run_id,
    s.sweep,
    r.finished_at,
    r.total_cost,
    r.gap,
    (r.total_cost - b.total_cost) AS cost_change,
    ((r.total_cost - b.total_cost) / NULLIF(b.total_cost, (0)::double precision)) AS cost_change_share,
    t.open_warehouses,
    t.open_plants,
    t.average_stock_value
   FROM ((((entrepot.current_runs r
     JOIN entrepot.plan_totals t USING (run_id))
     LEFT JOIN entrepot.current_runs b ON (((b.network = r.network) AND (b.scenario = 'base'::text))))
     LEFT JOIN entrepot.sweep_points p ON (((p.network = r.network) AND (p.scenario = r.scenario))))
     LEFT JOIN entrepot.sweeps s USING (sweep_id));
CREATE TABLE entrepot.schema_migrations (
    version integer NOT NULL,
    name text NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE entrepot.settings (
    network text NOT NULL,
    setting text NOT NULL,
    value text,
    CONSTRAINT settings_network_check CHECK ((network <> ''::text)),
    CONSTRAINT settings_setting_check CHECK ((setting <> ''::text))
);
CREATE TABLE entrepot.simulations (
    run_id bigint NOT NULL,
    seed bigint NOT NULL,
    cycles integer NOT NULL,
    review_days integer NOT NULL,
    history_from date,
    history_to date,
    simulated_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE entrepot.sites (
    network text NOT NULL,
    site text NOT NULL,
    kind text NOT NULL,
    name text,
    latitude double precision,
    longitude double precision,
    status text,
    fixed_cost_per_year double precision,
    handling_cost_per_unit double precision,
    capacity_per_year double precision,
    storage_m3 double precision,
    max_delivery_days double precision,
    CONSTRAINT sites_capacity_per_year_check CHECK ((((capacity_per_year >= (0)::double precision) AND (capacity_per_year <= ('1000000000000000'::numeric)::double precision)) OR (capacity_per_year = 'Infinity'::double precision))),
    CONSTRAINT sites_fixed_cost_per_year_check CHECK (((fixed_cost_per_year >= (0)::double precision) AND (fixed_cost_per_year <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT sites_handling_cost_per_unit_check CHECK (((handling_cost_per_unit >= (0)::double precision) AND (handling_cost_per_unit <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT sites_kind_check CHECK ((lower(kind) = ANY (ARRAY['supplier'::text, 'plant'::text, 'warehouse'::text, 'customer'::text]))),
    CONSTRAINT sites_latitude_check CHECK (((latitude >= ('-90'::integer)::double precision) AND (latitude <= (90)::double precision))),
    CONSTRAINT sites_longitude_check CHECK (((longitude >= ('-180'::integer)::double precision) AND (longitude <= (180)::double precision))),
    CONSTRAINT sites_max_delivery_days_check CHECK ((((max_delivery_days >= (0)::double precision) AND (max_delivery_days <= ('1000000000000000'::numeric)::double precision)) OR (max_delivery_days = 'Infinity'::double precision))),
    CONSTRAINT sites_network_check CHECK ((network <> ''::text)),
    CONSTRAINT sites_site_check CHECK ((site <> ''::text)),
    CONSTRAINT sites_status_check CHECK ((lower(status) = ANY (ARRAY['candidate'::text, 'open'::text, 'closed'::text, ''::text]))),
    CONSTRAINT sites_storage_m3_check CHECK ((((storage_m3 >= (0)::double precision) AND (storage_m3 <= ('1000000000000000'::numeric)::double precision)) OR (storage_m3 = 'Infinity'::double precision)))
);
CREATE TABLE entrepot.sources (
    network text NOT NULL,
    site text NOT NULL,
    item text NOT NULL,
    unit_cost double precision,
    lead_days double precision,
    capacity_per_year double precision,
    fixed_cost_per_year double precision,
    CONSTRAINT sources_capacity_per_year_check CHECK ((((capacity_per_year >= (0)::double precision) AND (capacity_per_year <= ('1000000000000000'::numeric)::double precision)) OR (capacity_per_year = 'Infinity'::double precision))),
    CONSTRAINT sources_fixed_cost_per_year_check CHECK (((fixed_cost_per_year >= (0)::double precision) AND (fixed_cost_per_year <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT sources_lead_days_check CHECK (((lead_days >= (0)::double precision) AND (lead_days <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT sources_network_check CHECK ((network <> ''::text)),
    CONSTRAINT sources_unit_cost_check CHECK (((unit_cost >= (0)::double precision) AND (unit_cost <= ('1000000000000000'::numeric)::double precision)))
);
CREATE TABLE entrepot.stocking (
    network text NOT NULL,
    warehouse text NOT NULL,
    product text NOT NULL,
    allowed boolean,
    order_cost double precision,
    holding_cost_per_year double precision,
    service_level double precision,
    lead_days double precision,
    fixed_cost_per_year double precision,
    CONSTRAINT stocking_fixed_cost_per_year_check CHECK (((fixed_cost_per_year >= (0)::double precision) AND (fixed_cost_per_year <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT stocking_holding_cost_per_year_check CHECK (((holding_cost_per_year >= (0)::double precision) AND (holding_cost_per_year <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT stocking_lead_days_check CHECK (((lead_days >= (0)::double precision) AND (lead_days <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT stocking_network_check CHECK ((network <> ''::text)),
    CONSTRAINT stocking_order_cost_check CHECK (((order_cost >= (0)::double precision) AND (order_cost <= ('1000000000000000'::numeric)::double precision))),
    CONSTRAINT stocking_service_level_check CHECK (((service_level >= (0.5)::double precision) AND (service_level < (1)::double precision)))
);
CREATE TABLE entrepot.sweep_changes (
    network text NOT NULL,
    scenario text NOT NULL,
    step integer NOT NULL,
    table_name text NOT NULL,
    filter text,
    column_name text NOT NULL,
    operation text NOT NULL,
    value text
);
CREATE VIEW entrepot.sweep_curves AS
 SELECT s.network,
    s.sweep,
    s.parameter,
    p.value,
    p.scenario,
    r.run_id,
    r.status,
        CASE
            WHEN (t.run_id IS NOT NULL) THEN r.total_cost
            ELSE NULL::double precision
        END AS total_cost,
    r.lower_bound,
    r.gap,
    t.open_warehouses,
    t.open_plants,
    t.average_stock_value
   FROM (((( SELECT DISTINCT ON (sweeps.network, sweeps.sweep) sweeps.sweep_id,
            sweeps.network,
            sweeps.sweep,
            sweeps.parameter,
            sweeps.after_run_id,
            sweeps.created_at
           FROM entrepot.sweeps
          ORDER BY sweeps.network, sweeps.sweep, sweeps.sweep_id DESC) s
     JOIN entrepot.sweep_points p USING (sweep_id))
     LEFT JOIN LATERAL ( SELECT runs.run_id,
            runs.network,
            runs.scenario,
            runs.status,
            runs.total_cost,
            runs.lower_bound,
            runs.gap,
            runs.started_at,
            runs.finished_at,
            runs.solve_seconds,
            runs.message,
            runs.stage,
            runs.confirmed_at,
            runs.input_fingerprint,
            runs.version,
            runs.flags,
            runs.source_schema,
            runs.target_gap,
            runs.time_limit_seconds,
            runs.method,
            runs.keep_margin,
            runs.start_run_id,
            runs.kept_plan,
            runs.host,
            runs.process_id,
            runs.run_by
           FROM entrepot.runs
          WHERE (((runs.network = p.network) AND (runs.scenario = p.scenario)) AND ((runs.run_id > s.after_run_id) OR (runs.confirmed_at > s.created_at)))
          ORDER BY (runs.status = ANY (ARRAY['running'::text, 'failed'::text, 'no_plan'::text])), runs.run_id DESC
         LIMIT 1) r ON (true))
     LEFT JOIN LATERAL ( SELECT plan_totals.run_id,
            plan_totals.open_warehouses,
            plan_totals.open_plants,
            plan_totals.average_stock_value
           FROM entrepot.plan_totals
          WHERE (plan_totals.run_id = r.run_id)
         LIMIT 1) t ON (true));
ALTER TABLE entrepot.sweeps ALTER COLUMN sweep_id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME entrepot.sweeps_sweep_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE entrepot.validation_problems (
    network text NOT NULL,
    scenario text NOT NULL,
    problem_number integer NOT NULL,
    severity text NOT NULL,
    table_name text,
    row_key text,
    column_name text,
    value text,
    message text NOT NULL,
    checked_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT validation_problems_severity_check CHECK ((severity = ANY (ARRAY['error'::text, 'warning'::text])))
);
COPY entrepot.alternative_costs (run_id, alternative, component, cost_per_year) FROM stdin;
1	baseline	site_fixed	57000
1	baseline	purchasing	25101
1	baseline	production	75303
1	baseline	handling	4611.5142857142855
1	baseline	transport	10773.120025347553
1	baseline	lane_fixed	0
1	baseline	in_transit_stock	338.5970045908614
1	baseline	ordering	2594.733735315751
1	baseline	cycle_stock	2594.733735315751
1	baseline	safety_stock	596.8823671816126
1	baseline	stocking_fixed	200
1	sequential	site_fixed	31000
1	sequential	purchasing	25101
1	sequential	production	75303
1	sequential	handling	2825.1
1	sequential	transport	16861.047236122675
1	sequential	lane_fixed	100
1	sequential	in_transit_stock	484.72544903468895
1	sequential	ordering	1804.167654118206
1	sequential	cycle_stock	1804.167654118206
1	sequential	safety_stock	444.7715888788339
1	sequential	stocking_fixed	200
3	baseline	site_fixed	57000
3	baseline	purchasing	32481.3
3	baseline	production	97443.9
3	baseline	handling	5994.9685714285715
3	baseline	transport	14005.05603295182
3	baseline	lane_fixed	0
3	baseline	in_transit_stock	440.1761059681199
3	baseline	ordering	2958.4516396827103
3	baseline	cycle_stock	2958.4516396827103
3	baseline	safety_stock	596.8823671816126
3	baseline	stocking_fixed	200
6	baseline	site_fixed	57000
6	baseline	purchasing	25101
6	baseline	production	75303
6	baseline	handling	4611.5142857142855
6	baseline	transport	10773.120025347553
6	baseline	lane_fixed	0
6	baseline	in_transit_stock	338.5970045908614
6	baseline	ordering	2594.733735315751
6	baseline	cycle_stock	2594.733735315751
6	baseline	safety_stock	596.8823671816126
6	baseline	stocking_fixed	200
7	baseline	site_fixed	57000
7	baseline	purchasing	25101
7	baseline	production	75303
7	baseline	handling	4611.5142857142855
7	baseline	transport	10773.120025347553
7	baseline	lane_fixed	0
7	baseline	in_transit_stock	338.5970045908614
7	baseline	ordering	2594.733735315751
7	baseline	cycle_stock	2594.733735315751
7	baseline	safety_stock	596.8823671816126
7	baseline	stocking_fixed	200
8	baseline	site_fixed	57000
8	baseline	purchasing	25101
8	baseline	production	75303
8	baseline	handling	4611.5142857142855
8	baseline	transport	10773.120025347553
8	baseline	lane_fixed	0
8	baseline	in_transit_stock	338.5970045908614
8	baseline	ordering	2594.733735315751
8	baseline	cycle_stock	2594.733735315751
8	baseline	safety_stock	596.8823671816126
8	baseline	stocking_fixed	200
12	baseline	site_fixed	57000
12	baseline	purchasing	32481.3
12	baseline	production	97443.9
12	baseline	handling	5994.9685714285715
12	baseline	transport	14005.05603295182
12	baseline	lane_fixed	0
12	baseline	in_transit_stock	440.1761059681199
12	baseline	ordering	2958.4516396827103
12	baseline	cycle_stock	2958.4516396827103
12	baseline	safety_stock	596.8823671816126
12	baseline	stocking_fixed	200
14	baseline	site_fixed	57000
14	baseline	purchasing	25101
14	baseline	production	75303
14	baseline	handling	4611.5142857142855
14	baseline	transport	10773.120025347553
14	baseline	lane_fixed	0
14	baseline	in_transit_stock	338.5970045908614
14	baseline	ordering	2594.733735315751
14	baseline	cycle_stock	2594.733735315751
14	baseline	safety_stock	596.8823671816126
14	baseline	stocking_fixed	200
15	baseline	site_fixed	57000
15	baseline	purchasing	25101
15	baseline	production	75303
15	baseline	handling	4611.5142857142855
15	baseline	transport	10773.120025347553
15	baseline	lane_fixed	0
15	baseline	in_transit_stock	338.5970045908614
15	baseline	ordering	2594.733735315751
15	baseline	cycle_stock	2594.733735315751
15	baseline	safety_stock	596.8823671816126
15	baseline	stocking_fixed	200
\.
COPY entrepot.alternative_sites (run_id, alternative, site, kind, is_assumed) FROM stdin;
1	baseline	P	plant	t
1	baseline	S	supplier	t
1	baseline	W2	warehouse	f
1	baseline	W3	warehouse	f
1	sequential	P	plant	f
1	sequential	S	supplier	f
1	sequential	W2	warehouse	f
3	baseline	P	plant	t
3	baseline	S	supplier	t
3	baseline	W2	warehouse	f
3	baseline	W3	warehouse	f
6	baseline	P	plant	t
6	baseline	S	supplier	t
6	baseline	W2	warehouse	f
6	baseline	W3	warehouse	f
7	baseline	P	plant	t
7	baseline	S	supplier	t
7	baseline	W2	warehouse	f
7	baseline	W3	warehouse	f
8	baseline	P	plant	t
8	baseline	S	supplier	t
8	baseline	W2	warehouse	f
8	baseline	W3	warehouse	f
12	baseline	P	plant	t
12	baseline	S	supplier	t
12	baseline	W2	warehouse	f
12	baseline	W3	warehouse	f
14	baseline	P	plant	t
14	baseline	S	supplier	t
14	baseline	W2	warehouse	f
14	baseline	W3	warehouse	f
15	baseline	P	plant	t
15	baseline	S	supplier	t
15	baseline	W2	warehouse	f
15	baseline	W3	warehouse	f
\.
COPY entrepot.alternative_violations (run_id, alternative, rule, subject, message) FROM stdin;
1	baseline	site_capacity	W3	W3 ships 5955 units a year and allows 5000
3	baseline	site_capacity	W3	W3 ships 7741 units a year and allows 5000
6	baseline	site_capacity	W3	W3 ships 5955 units a year and allows 5000
7	baseline	site_capacity	W3	W3 ships 5955 units a year and allows 5000
7	baseline	site_count	min_warehouses	2 warehouses are open, and at least 3 may be
8	baseline	site_capacity	W3	W3 ships 5955 units a year and allows 5000
12	baseline	site_capacity	W3	W3 ships 7741 units a year and allows 5000
14	baseline	site_capacity	W3	W3 ships 5955 units a year and allows 5000
15	baseline	site_capacity	W3	W3 ships 5955 units a year and allows 5000
\.
COPY entrepot.alternatives (run_id, alternative, total_cost, note) FROM stdin;
1	baseline	179113.5811534658	\N
1	sequential	155927.97958227262	\N
3	baseline	214079.18635689557	\N
6	baseline	179113.5811534658	\N
7	baseline	179113.5811534658	\N
8	baseline	179113.5811534658	\N
12	baseline	214079.18635689557	\N
14	baseline	179113.5811534658	\N
15	baseline	179113.5811534658	\N
\.
COPY entrepot.baseline (network, site, customer, product, mode) FROM stdin;
garden	W3	C1	\N	\N
garden	W3	C3	\N	\N
garden	W2	C2	\N	\N
copy	W3	C1	\N	\N
copy	W3	C3	\N	\N
copy	W2	C2	\N	\N
\.
COPY entrepot.batch_attempts (batch_id, task, run_id) FROM stdin;
1	1	6
1	2	7
2	2	11
2	3	12
2	4	13
\.
COPY entrepot.batch_tasks (batch_id, task, network, scenario) FROM stdin;
1	1	garden	warehouses=2
1	2	garden	warehouses=3
2	1	copy	base
2	2	copy	cramped
2	3	copy	growth
2	4	copy	mistaken
3	1	copy	brief=1.1
\.
COPY entrepot.batches (batch_id, flags, created_at) FROM stdin;
1	{--time-limit,600,--gap,1e-09,--method,auto}	2026-12-20 06:26:12.138265+00
2	{--time-limit,600,--gap,1e-09,--method,auto}	2026-12-20 06:26:18.10618+00
3	{--time-limit,600,--gap,0.0001,--method,auto}	2026-12-20 06:26:22.230154+00
\.
COPY entrepot.bom (network, product, material, quantity) FROM stdin;
garden	spade	steel	1.5
garden	rake	steel	1
copy	spade	steel	1.5
copy	rake	steel	1
\.
COPY entrepot.demand (network, customer, product, mean_per_day, std_per_day) FROM stdin;
garden	C3	spade	5	2.5
garden	C1	rake	6	2
garden	C2	rake	4	2
copy	C3	spade	5	2.5
copy	C1	rake	6	2
copy	C2	rake	4	2
\.
COPY entrepot.items (network, item, kind, name, unit_value, weight_kg, volume_m3, capacity_use, order_cost, abc_class, service_level) FROM stdin;
garden	spade	product	Spade	30	2	0.02	1	80	A	0.97
garden	rake	product	Rake	18	1.5	0.03	1	60	\N	\N
garden	steel	material	Steel	2	1	\N	\N	\N	\N	\N
copy	spade	product	Spade	30	2	0.02	1	80	A	0.97
copy	rake	product	Rake	18	1.5	0.03	1	60	\N	\N
copy	steel	material	Steel	2	1	\N	\N	\N	\N	\N
\.
COPY entrepot.lanes (network, origin, destination, mode, cost_per_unit, cost_per_tonne, transit_days, fixed_cost_per_year, capacity_tonnes_per_year) FROM stdin;
garden	P	W2	rail	0.02	\N	2	100	30
copy	P	W2	rail	0.02	\N	2	100	30
\.
COPY entrepot.orders (network, customer, product, order_date, quantity) FROM stdin;
garden	C1	spade	2025-03-03	10
garden	C2	spade	2025-03-04	17
garden	C1	spade	2025-03-06	11
garden	C2	spade	2025-03-07	18
garden	C1	spade	2025-03-09	12
garden	C2	spade	2025-03-10	19
garden	C1	spade	2025-03-12	13
garden	C2	spade	2025-03-13	20
garden	C1	spade	2025-03-15	14
garden	C2	spade	2025-03-16	21
garden	C1	spade	2025-03-18	15
garden	C2	spade	2025-03-19	22
garden	C1	spade	2025-03-21	16
garden	C2	spade	2025-03-22	10
garden	C1	spade	2025-03-24	17
garden	C2	spade	2025-03-25	11
garden	C1	spade	2025-03-27	18
garden	C2	spade	2025-03-28	12
garden	C1	spade	2025-03-30	19
garden	C2	spade	2025-03-31	13
garden	C1	spade	2025-04-02	20
garden	C2	spade	2025-04-03	14
garden	C1	spade	2025-04-05	21
garden	C2	spade	2025-04-06	15
copy	C1	spade	2025-03-03	10
copy	C2	spade	2025-03-04	17
copy	C1	spade	2025-03-06	11
copy	C2	spade	2025-03-07	18
copy	C1	spade	2025-03-09	12
copy	C2	spade	2025-03-10	19
copy	C1	spade	2025-03-12	13
copy	C2	spade	2025-03-13	20
copy	C1	spade	2025-03-15	14
copy	C2	spade	2025-03-16	21
copy	C1	spade	2025-03-18	15
copy	C2	spade	2025-03-19	22
copy	C1	spade	2025-03-21	16
copy	C2	spade	2025-03-22	10
copy	C1	spade	2025-03-24	17
copy	C2	spade	2025-03-25	11
copy	C1	spade	2025-03-27	18
copy	C2	spade	2025-03-28	12
copy	C1	spade	2025-03-30	19
copy	C2	spade	2025-03-31	13
copy	C1	spade	2025-04-02	20
copy	C2	spade	2025-04-03	14
copy	C1	spade	2025-04-05	21
copy	C2	spade	2025-04-06	15
\.
COPY entrepot.plan_capacity_use (run_id, limit_kind, subject, site, destination, mode, item, used, capacity, unit, is_binding) FROM stdin;
1	site	P	P	\N	\N	\N	9417	40000	capacity units a year	f
1	site	W2	W2	\N	\N	\N	9417	14000	capacity units a year	f
1	source	P spade	P	\N	\N	spade	5767	20000	units a year	f
1	lane	P > W2 by rail	P	W2	rail	\N	17.009	30	tonnes a year	f
3	site	P	P	\N	\N	\N	12242.1	40000	capacity units a year	f
3	site	W2	W2	\N	\N	\N	12242.099999999999	14000	capacity units a year	f
3	source	P spade	P	\N	\N	spade	7497.1	20000	units a year	f
3	lane	P > W2 by rail	P	W2	rail	\N	22.1117	30	tonnes a year	f
6	site	P	P	\N	\N	\N	9417	40000	capacity units a year	f
6	site	W1	W1	\N	\N	\N	5954.714285714285	9000	capacity units a year	f
6	storage	W1	W1	\N	\N	\N	14.905070016422298	60	cubic metres	f
6	site	W2	W2	\N	\N	\N	3462.285714285714	14000	capacity units a year	f
6	source	P spade	P	\N	\N	spade	5767	20000	units a year	f
6	lane	P > W2 by rail	P	W2	rail	\N	0	30	tonnes a year	f
6	site_count	max_warehouses	\N	\N	\N	\N	2	2	sites	t
7	site	P	P	\N	\N	\N	9417	40000	capacity units a year	f
7	site	W1	W1	\N	\N	\N	5954.714285714285	9000	capacity units a year	f
7	storage	W1	W1	\N	\N	\N	14.905070016422298	60	cubic metres	f
7	site	W2	W2	\N	\N	\N	3462.285714285714	14000	capacity units a year	f
7	site	W3	W3	\N	\N	\N	0	5000	capacity units a year	f
7	source	P spade	P	\N	\N	spade	5767	20000	units a year	f
7	lane	P > W2 by rail	P	W2	rail	\N	0	30	tonnes a year	f
7	site_count	max_warehouses	\N	\N	\N	\N	3	3	sites	t
8	site	P	P	\N	\N	\N	9417	40000	capacity units a year	f
8	site	W2	W2	\N	\N	\N	9417	14000	capacity units a year	f
8	source	P spade	P	\N	\N	spade	5767	20000	units a year	f
8	lane	P > W2 by rail	P	W2	rail	\N	17.009	30	tonnes a year	f
12	site	P	P	\N	\N	\N	12242.1	40000	capacity units a year	f
12	site	W2	W2	\N	\N	\N	12242.099999999999	14000	capacity units a year	f
12	source	P spade	P	\N	\N	spade	7497.1	20000	units a year	f
12	lane	P > W2 by rail	P	W2	rail	\N	22.1117	30	tonnes a year	f
14	site	P	P	\N	\N	\N	9417	40000	capacity units a year	f
14	site	W2	W2	\N	\N	\N	9417	14000	capacity units a year	f
14	source	P spade	P	\N	\N	spade	5767	20000	units a year	f
14	lane	P > W2 by rail	P	W2	rail	\N	17.009	30	tonnes a year	f
15	site	P	P	\N	\N	\N	9417	40000	capacity units a year	f
15	site	W2	W2	\N	\N	\N	9417	14000	capacity units a year	f
15	source	P spade	P	\N	\N	spade	5767	20000	units a year	f
15	lane	P > W2 by rail	P	W2	rail	\N	17.009	30	tonnes a year	f
\.
COPY entrepot.plan_cost_to_serve (run_id, customer, product, warehouse, mode, transit_days, baseline_warehouse, units_per_year, cost_per_year, site_fixed, purchasing, production, handling, transport, lane_fixed, in_transit_stock, ordering, cycle_stock, safety_stock, stocking_fixed) FROM stdin;
1	C1	rake	W2	van	1.5511560523262995	W3	2190	30966.474858624544	7209.302325581395	4469.020771513352	13140	657	4545.188643047073	19.313304721030043	87.81357313433283	342.16574930872315	342.1657493087232	34.50474200991898	120
1	C1	spade	W2	van	1.5511560523262995	W3	1939.7142857142856	37383.28658319331	6385.382059800664	5937.413310724884	17961.949367088608	581.9142857142856	5362.643979401535	22.80809319435929	129.12203050657294	415.01591569671274	415.0159156967127	172.02162536896816	0
1	C2	rake	W2	van	0.8867061464774373	W2	1460	18826.361649316426	4806.201550387597	2979.3471810089018	8760	438	1211.194144770122	12.875536480686698	48.01749558090925	228.11049953914878	228.1104995391488	34.50474200991898	80
1	C2	spade	W2	van	0.8867061464774373	W2	2002.2857142857142	35247.32502540413	6591.362126245847	6128.942772361171	18541.367088607596	600.6857142857142	2209.5861090169396	23.543838136112818	109.2303738487739	428.4035258804777	428.4035258804776	185.79995114101212	0
1	C3	spade	W2	van	1.219525584856821	W3	1825	33504.5314657342	6007.751937984496	5586.2759643916925	16899.6835443038	547.5	3532.4343598870028	21.459227467811164	110.54197596410003	390.47196369314366	390.4719636931436	17.940528349015626	0
3	C1	rake	W2	van	1.5511560523262995	W3	2847	37905.4019822064	7209.302325581395	5783.020771513354	17082	854.1	5908.745235961195	19.313304721030043	114.15764507463268	390.1289786724385	390.1289786724385	34.50474200991898	120
3	C1	spade	W2	van	1.5511560523262995	W3	2521.628571428572	46304.71216526284	6385.382059800665	7683.156167867743	23199.177938517183	756.4885714285715	6971.437173221997	22.808093194359294	167.85863965854486	473.1909481024076	473.19094810240756	172.02162536896816	0
3	C2	rake	W2	van	0.8867061464774373	W2	1898	22903.476113906694	4806.201550387597	3855.3471810089027	11388	569.4	1574.5523882011585	12.875536480686698	62.422744255182025	260.0859857816257	260.0859857816257	34.50474200991898	80
3	C2	spade	W2	van	0.8867061464774373	W2	2602.971428571428	43451.50754868665	6591.3621262458455	7930.999915218312	23947.53851717902	780.8914285714284	2872.461941722021	23.54383813611281	141.99948600340605	488.45517223474315	488.45517223474303	185.79995114101212	0
3	C3	spade	W2	van	1.219525584856821	W3	2372.5	41441.14351348949	6007.751937984496	7228.775964391692	21827.183544303796	711.75	4592.164667853103	21.45922746781116	143.70456875333005	445.20653719312537	445.20653719312526	17.940528349015626	0
6	C1	rake	W1	van	0.7479092257790526	W3	2190	28898.573726906146	7961.145277562824	4469.020771513354	13140	876	1329.542955025159	0	55.464127476555504	510.07058335097116	510.0705833509711	47.25942862631039	0
6	C1	spade	W1	van	0.7479092257790526	W3	1939.7142857142856	34645.37386651832	7051.300102984214	5937.413310724882	17961.949367088604	775.8857142857142	1578.0509764042276	0	81.36808691652071	513.657598225973	513.657598225973	232.09111166221095	0
6	C3	spade	W1	van	0.944274415197808	W3	1825	33304.69015373658	6634.287731302353	5586.275964391691	16899.683544303796	730	2380.641557748554	0	83.03604700560992	483.2799983308885	483.27999833088853	24.20531232279347	0
6	C2	rake	W2	van	0.8867061464774373	W2	1460	22161.75723423932	7739.32941066592	2979.347181008902	8760	438	1240.9057956127845	0	36.11117403865488	360.6743683712498	360.67436837124984	46.714936170562915	200
6	C2	spade	W2	van	0.8867061464774373	W2	2002.2857142857142	39947.95496552544	10613.93747748469	6128.942772361171	18541.367088607592	600.6857142857142	2277.264556272094	0	82.01592460933536	727.0511870366684	727.0511870366684	249.63905783150054	0
7	C1	rake	W1	van	0.7479092257790526	W3	2190	34945.08535481312	14007.656905469801	4469.020771513354	13140	876	1329.542955025159	0	55.464127476555504	510.07058335097116	510.0705833509711	47.25942862631039	0
7	C1	spade	W1	van	0.7479092257790526	W3	1939.7142857142856	40000.855594093075	12406.781830558964	5937.413310724882	17961.949367088604	775.8857142857142	1578.0509764042276	0	81.36808691652071	513.657598225973	513.657598225973	232.09111166221095	0
7	C3	spade	W1	van	0.944274415197808	W3	1825	38343.44984365905	11673.047421224834	5586.275964391691	16899.683544303796	730	2380.641557748554	0	83.03604700560992	483.2799983308885	483.27999833088853	24.20531232279347	0
7	C2	rake	W2	van	0.8867061464774373	W2	1460	26192.764986177306	11770.337162603904	2979.347181008902	8760	438	1240.9057956127845	0	36.11117403865488	360.6743683712498	360.67436837124984	46.714936170562915	200
7	C2	spade	W2	van	0.8867061464774373	W2	2002.2857142857142	45476.19416818324	16142.176680142496	6128.942772361171	18541.367088607592	600.6857142857142	2277.264556272094	0	82.01592460933536	727.0511870366684	727.0511870366684	249.63905783150054	0
8	C1	rake	W2	van	1.5511560523262995	W3	2190	30966.474858624544	7209.302325581395	4469.020771513352	13140	657	4545.188643047073	19.313304721030043	87.81357313433283	342.16574930872315	342.1657493087232	34.50474200991898	120
8	C1	spade	W2	van	1.5511560523262995	W3	1939.7142857142856	37383.28658319331	6385.382059800664	5937.413310724884	17961.949367088608	581.9142857142856	5362.643979401535	22.80809319435929	129.12203050657294	415.01591569671274	415.0159156967127	172.02162536896816	0
8	C2	rake	W2	van	0.8867061464774373	W2	1460	18826.361649316426	4806.201550387597	2979.3471810089018	8760	438	1211.194144770122	12.875536480686698	48.01749558090925	228.11049953914878	228.1104995391488	34.50474200991898	80
8	C2	spade	W2	van	0.8867061464774373	W2	2002.2857142857142	35247.32502540413	6591.362126245847	6128.942772361171	18541.367088607596	600.6857142857142	2209.5861090169396	23.543838136112818	109.2303738487739	428.4035258804777	428.4035258804776	185.79995114101212	0
8	C3	spade	W2	van	1.219525584856821	W3	1825	33504.5314657342	6007.751937984496	5586.2759643916925	16899.6835443038	547.5	3532.4343598870028	21.459227467811164	110.54197596410003	390.47196369314366	390.4719636931436	17.940528349015626	0
12	C1	rake	W2	van	1.5511560523262995	W3	2847	37905.4019822064	7209.302325581395	5783.020771513354	17082	854.1	5908.745235961195	19.313304721030043	114.15764507463268	390.1289786724385	390.1289786724385	34.50474200991898	120
12	C1	spade	W2	van	1.5511560523262995	W3	2521.628571428572	46304.71216526284	6385.382059800665	7683.156167867743	23199.177938517183	756.4885714285715	6971.437173221997	22.808093194359294	167.85863965854486	473.1909481024076	473.19094810240756	172.02162536896816	0
12	C2	rake	W2	van	0.8867061464774373	W2	1898	22903.476113906694	4806.201550387597	3855.3471810089027	11388	569.4	1574.5523882011585	12.875536480686698	62.422744255182025	260.0859857816257	260.0859857816257	34.50474200991898	80
12	C2	spade	W2	van	0.8867061464774373	W2	2602.971428571428	43451.50754868665	6591.3621262458455	7930.999915218312	23947.53851717902	780.8914285714284	2872.461941722021	23.54383813611281	141.99948600340605	488.45517223474315	488.45517223474303	185.79995114101212	0
12	C3	spade	W2	van	1.219525584856821	W3	2372.5	41441.14351348949	6007.751937984496	7228.775964391692	21827.183544303796	711.75	4592.164667853103	21.45922746781116	143.70456875333005	445.20653719312537	445.20653719312526	17.940528349015626	0
14	C1	rake	W2	van	1.5511560523262995	W3	2190	30966.474858624544	7209.302325581395	4469.020771513352	13140	657	4545.188643047073	19.313304721030043	87.81357313433283	342.16574930872315	342.1657493087232	34.50474200991898	120
14	C1	spade	W2	van	1.5511560523262995	W3	1939.7142857142856	37383.28658319331	6385.382059800664	5937.413310724884	17961.949367088608	581.9142857142856	5362.643979401535	22.80809319435929	129.12203050657294	415.01591569671274	415.0159156967127	172.02162536896816	0
14	C2	rake	W2	van	0.8867061464774373	W2	1460	18826.361649316426	4806.201550387597	2979.3471810089018	8760	438	1211.194144770122	12.875536480686698	48.01749558090925	228.11049953914878	228.1104995391488	34.50474200991898	80
14	C2	spade	W2	van	0.8867061464774373	W2	2002.2857142857142	35247.32502540413	6591.362126245847	6128.942772361171	18541.367088607596	600.6857142857142	2209.5861090169396	23.543838136112818	109.2303738487739	428.4035258804777	428.4035258804776	185.79995114101212	0
14	C3	spade	W2	van	1.219525584856821	W3	1825	33504.5314657342	6007.751937984496	5586.2759643916925	16899.6835443038	547.5	3532.4343598870028	21.459227467811164	110.54197596410003	390.47196369314366	390.4719636931436	17.940528349015626	0
15	C1	rake	W2	van	1.5511560523262995	W3	2190	30966.474858624544	7209.302325581395	4469.020771513352	13140	657	4545.188643047073	19.313304721030043	87.81357313433283	342.16574930872315	342.1657493087232	34.50474200991898	120
15	C1	spade	W2	van	1.5511560523262995	W3	1939.7142857142856	37383.28658319331	6385.382059800664	5937.413310724884	17961.949367088608	581.9142857142856	5362.643979401535	22.80809319435929	129.12203050657294	415.01591569671274	415.0159156967127	172.02162536896816	0
15	C2	rake	W2	van	0.8867061464774373	W2	1460	18826.361649316426	4806.201550387597	2979.3471810089018	8760	438	1211.194144770122	12.875536480686698	48.01749558090925	228.11049953914878	228.1104995391488	34.50474200991898	80
15	C2	spade	W2	van	0.8867061464774373	W2	2002.2857142857142	35247.32502540413	6591.362126245847	6128.942772361171	18541.367088607596	600.6857142857142	2209.5861090169396	23.543838136112818	109.2303738487739	428.4035258804777	428.4035258804776	185.79995114101212	0
15	C3	spade	W2	van	1.219525584856821	W3	1825	33504.5314657342	6007.751937984496	5586.2759643916925	16899.6835443038	547.5	3532.4343598870028	21.459227467811164	110.54197596410003	390.47196369314366	390.4719636931436	17.940528349015626	0
\.
COPY entrepot.plan_costs (run_id, component, cost_per_year) FROM stdin;
1	site_fixed	31000
1	purchasing	25101
1	production	75303
1	handling	2825.1
1	transport	16861.047236122675
1	lane_fixed	100
1	in_transit_stock	484.72544903468895
1	ordering	1804.167654118206
1	cycle_stock	1804.167654118206
1	safety_stock	444.7715888788339
1	stocking_fixed	200
3	site_fixed	31000
3	purchasing	32481.300000000003
3	production	97443.90000000001
3	handling	3672.63
3	transport	21919.361406959473
3	lane_fixed	100
3	in_transit_stock	630.1430837450957
3	ordering	2057.0676219843403
3	cycle_stock	2057.06762198434
3	safety_stock	444.7715888788339
3	stocking_fixed	200
6	site_fixed	40000
6	purchasing	25101
6	production	75303
6	handling	3420.5714285714284
6	transport	8806.40584106282
6	lane_fixed	0
6	in_transit_stock	337.99536004667635
6	ordering	2594.733735315751
6	cycle_stock	2594.733735315751
6	safety_stock	599.9098466133782
6	stocking_fixed	200
7	site_fixed	66000
7	purchasing	25101
7	production	75303
7	handling	3420.5714285714284
7	transport	8806.40584106282
7	lane_fixed	0
7	in_transit_stock	337.99536004667635
7	ordering	2594.733735315751
7	cycle_stock	2594.733735315751
7	safety_stock	599.9098466133782
7	stocking_fixed	200
8	site_fixed	31000
8	purchasing	25101
8	production	75303
8	handling	2825.1
8	transport	16861.047236122675
8	lane_fixed	100
8	in_transit_stock	484.72544903468895
8	ordering	1804.167654118206
8	cycle_stock	1804.167654118206
8	safety_stock	444.7715888788339
8	stocking_fixed	200
12	site_fixed	31000
12	purchasing	32481.300000000003
12	production	97443.90000000001
12	handling	3672.63
12	transport	21919.361406959473
12	lane_fixed	100
12	in_transit_stock	630.1430837450957
12	ordering	2057.0676219843403
12	cycle_stock	2057.06762198434
12	safety_stock	444.7715888788339
12	stocking_fixed	200
14	site_fixed	31000
14	purchasing	25101
14	production	75303
14	handling	2825.1
14	transport	16861.047236122675
14	lane_fixed	100
14	in_transit_stock	484.72544903468895
14	ordering	1804.167654118206
14	cycle_stock	1804.167654118206
14	safety_stock	444.7715888788339
14	stocking_fixed	200
15	site_fixed	31000
15	purchasing	25101
15	production	75303
15	handling	2825.1
15	transport	16861.047236122675
15	lane_fixed	100
15	in_transit_stock	484.72544903468895
15	ordering	1804.167654118206
15	cycle_stock	1804.167654118206
15	safety_stock	444.7715888788339
15	stocking_fixed	200
\.
COPY entrepot.plan_flows (run_id, origin, destination, mode, item, units_per_year, leg, tonnes_per_year, transit_days, transport_cost_per_year) FROM stdin;
1	P	W2	rail	rake	3650	inbound	5.4750000000000005	2	73
1	P	W2	rail	spade	5767	inbound	11.534	2	115.34
1	S	P	truck	steel	12300.5	supply	12.3005	1.3023126254014987	301.4976295400545
1	W2	C1	van	rake	2190	outbound	3.285	1.5511560523262995	4447.709539864868
1	W2	C1	van	spade	1939.7142857142856	outbound	3.879428571428571	1.5511560523262995	5252.533170888033
1	W2	C2	van	rake	1460	outbound	2.19	0.8867061464774373	1146.2080759819848
1	W2	C2	van	spade	2002.2857142857142	outbound	4.0045714285714284	0.8867061464774373	2095.9233389384863
1	W2	C3	van	spade	1825	outbound	3.65	1.219525584856821	3428.8354809092457
3	P	W2	rail	rake	4745	inbound	7.1175	2	94.9
3	P	W2	rail	spade	7497.1	inbound	14.994200000000001	2	149.942
3	S	P	truck	steel	15990.650000000001	supply	15.990650000000002	1.3023126254014987	391.9469184020709
3	W2	C1	van	rake	2847	outbound	4.2705	1.5511560523262995	5782.022401824328
3	W2	C1	van	spade	2521.628571428572	outbound	5.0432571428571435	1.5511560523262995	6828.293122154445
3	W2	C2	van	rake	1898	outbound	2.847	0.8867061464774373	1490.0704987765803
3	W2	C2	van	spade	2602.971428571428	outbound	5.2059428571428565	0.8867061464774373	2724.700340620032
3	W2	C3	van	spade	2372.5	outbound	4.745	1.219525584856821	4457.486125182019
6	P	W1	truck	rake	2190	inbound	3.285	1.4417381709168884	126.48659348771871
6	P	W1	truck	spade	3764.7142857142853	inbound	7.5294285714285705	1.4417381709168884	289.91530316867585
6	P	W2	truck	rake	1460	inbound	2.19	1.2483382864738408	58.911650842662674
6	P	W2	truck	spade	2002.2857142857142	inbound	4.0045714285714284	1.2483382864738408	107.7241615408689
6	S	P	truck	steel	12300.5	supply	12.3005	1.3023126254014987	301.4976295400545
6	W1	C1	van	rake	2190	outbound	3.285	0.7479092257790526	1149.3772583552347
6	W1	C1	van	spade	1939.7142857142856	outbound	3.879428571428571	0.7479092257790526	1357.3598098671343
6	W1	C3	van	spade	1825	outbound	3.65	0.944274415197808	2173.0020193399987
6	W2	C2	van	rake	1460	outbound	2.19	0.8867061464774373	1146.2080759819848
6	W2	C2	van	spade	2002.2857142857142	outbound	4.0045714285714284	0.8867061464774373	2095.9233389384863
7	P	W1	truck	rake	2190	inbound	3.285	1.4417381709168884	126.48659348771871
7	P	W1	truck	spade	3764.7142857142853	inbound	7.5294285714285705	1.4417381709168884	289.91530316867585
7	P	W2	truck	rake	1460	inbound	2.19	1.2483382864738408	58.911650842662674
7	P	W2	truck	spade	2002.2857142857142	inbound	4.0045714285714284	1.2483382864738408	107.7241615408689
7	S	P	truck	steel	12300.5	supply	12.3005	1.3023126254014987	301.4976295400545
7	W1	C1	van	rake	2190	outbound	3.285	0.7479092257790526	1149.3772583552347
7	W1	C1	van	spade	1939.7142857142856	outbound	3.879428571428571	0.7479092257790526	1357.3598098671343
7	W1	C3	van	spade	1825	outbound	3.65	0.944274415197808	2173.0020193399987
7	W2	C2	van	rake	1460	outbound	2.19	0.8867061464774373	1146.2080759819848
7	W2	C2	van	spade	2002.2857142857142	outbound	4.0045714285714284	0.8867061464774373	2095.9233389384863
8	P	W2	rail	rake	3650	inbound	5.4750000000000005	2	73
8	P	W2	rail	spade	5767	inbound	11.534	2	115.34
8	S	P	truck	steel	12300.5	supply	12.3005	1.3023126254014987	301.4976295400545
8	W2	C1	van	rake	2190	outbound	3.285	1.5511560523262995	4447.709539864868
8	W2	C1	van	spade	1939.7142857142856	outbound	3.879428571428571	1.5511560523262995	5252.533170888033
8	W2	C2	van	rake	1460	outbound	2.19	0.8867061464774373	1146.2080759819848
8	W2	C2	van	spade	2002.2857142857142	outbound	4.0045714285714284	0.8867061464774373	2095.9233389384863
8	W2	C3	van	spade	1825	outbound	3.65	1.219525584856821	3428.8354809092457
12	P	W2	rail	rake	4745	inbound	7.1175	2	94.9
12	P	W2	rail	spade	7497.1	inbound	14.994200000000001	2	149.942
12	S	P	truck	steel	15990.650000000001	supply	15.990650000000002	1.3023126254014987	391.9469184020709
12	W2	C1	van	rake	2847	outbound	4.2705	1.5511560523262995	5782.022401824328
12	W2	C1	van	spade	2521.628571428572	outbound	5.0432571428571435	1.5511560523262995	6828.293122154445
12	W2	C2	van	rake	1898	outbound	2.847	0.8867061464774373	1490.0704987765803
12	W2	C2	van	spade	2602.971428571428	outbound	5.2059428571428565	0.8867061464774373	2724.700340620032
12	W2	C3	van	spade	2372.5	outbound	4.745	1.219525584856821	4457.486125182019
14	P	W2	rail	rake	3650	inbound	5.4750000000000005	2	73
14	P	W2	rail	spade	5767	inbound	11.534	2	115.34
14	S	P	truck	steel	12300.5	supply	12.3005	1.3023126254014987	301.4976295400545
14	W2	C1	van	rake	2190	outbound	3.285	1.5511560523262995	4447.709539864868
14	W2	C1	van	spade	1939.7142857142856	outbound	3.879428571428571	1.5511560523262995	5252.533170888033
14	W2	C2	van	rake	1460	outbound	2.19	0.8867061464774373	1146.2080759819848
14	W2	C2	van	spade	2002.2857142857142	outbound	4.0045714285714284	0.8867061464774373	2095.9233389384863
14	W2	C3	van	spade	1825	outbound	3.65	1.219525584856821	3428.8354809092457
15	P	W2	rail	rake	3650	inbound	5.4750000000000005	2	73
15	P	W2	rail	spade	5767	inbound	11.534	2	115.34
15	S	P	truck	steel	12300.5	supply	12.3005	1.3023126254014987	301.4976295400545
15	W2	C1	van	rake	2190	outbound	3.285	1.5511560523262995	4447.709539864868
15	W2	C1	van	spade	1939.7142857142856	outbound	3.879428571428571	1.5511560523262995	5252.533170888033
15	W2	C2	van	rake	1460	outbound	2.19	0.8867061464774373	1146.2080759819848
15	W2	C2	van	spade	2002.2857142857142	outbound	4.0045714285714284	0.8867061464774373	2095.9233389384863
15	W2	C3	van	spade	1825	outbound	3.65	1.219525584856821	3428.8354809092457
\.
COPY entrepot.plan_inventory (run_id, warehouse, product, abc_class, service_level, lead_days, order_quantity, safety_stock, reorder_point, mean_per_day, std_per_day) FROM stdin;
1	W2	rake	A	0.98	9	288.01830749892525	17.42663737874696	107.42663737874696	10	2.8284271247461903
1	W2	spade	A	0.97	7	373.9064864455558	56.93365225136302	167.53365225136304	15.8	11.441392493262084
3	W2	rake	A	0.98	9	328.3913961889213	17.42663737874696	134.42663737874696	13	2.8284271247461903
3	W2	spade	A	0.97	7	426.31898713038663	56.93365225136302	200.71365225136302	20.54	11.441392493262084
6	W1	rake	A	0.98	8.441738170916889	257.6114057328137	11.934199148058179	62.58462817355951	6	2
6	W1	spade	A	0.97	6.441738170916889	302.1023019869277	38.83279151287945	105.2747195043365	10.314285714285713	8.134969642994188
6	W2	rake	A	0.98	8.24833828647384	182.15877190467162	11.796701053172454	44.79005419906782	4	2
6	W2	spade	A	0.97	6.248338286473841	220.31854152626315	37.82409967143948	72.10069827152455	5.485714285714286	8.045354628133987
7	W1	rake	A	0.98	8.441738170916889	257.6114057328137	11.934199148058179	62.58462817355951	6	2
7	W1	spade	A	0.97	6.441738170916889	302.1023019869277	38.83279151287945	105.2747195043365	10.314285714285713	8.134969642994188
7	W2	rake	A	0.98	8.24833828647384	182.15877190467162	11.796701053172454	44.79005419906782	4	2
7	W2	spade	A	0.97	6.248338286473841	220.31854152626315	37.82409967143948	72.10069827152455	5.485714285714286	8.045354628133987
8	W2	rake	A	0.98	9	288.01830749892525	17.42663737874696	107.42663737874696	10	2.8284271247461903
8	W2	spade	A	0.97	7	373.9064864455558	56.93365225136302	167.53365225136304	15.8	11.441392493262084
12	W2	rake	A	0.98	9	328.3913961889213	17.42663737874696	134.42663737874696	13	2.8284271247461903
12	W2	spade	A	0.97	7	426.31898713038663	56.93365225136302	200.71365225136302	20.54	11.441392493262084
14	W2	rake	A	0.98	9	288.01830749892525	17.42663737874696	107.42663737874696	10	2.8284271247461903
14	W2	spade	A	0.97	7	373.9064864455558	56.93365225136302	167.53365225136304	15.8	11.441392493262084
15	W2	rake	A	0.98	9	288.01830749892525	17.42663737874696	107.42663737874696	10	2.8284271247461903
15	W2	spade	A	0.97	7	373.9064864455558	56.93365225136302	167.53365225136304	15.8	11.441392493262084
\.
COPY entrepot.plan_sites (run_id, site, kind, is_open, name, latitude, longitude, units_per_year) FROM stdin;
1	P	plant	t	Works	50.1	8.7	9417
1	S	supplier	t	Steel yard	51.2	6.8	12300.5
1	W1	warehouse	f	North depot	52.4	9.7	0
1	W2	warehouse	t	South depot	48.8	9.2	9417
1	W3	warehouse	f	Old depot	50.9	11	0
3	P	plant	t	Works	50.1	8.7	12242.1
3	S	supplier	t	Steel yard	51.2	6.8	15990.650000000001
3	W1	warehouse	f	North depot	52.4	9.7	0
3	W2	warehouse	t	South depot	48.8	9.2	12242.099999999999
3	W3	warehouse	f	Old depot	50.9	11	0
6	P	plant	t	Works	50.1	8.7	9417
6	S	supplier	t	Steel yard	51.2	6.8	12300.5
6	W1	warehouse	t	North depot	52.4	9.7	5954.714285714285
6	W2	warehouse	t	South depot	48.8	9.2	3462.285714285714
6	W3	warehouse	f	Old depot	50.9	11	0
7	P	plant	t	Works	50.1	8.7	9417
7	S	supplier	t	Steel yard	51.2	6.8	12300.5
7	W1	warehouse	t	North depot	52.4	9.7	5954.714285714285
7	W2	warehouse	t	South depot	48.8	9.2	3462.285714285714
7	W3	warehouse	t	Old depot	50.9	11	0
8	P	plant	t	Works	50.1	8.7	9417
8	S	supplier	t	Steel yard	51.2	6.8	12300.5
8	W1	warehouse	f	North depot	52.4	9.7	0
8	W2	warehouse	t	South depot	48.8	9.2	9417
8	W3	warehouse	f	Old depot	50.9	11	0
12	P	plant	t	Works	50.1	8.7	12242.1
12	S	supplier	t	Steel yard	51.2	6.8	15990.650000000001
12	W1	warehouse	f	North depot	52.4	9.7	0
12	W2	warehouse	t	South depot	48.8	9.2	12242.099999999999
12	W3	warehouse	f	Old depot	50.9	11	0
14	P	plant	t	Works	50.1	8.7	9417
14	S	supplier	t	Steel yard	51.2	6.8	12300.5
14	W1	warehouse	f	North depot	52.4	9.7	0
14	W2	warehouse	t	South depot	48.8	9.2	9417
14	W3	warehouse	f	Old depot	50.9	11	0
15	P	plant	t	Works	50.1	8.7	9417
15	S	supplier	t	Steel yard	51.2	6.8	12300.5
15	W1	warehouse	f	North depot	52.4	9.7	0
15	W2	warehouse	t	South depot	48.8	9.2	9417
15	W3	warehouse	f	Old depot	50.9	11	0
\.
COPY entrepot.plan_sourcing (run_id, site, item, activity, units_per_year, unit_cost, cost_per_year) FROM stdin;
1	P	rake	production	3650	6	21900
1	P	spade	production	5767	9	53403
1	S	steel	purchasing	12300.5	2	25101
3	P	rake	production	4745	6	28470
3	P	spade	production	7497.1	9	68973.90000000001
3	S	steel	purchasing	15990.650000000001	2	32481.300000000003
6	P	rake	production	3650	6	21900
6	P	spade	production	5767	9	53403
6	S	steel	purchasing	12300.5	2	25101
7	P	rake	production	3650	6	21900
7	P	spade	production	5767	9	53403
7	S	steel	purchasing	12300.5	2	25101
8	P	rake	production	3650	6	21900
8	P	spade	production	5767	9	53403
8	S	steel	purchasing	12300.5	2	25101
12	P	rake	production	4745	6	28470
12	P	spade	production	7497.1	9	68973.90000000001
12	S	steel	purchasing	15990.650000000001	2	32481.300000000003
14	P	rake	production	3650	6	21900
14	P	spade	production	5767	9	53403
14	S	steel	purchasing	12300.5	2	25101
15	P	rake	production	3650	6	21900
15	P	spade	production	5767	9	53403
15	S	steel	purchasing	12300.5	2	25101
\.
COPY entrepot.plan_stock (run_id, warehouse, product, mean_per_day, std_per_day, orders_per_year, days_of_cover, average_stock, average_stock_value, expected_fill_rate, cost_per_year) FROM stdin;
1	W2	rake	10	2.8284271247461903	12.67280552995271	16.14357911282096	161.4357911282096	2905.8442403077725	0.999783663894388	1409.561981715582
1	W2	spade	15.8	11.441392493262084	15.423642565879177	15.435879460388664	243.8868954741409	7316.606864224227	0.9990594072455538	2843.5449153996638
3	W2	rake	13	2.8284271247461903	14.44922143231254	13.970948882554431	181.6223354732076	3269.202038517737	0.9998102606837074	1569.4394129279665
3	W2	spade	20.54	11.441392493262084	17.58565821912845	13.14961761521696	270.09314581655633	8102.79437449669	0.9991750455818109	3189.4674199195474
6	W1	rake	6	2	8.501176389182852	23.456650335744172	140.73990201446503	2533.3182362603707	0.999834360580278	1067.4005953282526
6	W1	spade	10.314285714285713	8.134969642994188	12.461719956960765	18.409800520005586	189.88394250634332	5696.518275190299	0.9992059640593985	2250.171617098727
6	W2	rake	4	2	8.01498596380555	25.719021751377067	102.87608700550827	1851.7695660991487	0.9997684493569888	968.0636729130625
6	W2	spade	5.485714285714286	8.045354628133987	9.088139837958355	26.97613523546868	147.98337043457104	4439.501113037131	0.9989394939872163	1703.7414319048373
7	W1	rake	6	2	8.501176389182852	23.456650335744172	140.73990201446503	2533.3182362603707	0.999834360580278	1067.4005953282526
7	W1	spade	10.314285714285713	8.134969642994188	12.461719956960765	18.409800520005586	189.88394250634332	5696.518275190299	0.9992059640593985	2250.171617098727
7	W2	rake	4	2	8.01498596380555	25.719021751377067	102.87608700550827	1851.7695660991487	0.9997684493569888	968.0636729130625
7	W2	spade	5.485714285714286	8.045354628133987	9.088139837958355	26.97613523546868	147.98337043457104	4439.501113037131	0.9989394939872163	1703.7414319048373
8	W2	rake	10	2.8284271247461903	12.67280552995271	16.14357911282096	161.4357911282096	2905.8442403077725	0.999783663894388	1409.561981715582
8	W2	spade	15.8	11.441392493262084	15.423642565879177	15.435879460388664	243.8868954741409	7316.606864224227	0.9990594072455538	2843.5449153996638
12	W2	rake	13	2.8284271247461903	14.44922143231254	13.970948882554431	181.6223354732076	3269.202038517737	0.9998102606837074	1569.4394129279665
12	W2	spade	20.54	11.441392493262084	17.58565821912845	13.14961761521696	270.09314581655633	8102.79437449669	0.9991750455818109	3189.4674199195474
14	W2	rake	10	2.8284271247461903	12.67280552995271	16.14357911282096	161.4357911282096	2905.8442403077725	0.999783663894388	1409.561981715582
14	W2	spade	15.8	11.441392493262084	15.423642565879177	15.435879460388664	243.8868954741409	7316.606864224227	0.9990594072455538	2843.5449153996638
15	W2	rake	10	2.8284271247461903	12.67280552995271	16.14357911282096	161.4357911282096	2905.8442403077725	0.999783663894388	1409.561981715582
15	W2	spade	15.8	11.441392493262084	15.423642565879177	15.435879460388664	243.8868954741409	7316.606864224227	0.9990594072455538	2843.5449153996638
\.
COPY entrepot.plan_stock_feeds (run_id, warehouse, product, origin, mode, units_per_year, share, lead_days, sets_lead_time) FROM stdin;
1	W2	rake	P	rail	3650	1	9	t
1	W2	spade	P	rail	5767	1	7	t
3	W2	rake	P	rail	4745	1	9	t
3	W2	spade	P	rail	7497.1	1	7	t
6	W1	rake	P	truck	2190	1	8.441738170916889	t
6	W1	spade	P	truck	3764.7142857142853	1	6.441738170916889	t
6	W2	rake	P	truck	1460	1	8.24833828647384	t
6	W2	spade	P	truck	2002.2857142857142	1	6.248338286473841	t
7	W1	rake	P	truck	2190	1	8.441738170916889	t
7	W1	spade	P	truck	3764.7142857142853	1	6.441738170916889	t
7	W2	rake	P	truck	1460	1	8.24833828647384	t
7	W2	spade	P	truck	2002.2857142857142	1	6.248338286473841	t
8	W2	rake	P	rail	3650	1	9	t
8	W2	spade	P	rail	5767	1	7	t
12	W2	rake	P	rail	4745	1	9	t
12	W2	spade	P	rail	7497.1	1	7	t
14	W2	rake	P	rail	3650	1	9	t
14	W2	spade	P	rail	5767	1	7	t
15	W2	rake	P	rail	3650	1	9	t
15	W2	spade	P	rail	5767	1	7	t
\.
COPY entrepot.plan_transport (run_id, leg, mode, lanes, units_per_year, tonnes_per_year, cost_per_year) FROM stdin;
1	supply	truck	1	12300.5	12.3005	301.4976295400545
1	inbound	rail	1	9417	17.009	288.34000000000003
1	outbound	van	3	9417	17.009	16371.209606582617
3	supply	truck	1	15990.650000000001	15.990650000000002	391.9469184020709
3	inbound	rail	1	12242.1	22.1117	344.842
3	outbound	van	3	12242.099999999999	22.111700000000003	21282.572488557405
6	supply	truck	1	12300.5	12.3005	301.4976295400545
6	inbound	truck	2	9417	17.009	583.0377090399261
6	outbound	van	3	9417	17.009	7921.870502482839
7	supply	truck	1	12300.5	12.3005	301.4976295400545
7	inbound	truck	2	9417	17.009	583.0377090399261
7	outbound	van	3	9417	17.009	7921.870502482839
8	supply	truck	1	12300.5	12.3005	301.4976295400545
8	inbound	rail	1	9417	17.009	288.34000000000003
8	outbound	van	3	9417	17.009	16371.209606582617
12	supply	truck	1	15990.650000000001	15.990650000000002	391.9469184020709
12	inbound	rail	1	12242.1	22.1117	344.842
12	outbound	van	3	12242.099999999999	22.111700000000003	21282.572488557405
14	supply	truck	1	12300.5	12.3005	301.4976295400545
14	inbound	rail	1	9417	17.009	288.34000000000003
14	outbound	van	3	9417	17.009	16371.209606582617
15	supply	truck	1	12300.5	12.3005	301.4976295400545
15	inbound	rail	1	9417	17.009	288.34000000000003
15	outbound	van	3	9417	17.009	16371.209606582617
\.
COPY entrepot.rates (network, leg, mode, cost_per_tonne, cost_per_tonne_km, km_per_day, fixed_days, circuity, max_km) FROM stdin;
garden	supply	truck	10	0.08	600	1	\N	\N
garden	inbound	truck	12	0.1	600	1	\N	\N
garden	outbound	van	40	2.5	500	0.5	\N	\N
copy	supply	truck	10	0.08	600	1	\N	\N
copy	inbound	truck	12	0.1	600	1	\N	\N
copy	outbound	van	40	2.5	500	0.5	\N	\N
\.
COPY entrepot.recorded_inputs (fingerprint, digest) FROM stdin;
745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	152e5a1b107064df7188b12311d4632e62a17ec05ef904f477a2c630bad14b40
745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	00e0ff043d3eebccffb38618fb1d23cc6c84c696ed7b228df13500e2447b8dea
745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	64c138ebf2b0ff35209eaf9560cb4c4c7702fb540936ae5976ab0ff92d2ee0e9
745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	bff01d8adbc75bc4c6965109f02d2f678c06553deaf1b957575ed609535df204
745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	42c0440e6b082f530867d17b11aab3a92103f492f277cf94253018a8021dc0dc
745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	5214ebc0bb374e40fe63fc963f3dd7b268a19a8228c0b8fc401ef0a69cfdcc41
745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	b9cbb61b773c6ec772453e26de98b5ae4725811f3f0d6ba0d64689fafa109074
745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	90752a8665a8a1675c57a65ae3c20ba75abe4c46db3b19f35e79b6df736a20aa
745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	e5c693af5d014e9c9efe5837f21ee570563b2653533de1a5555dfb177b3b8227
745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	caaa3b24e76f94fa16fea1338e599670bbc4963f0101e0528a1c2aab28605990
2802c96ce7b0a0c3494eac52078f87345da709821467c9c7c54c7f41b9d7bffb	152e5a1b107064df7188b12311d4632e62a17ec05ef904f477a2c630bad14b40
2802c96ce7b0a0c3494eac52078f87345da709821467c9c7c54c7f41b9d7bffb	00e0ff043d3eebccffb38618fb1d23cc6c84c696ed7b228df13500e2447b8dea
2802c96ce7b0a0c3494eac52078f87345da709821467c9c7c54c7f41b9d7bffb	7ad84a8a537e3b8973c511c0c24a1b496c41235431304fe9db1dd29c5f7f08e3
2802c96ce7b0a0c3494eac52078f87345da709821467c9c7c54c7f41b9d7bffb	bff01d8adbc75bc4c6965109f02d2f678c06553deaf1b957575ed609535df204
2802c96ce7b0a0c3494eac52078f87345da709821467c9c7c54c7f41b9d7bffb	42c0440e6b082f530867d17b11aab3a92103f492f277cf94253018a8021dc0dc
2802c96ce7b0a0c3494eac52078f87345da709821467c9c7c54c7f41b9d7bffb	5214ebc0bb374e40fe63fc963f3dd7b268a19a8228c0b8fc401ef0a69cfdcc41
2802c96ce7b0a0c3494eac52078f87345da709821467c9c7c54c7f41b9d7bffb	b9cbb61b773c6ec772453e26de98b5ae4725811f3f0d6ba0d64689fafa109074
2802c96ce7b0a0c3494eac52078f87345da709821467c9c7c54c7f41b9d7bffb	90752a8665a8a1675c57a65ae3c20ba75abe4c46db3b19f35e79b6df736a20aa
2802c96ce7b0a0c3494eac52078f87345da709821467c9c7c54c7f41b9d7bffb	e5c693af5d014e9c9efe5837f21ee570563b2653533de1a5555dfb177b3b8227
2802c96ce7b0a0c3494eac52078f87345da709821467c9c7c54c7f41b9d7bffb	caaa3b24e76f94fa16fea1338e599670bbc4963f0101e0528a1c2aab28605990
52e3ca3fa22eb13cc508325eb3f9ca3241d266d6d2e335d81cebd598cc02b5aa	4f373094c9a04e85f861656c377b84437c9b901a1917b322f421d19d98cf4e8a
52e3ca3fa22eb13cc508325eb3f9ca3241d266d6d2e335d81cebd598cc02b5aa	00e0ff043d3eebccffb38618fb1d23cc6c84c696ed7b228df13500e2447b8dea
52e3ca3fa22eb13cc508325eb3f9ca3241d266d6d2e335d81cebd598cc02b5aa	64c138ebf2b0ff35209eaf9560cb4c4c7702fb540936ae5976ab0ff92d2ee0e9
52e3ca3fa22eb13cc508325eb3f9ca3241d266d6d2e335d81cebd598cc02b5aa	bff01d8adbc75bc4c6965109f02d2f678c06553deaf1b957575ed609535df204
52e3ca3fa22eb13cc508325eb3f9ca3241d266d6d2e335d81cebd598cc02b5aa	42c0440e6b082f530867d17b11aab3a92103f492f277cf94253018a8021dc0dc
52e3ca3fa22eb13cc508325eb3f9ca3241d266d6d2e335d81cebd598cc02b5aa	5214ebc0bb374e40fe63fc963f3dd7b268a19a8228c0b8fc401ef0a69cfdcc41
52e3ca3fa22eb13cc508325eb3f9ca3241d266d6d2e335d81cebd598cc02b5aa	b9cbb61b773c6ec772453e26de98b5ae4725811f3f0d6ba0d64689fafa109074
52e3ca3fa22eb13cc508325eb3f9ca3241d266d6d2e335d81cebd598cc02b5aa	90752a8665a8a1675c57a65ae3c20ba75abe4c46db3b19f35e79b6df736a20aa
52e3ca3fa22eb13cc508325eb3f9ca3241d266d6d2e335d81cebd598cc02b5aa	e5c693af5d014e9c9efe5837f21ee570563b2653533de1a5555dfb177b3b8227
52e3ca3fa22eb13cc508325eb3f9ca3241d266d6d2e335d81cebd598cc02b5aa	caaa3b24e76f94fa16fea1338e599670bbc4963f0101e0528a1c2aab28605990
6d8b4d7962e3abdb014ea1ca0a359b0acda3ae410fc770dd894cdd9c665cd838	152e5a1b107064df7188b12311d4632e62a17ec05ef904f477a2c630bad14b40
6d8b4d7962e3abdb014ea1ca0a359b0acda3ae410fc770dd894cdd9c665cd838	00e0ff043d3eebccffb38618fb1d23cc6c84c696ed7b228df13500e2447b8dea
6d8b4d7962e3abdb014ea1ca0a359b0acda3ae410fc770dd894cdd9c665cd838	64c138ebf2b0ff35209eaf9560cb4c4c7702fb540936ae5976ab0ff92d2ee0e9
6d8b4d7962e3abdb014ea1ca0a359b0acda3ae410fc770dd894cdd9c665cd838	bff01d8adbc75bc4c6965109f02d2f678c06553deaf1b957575ed609535df204
6d8b4d7962e3abdb014ea1ca0a359b0acda3ae410fc770dd894cdd9c665cd838	42c0440e6b082f530867d17b11aab3a92103f492f277cf94253018a8021dc0dc
6d8b4d7962e3abdb014ea1ca0a359b0acda3ae410fc770dd894cdd9c665cd838	5214ebc0bb374e40fe63fc963f3dd7b268a19a8228c0b8fc401ef0a69cfdcc41
6d8b4d7962e3abdb014ea1ca0a359b0acda3ae410fc770dd894cdd9c665cd838	b9cbb61b773c6ec772453e26de98b5ae4725811f3f0d6ba0d64689fafa109074
6d8b4d7962e3abdb014ea1ca0a359b0acda3ae410fc770dd894cdd9c665cd838	90752a8665a8a1675c57a65ae3c20ba75abe4c46db3b19f35e79b6df736a20aa
6d8b4d7962e3abdb014ea1ca0a359b0acda3ae410fc770dd894cdd9c665cd838	c6f98a2c42ea8544f10ebbe01f46bb8844bbfcb9f19ceded3e0c8d58d9bd7d1d
6d8b4d7962e3abdb014ea1ca0a359b0acda3ae410fc770dd894cdd9c665cd838	caaa3b24e76f94fa16fea1338e599670bbc4963f0101e0528a1c2aab28605990
98aa72fa14a091d01c2022f1c8c5a95878e07709b0417f66a82596d8d201eb49	152e5a1b107064df7188b12311d4632e62a17ec05ef904f477a2c630bad14b40
98aa72fa14a091d01c2022f1c8c5a95878e07709b0417f66a82596d8d201eb49	00e0ff043d3eebccffb38618fb1d23cc6c84c696ed7b228df13500e2447b8dea
98aa72fa14a091d01c2022f1c8c5a95878e07709b0417f66a82596d8d201eb49	64c138ebf2b0ff35209eaf9560cb4c4c7702fb540936ae5976ab0ff92d2ee0e9
98aa72fa14a091d01c2022f1c8c5a95878e07709b0417f66a82596d8d201eb49	bff01d8adbc75bc4c6965109f02d2f678c06553deaf1b957575ed609535df204
98aa72fa14a091d01c2022f1c8c5a95878e07709b0417f66a82596d8d201eb49	42c0440e6b082f530867d17b11aab3a92103f492f277cf94253018a8021dc0dc
98aa72fa14a091d01c2022f1c8c5a95878e07709b0417f66a82596d8d201eb49	5214ebc0bb374e40fe63fc963f3dd7b268a19a8228c0b8fc401ef0a69cfdcc41
98aa72fa14a091d01c2022f1c8c5a95878e07709b0417f66a82596d8d201eb49	b9cbb61b773c6ec772453e26de98b5ae4725811f3f0d6ba0d64689fafa109074
98aa72fa14a091d01c2022f1c8c5a95878e07709b0417f66a82596d8d201eb49	90752a8665a8a1675c57a65ae3c20ba75abe4c46db3b19f35e79b6df736a20aa
98aa72fa14a091d01c2022f1c8c5a95878e07709b0417f66a82596d8d201eb49	8b6efabae4b6836b0f02e2d72c58563ab1937cfc4db9403de1a9351a026fabaa
98aa72fa14a091d01c2022f1c8c5a95878e07709b0417f66a82596d8d201eb49	caaa3b24e76f94fa16fea1338e599670bbc4963f0101e0528a1c2aab28605990
\.
COPY entrepot.recorded_tables (digest, table_name, column_names, row_count, content) FROM stdin;
152e5a1b107064df7188b12311d4632e62a17ec05ef904f477a2c630bad14b40	sites	site,kind,name,latitude,longitude,status,fixed_cost_per_year,handling_cost_per_unit,capacity_per_year,storage_m3,max_delivery_days	8	C1\tcustomer\tMüller, O'Neill & Co\t53.5\t10\t\\N\t\\N\t\\N\t\\N\t\\N\t4\nC2\tcustomer\t\\N\t48.1\t11.6\t\\N\t\\N\t\\N\t\\N\t\\N\t\\N\nC3\tcustomer\t\\N\t51.3\t12.4\t\\N\t\\N\t\\N\t\\N\t\\N\t\\N\nP\tplant\tWorks\t50.1\t8.7\topen\t20000\t\\N\t40000\t\\N\t\\N\nS\tsupplier\tSteel yard\t51.2\t6.8\t\\N\t\\N\t\\N\t\\N\t\\N\t\\N\nW1\twarehouse\tNorth depot\t52.4\t9.7\t\\N\t9000\t0.4\t9000\t60\t\\N\nW2\twarehouse\tSouth depot\t48.8\t9.2\t\\N\t11000\t0.3\t14000\t\\N\t\\N\nW3\twarehouse\tOld depot\t50.9\t11\t\\N\t26000\t0.6\t5000\t\\N\t\\N\n
00e0ff043d3eebccffb38618fb1d23cc6c84c696ed7b228df13500e2447b8dea	items	item,kind,name,unit_value,weight_kg,volume_m3,capacity_use,order_cost,abc_class,service_level	3	rake\tproduct\tRake\t18\t1.5\t0.03\t1\t60\t\\N\t\\N\nspade\tproduct\tSpade\t30\t2\t0.02\t1\t80\tA\t0.97\nsteel\tmaterial\tSteel\t2\t1\t\\N\t\\N\t\\N\t\\N\t\\N\n
64c138ebf2b0ff35209eaf9560cb4c4c7702fb540936ae5976ab0ff92d2ee0e9	demand	customer,product,mean_per_day,std_per_day	5	C1\trake\t6\t2\nC1\tspade\t5.314285714285714\t7.741300348936022\nC2\trake\t4\t2\nC2\tspade\t5.485714285714286\t8.045354628133987\nC3\tspade\t5\t2.5\n
bff01d8adbc75bc4c6965109f02d2f678c06553deaf1b957575ed609535df204	sources	site,item,unit_cost,lead_days,capacity_per_year,fixed_cost_per_year	4	P\trake\t6\t7\t\\N\t\\N\nP\tspade\t9\t5\t20000\t1500\nS\trake\t11\t12\t\\N\t\\N\nS\tsteel\t2\t\\N\t\\N\t500\n
42c0440e6b082f530867d17b11aab3a92103f492f277cf94253018a8021dc0dc	bom	product,material,quantity	2	rake\tsteel\t1\nspade\tsteel\t1.5\n
5214ebc0bb374e40fe63fc963f3dd7b268a19a8228c0b8fc401ef0a69cfdcc41	rates	leg,mode,cost_per_tonne,cost_per_tonne_km,km_per_day,fixed_days	3	inbound\ttruck\t12\t0.1\t600\t1\noutbound\tvan\t40\t2.5\t500\t0.5\nsupply\ttruck\t10\t0.08\t600\t1\n
b9cbb61b773c6ec772453e26de98b5ae4725811f3f0d6ba0d64689fafa109074	lanes	origin,destination,mode,cost_per_unit,transit_days,fixed_cost_per_year,capacity_tonnes_per_year	1	P\tW2\trail\t0.02\t2\t100\t30\n
90752a8665a8a1675c57a65ae3c20ba75abe4c46db3b19f35e79b6df736a20aa	stocking	warehouse,product,allowed,order_cost,fixed_cost_per_year	1	W2\trake\ttrue\t45\t200\n
e5c693af5d014e9c9efe5837f21ee570563b2653533de1a5555dfb177b3b8227	settings	setting,value	1	holding_rate\t0.22\n
caaa3b24e76f94fa16fea1338e599670bbc4963f0101e0528a1c2aab28605990	baseline	site,customer	3	W2\tC2\nW3\tC1\nW3\tC3\n
7ad84a8a537e3b8973c511c0c24a1b496c41235431304fe9db1dd29c5f7f08e3	demand	customer,product,mean_per_day,std_per_day	5	C1\trake\t7.8\t2\nC1\tspade\t6.90857142857143\t7.741300348936022\nC2\trake\t5.2\t2\nC2\tspade\t7.13142857142857\t8.045354628133987\nC3\tspade\t6.5\t2.5\n
4f373094c9a04e85f861656c377b84437c9b901a1917b322f421d19d98cf4e8a	sites	site,kind,name,latitude,longitude,status,fixed_cost_per_year,handling_cost_per_unit,capacity_per_year,storage_m3,max_delivery_days	8	C1\tcustomer\tMüller, O'Neill & Co\t53.5\t10\t\\N\t\\N\t\\N\t\\N\t\\N\t4\nC2\tcustomer\t\\N\t48.1\t11.6\t\\N\t\\N\t\\N\t\\N\t\\N\t\\N\nC3\tcustomer\t\\N\t51.3\t12.4\t\\N\t\\N\t\\N\t\\N\t\\N\t\\N\nP\tplant\tWorks\t50.1\t8.7\topen\t20000\t\\N\t40000\t\\N\t\\N\nS\tsupplier\tSteel yard\t51.2\t6.8\t\\N\t\\N\t\\N\t\\N\t\\N\t\\N\nW1\twarehouse\tNorth depot\t52.4\t9.7\t\\N\t9000\t0.4\t100\t60\t\\N\nW2\twarehouse\tSouth depot\t48.8\t9.2\t\\N\t11000\t0.3\t100\t\\N\t\\N\nW3\twarehouse\tOld depot\t50.9\t11\t\\N\t26000\t0.6\t100\t\\N\t\\N\n
c6f98a2c42ea8544f10ebbe01f46bb8844bbfcb9f19ceded3e0c8d58d9bd7d1d	settings	setting,value	3	holding_rate\t0.22\nmax_warehouses\t2\nmin_warehouses\t2\n
8b6efabae4b6836b0f02e2d72c58563ab1937cfc4db9403de1a9351a026fabaa	settings	setting,value	3	holding_rate\t0.22\nmax_warehouses\t3\nmin_warehouses\t3\n
\.
COPY entrepot.run_iterations (run_id, iteration, seconds, phase, lower_bound, best_cost, gap) FROM stdin;
1	1	0.012184833	first plan	143187.67922537646	\N	\N
1	2	0.012194442	first plan	143187.67922537646	158958.34994692585	0.09921259705334774
1	3	0.012306452	bounding	155860.13378895944	158958.34994692585	0.019490741813820187
1	4	0.012309287	bounding	155860.13378895944	155927.97958227262	0.0004351098083546613
1	5	0.012309808	branching	155927.97958227104	155927.97958227262	1.0079056041602782e-14
3	1	0.014088073	first plan	176243.98299298948	\N	\N
3	2	0.01410246	first plan	176243.98299298948	192976.47754456403	0.08670743069040898
3	3	0.014220341	bounding	191093.4903324243	192976.47754456403	0.009757599662398734
3	4	0.014221975	bounding	191798.99911376808	192976.47754456403	0.006101668171054859
3	5	0.014222155	bounding	191906.2413235502	192976.47754456403	0.00554594132213173
3	6	0.014222565	bounding	191998.3809982546	192976.47754456403	0.005068475488591849
3	7	0.014223307	bounding	191998.3809982546	192006.2413235521	4.093786349497222e-05
3	8	0.014223647	branching	192006.24132355017	192006.2413235521	1.0004116516752034e-14
6	1	0.010659141	first plan	152187.67922537637	\N	\N
6	2	0.010665293	first plan	152187.67922537637	158958.34994692585	0.042593992223812854
6	3	0.010668439	branching	158958.3499469242	158958.34994692585	1.0436182412485488e-14
7	1	0.018259276	first plan	178187.6792253761	\N	\N
7	2	0.018267982	first plan	178187.6792253761	184958.34994692585	0.03660646152764988
7	3	0.018271088	branching	184958.34994692396	184958.34994692585	1.0227972839455648e-14
8	1	0.013541569	first plan	143187.67922537646	\N	\N
8	2	0.01405436	first plan	143187.67922537646	158958.34994692585	0.09921259705334774
8	3	0.026599961	bounding	155860.13378895944	158958.34994692585	0.019490741813820187
8	4	0.026606673	bounding	155860.13378895944	155927.97958227262	0.0004351098083546613
8	5	0.026607064	branching	155927.97958227104	155927.97958227262	1.0079056041602782e-14
12	1	0.010067573	first plan	176243.98299298948	\N	\N
12	2	0.010073313	first plan	176243.98299298948	192976.47754456403	0.08670743069040898
12	3	0.01007662	bounding	191093.4903324243	192976.47754456403	0.009757599662398734
12	4	0.010077	bounding	191798.99911376808	192976.47754456403	0.006101668171054859
12	5	0.010077141	bounding	191906.2413235502	192976.47754456403	0.00554594132213173
12	6	0.010077421	bounding	191998.3809982546	192976.47754456403	0.005068475488591849
12	7	0.012693939	bounding	191998.3809982546	192006.2413235521	4.093786349497222e-05
12	8	0.012695712	branching	192006.24132355017	192006.2413235521	1.0004116516752034e-14
14	1	0.010090376	first plan	143187.67922537646	\N	\N
14	2	0.013668116	first plan	143187.67922537646	155927.97958227262	0.08170631333149524
14	3	0.073665055	bounding	155889.6213525948	155927.97958227262	0.0002459996581791468
14	4	0.073669372	branching	155927.97958227101	155927.97958227262	1.0265705227558389e-14
15	1	0.01998854	first plan	143187.67922537646	\N	\N
15	2	0.019997497	first plan	143187.67922537646	155927.97958227262	0.08170631333149524
15	3	0.020091563	bounding	155889.6213525948	155927.97958227262	0.0002459996581791468
15	4	0.020092034	branching	155927.97958227101	155927.97958227262	1.0265705227558389e-14
\.
COPY entrepot.run_problems (run_id, problem_number, severity, table_name, row_key, column_name, value, message) FROM stdin;
4	1	error	sites	\N	capacity_per_year	\N	warehouse capacity is short by 9,117 units a year: demand takes 9,417, and the warehouses can ship at most 300
4	2	error	demand	customer=C1, product=rake	\N	\N	this demand takes 2,190 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 2,090 units a year
4	3	error	demand	customer=C1, product=spade	\N	\N	this demand takes 1,940 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 1,840 units a year
4	4	error	demand	customer=C2, product=rake	\N	\N	this demand takes 1,460 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 1,360 units a year
4	5	error	demand	customer=C2, product=spade	\N	\N	this demand takes 2,002 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 1,902 units a year
4	6	error	demand	customer=C3, product=spade	\N	\N	this demand takes 1,825 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 1,725 units a year
5	1	error	scenario_changes	scenario=mistaken, step=1	filter	site=W9	matches no row of sites
6	1	warning	plan_inventory	warehouse=W2, product=spade	\N	\N	demand is too lumpy for the normal model: over the lead time it deviates by 59% of its mean. Check the service level with entrepot simulate
7	1	warning	plan_inventory	warehouse=W2, product=spade	\N	\N	demand is too lumpy for the normal model: over the lead time it deviates by 59% of its mean. Check the service level with entrepot simulate
11	1	error	sites	\N	capacity_per_year	\N	warehouse capacity is short by 9,117 units a year: demand takes 9,417, and the warehouses can ship at most 300
11	2	error	demand	customer=C1, product=rake	\N	\N	this demand takes 2,190 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 2,090 units a year
11	3	error	demand	customer=C1, product=spade	\N	\N	this demand takes 1,940 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 1,840 units a year
11	4	error	demand	customer=C2, product=rake	\N	\N	this demand takes 1,460 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 1,360 units a year
11	5	error	demand	customer=C2, product=spade	\N	\N	this demand takes 2,002 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 1,902 units a year
11	6	error	demand	customer=C3, product=spade	\N	\N	this demand takes 1,825 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 1,725 units a year
13	1	error	scenario_changes	scenario=mistaken, step=1	filter	site=W9	matches no row of sites
17	1	error	\N	\N	\N	\N	stopped by a signal during extract, before any plan
\.
COPY entrepot.run_stages (run_id, step, stage, seconds) FROM stdin;
1	1	extract	0.083998465
1	2	validate	0.00491584
1	3	assemble	0.015292001
1	4	solve	0.135063121
1	5	verify	0.009645581
1	6	publish	0.039099984
3	1	extract	0.09585878
3	2	validate	0.008747818
3	3	assemble	0.001489263
3	4	solve	0.115328206
3	5	verify	0.015252688
3	6	publish	0.018774483
4	1	extract	0.079935565
4	2	validate	0.016659556
4	3	assemble	0.001571116
5	1	extract	0.059728535
5	2	validate	0.006038415
6	1	extract	0.091603039
6	2	validate	0.009286407
6	3	assemble	0.001823309
6	4	solve	0.061392215
6	5	verify	0.01609687
6	6	publish	0.047215466
7	1	extract	0.057680554
7	2	validate	0.005467966
7	3	assemble	0.003590684
7	4	solve	0.105147542
7	5	verify	0.017826365
7	6	publish	0.027150423
8	1	extract	0.039758369
8	2	validate	0.025337743
8	3	assemble	0.010759139
8	4	solve	0.160171012
8	5	verify	0.012450582
8	6	publish	0.075322152
17	1	extract	0.626916086
11	1	extract	0.074701227
11	2	validate	0.00069307
11	3	assemble	0.001523678
12	1	extract	0.080068965
12	2	validate	0.000777017
12	3	assemble	0.042970474
12	4	solve	0.144033956
12	5	verify	0.008156408
12	6	publish	0.010333932
13	1	extract	0.030168744
13	2	validate	0.0169972
14	1	extract	0.139809002
14	2	validate	0.004938813
14	3	assemble	0.001948985
14	4	solve	0.178892596
14	5	verify	0.008647198
14	6	publish	0.068270006
15	1	extract	0.112073141
15	2	validate	0.00463336
15	3	assemble	0.016918421
15	4	solve	0.170324646
15	5	verify	0.000950753
15	6	publish	0.042998527
\.
COPY entrepot.runs (run_id, network, scenario, status, total_cost, lower_bound, gap, started_at, finished_at, solve_seconds, message, stage, confirmed_at, input_fingerprint, version, flags, source_schema, target_gap, time_limit_seconds, method, keep_margin, start_run_id, kept_plan, host, process_id, run_by) FROM stdin;
17	garden	growth	no_plan	\N	\N	\N	2026-12-20 06:26:25.478763+00	2026-12-20 06:26:26.136156+00	\N	stopped by a signal during extract, before any plan	extract	\N	\N	0.1.0	--network garden --scenario growth --time-limit 600 --gap 0.0001 --method auto	\N	0.0001	600	auto	\N	\N	f	example	1	entrepot
5	garden	mistaken	invalid	\N	\N	\N	2026-12-20 06:26:11.295635+00	2026-12-20 06:26:11.388707+00	\N	scenario_changes [scenario=mistaken, step=1] filter = "site=W9": matches no row of sites	validate	\N	\N	0.1.0	--network garden --scenario mistaken --time-limit 600 --gap 0.0001 --method auto	\N	0.0001	600	auto	\N	\N	f	example	1	entrepot
1	garden	base	optimal	155927.97958227262	155927.97958227104	1.0079056041602782e-14	2026-12-20 06:26:09.415018+00	2026-12-20 06:26:09.740149+00	0.135063121	proven within the gap asked for	publish	2026-12-20 06:26:10.138702+00	745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	0.1.0	--network garden --scenario base --time-limit 600 --gap 1e-09 --method auto --sequential	\N	1e-09	600	auto	\N	\N	f	example	1	entrepot
8	garden	replay-1	optimal	155927.97958227262	155927.97958227104	1.0079056041602782e-14	2026-12-20 06:26:16.710753+00	2026-12-20 06:26:17.059943+00	0.160171012	proven within the gap asked for	publish	\N	745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	0.1.0	--replay 1 --scenario replay-1 --time-limit 600 --gap 1e-09 --method auto	\N	1e-09	600	auto	\N	\N	f	example	1	entrepot
6	garden	warehouses=2	optimal	158958.34994692585	158958.3499469242	1.0436182412485488e-14	2026-12-20 06:26:12.504291+00	2026-12-20 06:26:12.76341+00	0.061392215	proven within the gap asked for	publish	\N	6d8b4d7962e3abdb014ea1ca0a359b0acda3ae410fc770dd894cdd9c665cd838	0.1.0	--network garden --scenario warehouses=2 --time-limit 600 --gap 1e-09 --method auto --threads 2	\N	1e-09	600	auto	\N	\N	f	example	1	entrepot
3	garden	growth	optimal	192006.2413235521	192006.24132355017	1.0004116516752034e-14	2026-12-20 06:26:10.39553+00	2026-12-20 06:26:10.682656+00	0.115328206	proven within the gap asked for	publish	\N	2802c96ce7b0a0c3494eac52078f87345da709821467c9c7c54c7f41b9d7bffb	0.1.0	--network garden --scenario growth --time-limit 600 --gap 1e-09 --method auto	\N	1e-09	600	auto	\N	\N	f	example	1	entrepot
12	copy	growth	optimal	192006.2413235521	192006.24132355017	1.0004116516752034e-14	2026-12-20 06:26:19.231625+00	2026-12-20 06:26:19.570913+00	0.144033956	proven within the gap asked for	publish	\N	2802c96ce7b0a0c3494eac52078f87345da709821467c9c7c54c7f41b9d7bffb	0.1.0	--network copy --scenario growth --time-limit 600 --gap 1e-09 --method auto --threads 2	\N	1e-09	600	auto	\N	\N	f	example	1	entrepot
7	garden	warehouses=3	optimal	184958.34994692585	184958.34994692396	1.0227972839455648e-14	2026-12-20 06:26:13.03573+00	2026-12-20 06:26:13.27146+00	0.105147542	proven within the gap asked for	publish	\N	98aa72fa14a091d01c2022f1c8c5a95878e07709b0417f66a82596d8d201eb49	0.1.0	--network garden --scenario warehouses=3 --time-limit 600 --gap 1e-09 --method auto --threads 2	\N	1e-09	600	auto	\N	\N	f	example	1	entrepot
15	garden	base	optimal	155927.97958227262	155927.97958227101	1.0265705227558389e-14	2026-12-20 06:26:20.890859+00	2026-12-20 06:26:21.30782+00	0.170324646	proven within the gap asked for; keeps the sites and assignments of run 1	publish	\N	745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	0.1.0	--network garden --scenario base --time-limit 600 --gap 1e-09 --method auto	\N	1e-09	600	auto	\N	1	t	example	1	entrepot
4	garden	cramped	infeasible	\N	\N	\N	2026-12-20 06:26:10.966967+00	2026-12-20 06:26:11.077932+00	\N	sites capacity_per_year: warehouse capacity is short by 9,117 units a year: demand takes 9,417, and the warehouses can ship at most 300 (and 5 more)	assemble	\N	52e3ca3fa22eb13cc508325eb3f9ca3241d266d6d2e335d81cebd598cc02b5aa	0.1.0	--network garden --scenario cramped --time-limit 600 --gap 0.0001 --method auto	\N	0.0001	600	auto	\N	\N	f	example	1	entrepot
14	copy	base	optimal	155927.97958227262	155927.97958227101	1.0265705227558389e-14	2026-12-20 06:26:20.302979+00	2026-12-20 06:26:20.71422+00	0.178892596	proven within the gap asked for; keeps the sites and assignments of run 10	publish	\N	745e7b21ed5b950a1f43fc9f0e6ee067dd84a111f7cab65b125a4d3cb0c6ce25	0.1.0	--network copy --scenario base --time-limit 600 --gap 1e-09 --method auto	\N	1e-09	600	auto	\N	10	t	example	1	entrepot
11	copy	cramped	infeasible	\N	\N	\N	2026-12-20 06:26:18.894718+00	2026-12-20 06:26:18.994967+00	\N	sites capacity_per_year: warehouse capacity is short by 9,117 units a year: demand takes 9,417, and the warehouses can ship at most 300 (and 5 more)	assemble	\N	52e3ca3fa22eb13cc508325eb3f9ca3241d266d6d2e335d81cebd598cc02b5aa	0.1.0	--network copy --scenario cramped --time-limit 600 --gap 1e-09 --method auto --threads 2	\N	1e-09	600	auto	\N	\N	f	example	1	entrepot
13	copy	mistaken	invalid	\N	\N	\N	2026-12-20 06:26:19.794656+00	2026-12-20 06:26:19.868381+00	\N	scenario_changes [scenario=mistaken, step=1] filter = "site=W9": matches no row of sites	validate	\N	\N	0.1.0	--network copy --scenario mistaken --time-limit 600 --gap 1e-09 --method auto --threads 2	\N	1e-09	600	auto	\N	\N	f	example	1	entrepot
\.
COPY entrepot.scenario_changes (network, scenario, step, table_name, filter, column_name, operation, value) FROM stdin;
garden	growth	1	demand	\N	mean_per_day	multiply	1.3
garden	cramped	1	sites	kind=warehouse	capacity_per_year	set	100
garden	mistaken	1	sites	site=W9	status	set	closed
copy	growth	1	demand	\N	mean_per_day	multiply	1.3
copy	cramped	1	sites	kind=warehouse	capacity_per_year	set	100
copy	mistaken	1	sites	site=W9	status	set	closed
\.
COPY entrepot.schema_migrations (version, name, applied_at) FROM stdin;
1	001_input.sql	2026-12-20 06:26:07.396265+00
2	002_runs.sql	2026-12-20 06:26:07.396265+00
3	003_plans.sql	2026-12-20 06:26:07.396265+00
4	004_current_views.sql	2026-12-20 06:26:07.396265+00
5	005_answers.sql	2026-12-20 06:26:07.396265+00
6	006_comparisons.sql	2026-12-20 06:26:07.396265+00
7	007_sweeps_and_batches.sql	2026-12-20 06:26:07.396265+00
8	008_simulation.sql	2026-12-20 06:26:07.396265+00
\.
COPY entrepot.settings (network, setting, value) FROM stdin;
garden	holding_rate	0.22
copy	holding_rate	0.22
\.
COPY entrepot.simulation_results (run_id, warehouse, product, trial, order_cycles, promised_service_level, service_level, service_level_low, service_level_high, promised_fill_rate, fill_rate, fill_rate_low, fill_rate_high, promised_average_stock, average_stock, average_stock_low, average_stock_high, reorder_point, reorder_point_needed, history_share, is_shortfall) FROM stdin;
15	W2	rake	normal	200	0.98	0.96	0.9230679314255735	0.9879986362016815	0.999783663894388	0.9996649213538388	0.9993958050766976	0.99993403763098	161.4357911282096	162.53734995873356	152.4396392188639	172.6350606986032	107.42663737874696	110.47054361721231	\N	f
15	W2	rake	daily	201	0.98	0.9253731343283582	0.88053546983886	0.9675275295505409	0.999783663894388	0.9983861315976876	0.9972992199567822	0.9994730432385931	161.4357911282096	156.62597159104584	155.6721508652058	157.5797923168859	107.42663737874696	117.13676928126903	\N	t
15	W2	spade	normal	200	0.97	0.96	0.9230679314255735	0.9835235595918961	0.9990594072455538	0.998879694903842	0.9979963389133962	0.9997630508942877	243.8868954741409	252.54517697125442	239.3072914724567	265.78306247005213	167.53365225136304	169.49436255380405	\N	f
15	W2	spade	daily	200	0.97	0.895	0.8448196796327683	0.9382131375206323	0.9990594072455538	0.9934930836014372	0.9902722255357662	0.9967139416671081	243.8868954741409	235.07198066049216	232.48547084938002	237.6584904716043	167.53365225136304	196.32095351243737	\N	t
15	W2	spade	history	1.55	0.97	1	0.28749175948967104	1	0.9990594072455538	1	1	1	243.8868954741409	237.34198270286475	198.15024090726834	276.5337244984612	167.53365225136304	134.77856779514104	0.6835443037974684	f
\.
COPY entrepot.simulations (run_id, seed, cycles, review_days, history_from, history_to, simulated_at) FROM stdin;
15	1	200	1	2025-03-03	2025-04-06	2026-12-20 06:26:21.662227+00
\.
COPY entrepot.sites (network, site, kind, name, latitude, longitude, status, fixed_cost_per_year, handling_cost_per_unit, capacity_per_year, storage_m3, max_delivery_days) FROM stdin;
garden	S	supplier	Steel yard	51.2	6.8	\N	\N	\N	\N	\N	\N
garden	P	plant	Works	50.1	8.7	open	20000	\N	40000	\N	\N
garden	W1	warehouse	North depot	52.4	9.7	\N	9000	0.4	9000	60	\N
garden	W2	warehouse	South depot	48.8	9.2	\N	11000	0.3	14000	\N	\N
garden	W3	warehouse	Old depot	50.9	11	\N	26000	0.6	5000	\N	\N
garden	C1	customer	Müller, O'Neill & Co	53.5	10	\N	\N	\N	\N	\N	4
garden	C2	customer	\N	48.1	11.6	\N	\N	\N	\N	\N	\N
garden	C3	customer	\N	51.3	12.4	\N	\N	\N	\N	\N	\N
copy	S	supplier	Steel yard	51.2	6.8	\N	\N	\N	\N	\N	\N
copy	P	plant	Works	50.1	8.7	open	20000	\N	40000	\N	\N
copy	W1	warehouse	North depot	52.4	9.7	\N	9000	0.4	9000	60	\N
copy	W2	warehouse	South depot	48.8	9.2	\N	11000	0.3	14000	\N	\N
copy	W3	warehouse	Old depot	50.9	11	\N	26000	0.6	5000	\N	\N
copy	C1	customer	Müller, O'Neill & Co	53.5	10	\N	\N	\N	\N	\N	4
copy	C2	customer	\N	48.1	11.6	\N	\N	\N	\N	\N	\N
copy	C3	customer	\N	51.3	12.4	\N	\N	\N	\N	\N	\N
\.
COPY entrepot.sources (network, site, item, unit_cost, lead_days, capacity_per_year, fixed_cost_per_year) FROM stdin;
garden	S	steel	2	\N	\N	500
garden	P	spade	9	5	20000	1500
garden	P	rake	6	7	\N	\N
garden	S	rake	11	12	\N	\N
copy	S	steel	2	\N	\N	500
copy	P	spade	9	5	20000	1500
copy	P	rake	6	7	\N	\N
copy	S	rake	11	12	\N	\N
\.
COPY entrepot.stocking (network, warehouse, product, allowed, order_cost, holding_cost_per_year, service_level, lead_days, fixed_cost_per_year) FROM stdin;
garden	W2	rake	t	45	\N	\N	\N	200
copy	W2	rake	t	45	\N	\N	\N	200
\.
COPY entrepot.sweep_changes (network, scenario, step, table_name, filter, column_name, operation, value) FROM stdin;
garden	warehouses=2	1	settings	setting=min_warehouses	value	set	2
garden	warehouses=2	2	settings	setting=max_warehouses	value	set	2
garden	warehouses=3	1	settings	setting=min_warehouses	value	set	3
garden	warehouses=3	2	settings	setting=max_warehouses	value	set	3
\.
COPY entrepot.sweep_points (network, scenario, sweep_id, value) FROM stdin;
garden	warehouses=2	1	2
garden	warehouses=3	1	3
\.
COPY entrepot.sweeps (sweep_id, network, sweep, parameter, after_run_id, created_at) FROM stdin;
1	garden	warehouses	number of warehouses	5	2026-12-20 06:26:12.090607+00
\.
COPY entrepot.validation_problems (network, scenario, problem_number, severity, table_name, row_key, column_name, value, message, checked_at) FROM stdin;
garden	cramped	1	error	sites	\N	capacity_per_year	\N	warehouse capacity is short by 9,117 units a year: demand takes 9,417, and the warehouses can ship at most 300	2026-12-20 06:26:11.595889+00
garden	cramped	2	error	demand	customer=C1, product=rake	\N	\N	this demand takes 2,190 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 2,090 units a year	2026-12-20 06:26:11.595889+00
garden	cramped	3	error	demand	customer=C1, product=spade	\N	\N	this demand takes 1,940 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 1,840 units a year	2026-12-20 06:26:11.595889+00
garden	cramped	4	error	demand	customer=C2, product=rake	\N	\N	this demand takes 1,460 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 1,360 units a year	2026-12-20 06:26:11.595889+00
garden	cramped	5	error	demand	customer=C2, product=spade	\N	\N	this demand takes 2,002 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 1,902 units a year	2026-12-20 06:26:11.595889+00
garden	cramped	6	error	demand	customer=C3, product=spade	\N	\N	this demand takes 1,825 units of capacity a year, too much for any one warehouse: the largest that can serve it, W1, is short by 1,725 units a year	2026-12-20 06:26:11.595889+00
garden	mistaken	1	error	scenario_changes	scenario=mistaken, step=1	filter	site=W9	matches no row of sites	2026-12-20 06:26:11.862499+00
\.
SELECT pg_catalog.setval('entrepot.batches_batch_id_seq', 3, true);
SELECT pg_catalog.setval('entrepot.runs_run_id_seq', 17, true);
SELECT pg_catalog.setval('entrepot.sweeps_sweep_id_seq', 2, true);
ALTER TABLE ONLY entrepot.alternative_costs
    ADD CONSTRAINT alternative_costs_pkey PRIMARY KEY (run_id, alternative, component);
ALTER TABLE ONLY entrepot.alternative_sites
    ADD CONSTRAINT alternative_sites_pkey PRIMARY KEY (run_id, alternative, site);
ALTER TABLE ONLY entrepot.alternatives
    ADD CONSTRAINT alternatives_pkey PRIMARY KEY (run_id, alternative);
ALTER TABLE ONLY entrepot.batch_attempts
    ADD CONSTRAINT batch_attempts_pkey PRIMARY KEY (batch_id, task, run_id);
ALTER TABLE ONLY entrepot.batch_tasks
    ADD CONSTRAINT batch_tasks_pkey PRIMARY KEY (batch_id, task);
ALTER TABLE ONLY entrepot.batches
    ADD CONSTRAINT batches_pkey PRIMARY KEY (batch_id);
ALTER TABLE ONLY entrepot.bom
    ADD CONSTRAINT bom_pkey PRIMARY KEY (network, product, material);
ALTER TABLE ONLY entrepot.demand
    ADD CONSTRAINT demand_pkey PRIMARY KEY (network, customer, product);
ALTER TABLE ONLY entrepot.items
    ADD CONSTRAINT items_pkey PRIMARY KEY (network, item);
ALTER TABLE ONLY entrepot.lanes
    ADD CONSTRAINT lanes_pkey PRIMARY KEY (network, origin, destination, mode);
ALTER TABLE ONLY entrepot.plan_costs
    ADD CONSTRAINT plan_costs_pkey PRIMARY KEY (run_id, component);
ALTER TABLE ONLY entrepot.plan_flows
    ADD CONSTRAINT plan_flows_pkey PRIMARY KEY (run_id, origin, destination, mode, item);
ALTER TABLE ONLY entrepot.plan_inventory
    ADD CONSTRAINT plan_inventory_pkey PRIMARY KEY (run_id, warehouse, product);
ALTER TABLE ONLY entrepot.plan_sites
    ADD CONSTRAINT plan_sites_pkey PRIMARY KEY (run_id, site);
ALTER TABLE ONLY entrepot.plan_sourcing
    ADD CONSTRAINT plan_sourcing_pkey PRIMARY KEY (run_id, site, item);
ALTER TABLE ONLY entrepot.plan_stock_feeds
    ADD CONSTRAINT plan_stock_feeds_pkey PRIMARY KEY (run_id, warehouse, product, origin, mode);
ALTER TABLE ONLY entrepot.plan_stock
    ADD CONSTRAINT plan_stock_pkey PRIMARY KEY (run_id, warehouse, product);
ALTER TABLE ONLY entrepot.plan_transport
    ADD CONSTRAINT plan_transport_pkey PRIMARY KEY (run_id, leg, mode);
ALTER TABLE ONLY entrepot.rates
    ADD CONSTRAINT rates_pkey PRIMARY KEY (network, leg, mode);
ALTER TABLE ONLY entrepot.recorded_inputs
    ADD CONSTRAINT recorded_inputs_pkey PRIMARY KEY (fingerprint, digest);
ALTER TABLE ONLY entrepot.recorded_tables
    ADD CONSTRAINT recorded_tables_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY entrepot.run_iterations
    ADD CONSTRAINT run_iterations_pkey PRIMARY KEY (run_id, iteration);
ALTER TABLE ONLY entrepot.run_problems
    ADD CONSTRAINT run_problems_pkey PRIMARY KEY (run_id, problem_number);
ALTER TABLE ONLY entrepot.run_stages
    ADD CONSTRAINT run_stages_pkey PRIMARY KEY (run_id, stage);
ALTER TABLE ONLY entrepot.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (run_id);
ALTER TABLE ONLY entrepot.scenario_changes
    ADD CONSTRAINT scenario_changes_pkey PRIMARY KEY (network, scenario, step);
ALTER TABLE ONLY entrepot.schema_migrations
    ADD CONSTRAINT schema_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY entrepot.settings
    ADD CONSTRAINT settings_pkey PRIMARY KEY (network, setting);
ALTER TABLE ONLY entrepot.simulation_results
    ADD CONSTRAINT simulation_results_pkey PRIMARY KEY (run_id, warehouse, product, trial);
ALTER TABLE ONLY entrepot.simulations
    ADD CONSTRAINT simulations_pkey PRIMARY KEY (run_id);
ALTER TABLE ONLY entrepot.sites
    ADD CONSTRAINT sites_pkey PRIMARY KEY (network, site);
ALTER TABLE ONLY entrepot.sources
    ADD CONSTRAINT sources_pkey PRIMARY KEY (network, site, item);
ALTER TABLE ONLY entrepot.stocking
    ADD CONSTRAINT stocking_pkey PRIMARY KEY (network, warehouse, product);
ALTER TABLE ONLY entrepot.sweep_changes
    ADD CONSTRAINT sweep_changes_pkey PRIMARY KEY (network, scenario, step);
ALTER TABLE ONLY entrepot.sweep_points
    ADD CONSTRAINT sweep_points_pkey PRIMARY KEY (network, scenario);
ALTER TABLE ONLY entrepot.sweeps
    ADD CONSTRAINT sweeps_pkey PRIMARY KEY (sweep_id);
ALTER TABLE ONLY entrepot.validation_problems
    ADD CONSTRAINT validation_problems_pkey PRIMARY KEY (network, scenario, problem_number);
CREATE INDEX alternative_violations_by_run ON entrepot.alternative_violations USING btree (run_id, alternative);
CREATE INDEX baseline_by_customer ON entrepot.baseline USING btree (network, customer);
CREATE UNIQUE INDEX baseline_key ON entrepot.baseline USING btree (network, site, COALESCE(customer, ''::text), COALESCE(product, ''::text));
CREATE INDEX batch_attempts_by_run ON entrepot.batch_attempts USING btree (run_id);
CREATE INDEX demand_by_product ON entrepot.demand USING btree (network, product);
CREATE INDEX lanes_by_destination ON entrepot.lanes USING btree (network, destination);
CREATE INDEX orders_by_date ON entrepot.orders USING btree (network, order_date);
CREATE INDEX plan_capacity_use_by_run ON entrepot.plan_capacity_use USING btree (run_id);
CREATE INDEX plan_cost_to_serve_by_run ON entrepot.plan_cost_to_serve USING btree (run_id);
CREATE INDEX recorded_inputs_by_digest ON entrepot.recorded_inputs USING btree (digest);
CREATE INDEX runs_by_scenario ON entrepot.runs USING btree (network, scenario, run_id DESC);
CREATE UNIQUE INDEX runs_one_at_a_time ON entrepot.runs USING btree (network, scenario) WHERE (status = 'running'::text);
CREATE INDEX stocking_by_product ON entrepot.stocking USING btree (network, product);
ALTER TABLE ONLY entrepot.alternative_costs
    ADD CONSTRAINT alternative_costs_run_id_alternative_fkey FOREIGN KEY (run_id, alternative) REFERENCES entrepot.alternatives(run_id, alternative) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.alternative_sites
    ADD CONSTRAINT alternative_sites_run_id_alternative_fkey FOREIGN KEY (run_id, alternative) REFERENCES entrepot.alternatives(run_id, alternative) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.alternative_violations
    ADD CONSTRAINT alternative_violations_run_id_alternative_fkey FOREIGN KEY (run_id, alternative) REFERENCES entrepot.alternatives(run_id, alternative) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.alternatives
    ADD CONSTRAINT alternatives_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.baseline
    ADD CONSTRAINT baseline_network_customer_fkey FOREIGN KEY (network, customer) REFERENCES entrepot.sites(network, site) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY entrepot.baseline
    ADD CONSTRAINT baseline_network_product_fkey FOREIGN KEY (network, product) REFERENCES entrepot.items(network, item) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY entrepot.baseline
    ADD CONSTRAINT baseline_network_site_fkey FOREIGN KEY (network, site) REFERENCES entrepot.sites(network, site) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY entrepot.batch_attempts
    ADD CONSTRAINT batch_attempts_batch_id_task_fkey FOREIGN KEY (batch_id, task) REFERENCES entrepot.batch_tasks(batch_id, task) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.batch_attempts
    ADD CONSTRAINT batch_attempts_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.batch_tasks
    ADD CONSTRAINT batch_tasks_batch_id_fkey FOREIGN KEY (batch_id) REFERENCES entrepot.batches(batch_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.bom
    ADD CONSTRAINT bom_network_material_fkey FOREIGN KEY (network, material) REFERENCES entrepot.items(network, item) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY entrepot.bom
    ADD CONSTRAINT bom_network_product_fkey FOREIGN KEY (network, product) REFERENCES entrepot.items(network, item) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY entrepot.demand
    ADD CONSTRAINT demand_network_customer_fkey FOREIGN KEY (network, customer) REFERENCES entrepot.sites(network, site) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY entrepot.demand
    ADD CONSTRAINT demand_network_product_fkey FOREIGN KEY (network, product) REFERENCES entrepot.items(network, item) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY entrepot.lanes
    ADD CONSTRAINT lanes_network_destination_fkey FOREIGN KEY (network, destination) REFERENCES entrepot.sites(network, site) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY entrepot.lanes
    ADD CONSTRAINT lanes_network_origin_fkey FOREIGN KEY (network, origin) REFERENCES entrepot.sites(network, site) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY entrepot.plan_capacity_use
    ADD CONSTRAINT plan_capacity_use_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.plan_cost_to_serve
    ADD CONSTRAINT plan_cost_to_serve_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.plan_costs
    ADD CONSTRAINT plan_costs_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.plan_flows
    ADD CONSTRAINT plan_flows_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.plan_inventory
    ADD CONSTRAINT plan_inventory_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.plan_sites
    ADD CONSTRAINT plan_sites_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.plan_sourcing
    ADD CONSTRAINT plan_sourcing_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.plan_stock_feeds
    ADD CONSTRAINT plan_stock_feeds_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.plan_stock
    ADD CONSTRAINT plan_stock_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.plan_transport
    ADD CONSTRAINT plan_transport_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.recorded_inputs
    ADD CONSTRAINT recorded_inputs_digest_fkey FOREIGN KEY (digest) REFERENCES entrepot.recorded_tables(digest);
ALTER TABLE ONLY entrepot.run_iterations
    ADD CONSTRAINT run_iterations_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.run_problems
    ADD CONSTRAINT run_problems_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.run_stages
    ADD CONSTRAINT run_stages_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.simulation_results
    ADD CONSTRAINT simulation_results_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.simulations(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.simulations
    ADD CONSTRAINT simulations_run_id_fkey FOREIGN KEY (run_id) REFERENCES entrepot.runs(run_id) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.sources
    ADD CONSTRAINT sources_network_item_fkey FOREIGN KEY (network, item) REFERENCES entrepot.items(network, item) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY entrepot.sources
    ADD CONSTRAINT sources_network_site_fkey FOREIGN KEY (network, site) REFERENCES entrepot.sites(network, site) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY entrepot.stocking
    ADD CONSTRAINT stocking_network_product_fkey FOREIGN KEY (network, product) REFERENCES entrepot.items(network, item) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY entrepot.stocking
    ADD CONSTRAINT stocking_network_warehouse_fkey FOREIGN KEY (network, warehouse) REFERENCES entrepot.sites(network, site) ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED;
ALTER TABLE ONLY entrepot.sweep_changes
    ADD CONSTRAINT sweep_changes_network_scenario_fkey FOREIGN KEY (network, scenario) REFERENCES entrepot.sweep_points(network, scenario) ON DELETE CASCADE;
ALTER TABLE ONLY entrepot.sweep_points
    ADD CONSTRAINT sweep_points_sweep_id_fkey FOREIGN KEY (sweep_id) REFERENCES entrepot.sweeps(sweep_id) ON DELETE CASCADE;
