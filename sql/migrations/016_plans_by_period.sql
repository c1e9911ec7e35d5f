-- Plans with periods. A row holds its period's own figures at yearly rates, in a table, a view and an export alike, and
-- carries the period's weight. No period is the empty text and not NULL, so that keys and joins work with or without.

CREATE TABLE entrepot.plan_periods (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    period text NOT NULL,
    year integer,
    weight double precision NOT NULL CHECK (weight >= 0),
    months integer[],
    is_main boolean NOT NULL,
    cost_per_year double precision NOT NULL,
    demand_per_year double precision NOT NULL,
    unserved_units double precision NOT NULL,
    co2_tonnes double precision NOT NULL,
    open_warehouses integer NOT NULL,
    open_plants integer NOT NULL,
    PRIMARY KEY (run_id, period)
);
COMMENT ON TABLE entrepot.plan_periods IS
    'The seasons, futures and years of a plan. A plan with none has one row, with an empty period and a weight of 1.';
COMMENT ON COLUMN entrepot.plan_periods.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.plan_periods.period IS 'Name of the period. Empty where the plan has none.';
COMMENT ON COLUMN entrepot.plan_periods.year IS 'The year, which stands until the next one. NULL: the plan names none.';
COMMENT ON COLUMN entrepot.plan_periods.weight IS
    'The period''s share of the plan; a plan''s add up to 1. Multiply by it before you add up several periods.';
COMMENT ON COLUMN entrepot.plan_periods.months IS 'The months of the period, from 1 to 12. NULL: it names none.';
COMMENT ON COLUMN entrepot.plan_periods.is_main IS
    'Whether it is its year''s likeliest future or longest season. Of equals, the first by name is.';
COMMENT ON COLUMN entrepot.plan_periods.cost_per_year IS
    'The period''s cost, in money a year, without one_off. total_cost is the sum of weight times this, plus one_off.';
COMMENT ON COLUMN entrepot.plan_periods.demand_per_year IS 'Units demanded in the period, at a yearly rate.';
COMMENT ON COLUMN entrepot.plan_periods.unserved_units IS 'Units left unserved in the period, at a yearly rate.';
COMMENT ON COLUMN entrepot.plan_periods.co2_tonnes IS 'Tonnes of CO2 in the period, at a yearly rate.';
COMMENT ON COLUMN entrepot.plan_periods.open_warehouses IS 'Number of open warehouses, with any that are lost.';
COMMENT ON COLUMN entrepot.plan_periods.open_plants IS 'Number of open plants, with any that are lost.';

INSERT INTO entrepot.plan_periods (run_id, period, weight, is_main, cost_per_year, demand_per_year, unserved_units,
                                   co2_tonnes, open_warehouses, open_plants)
SELECT t.run_id, '' AS period, 1 AS weight, true AS is_main,
       (SELECT coalesce(sum(cost_per_year), 0) FROM entrepot.plan_costs
        WHERE run_id = t.run_id AND component <> 'one_off') AS cost_per_year,
       (SELECT coalesce(sum(units_per_year), 0) FROM entrepot.plan_cost_to_serve WHERE run_id = t.run_id)
           AS demand_per_year,
       t.unserved_units, coalesce(t.co2_tonnes, 0) AS co2_tonnes, t.open_warehouses, t.open_plants
FROM entrepot.plan_totals t;

CREATE TABLE entrepot.plan_schedule (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    year integer,
    change text NOT NULL CHECK (change IN ('opens', 'extends', 'closes')),
    site text NOT NULL,
    kind text NOT NULL,
    name text NOT NULL,
    size text,
    one_off_cost double precision NOT NULL,
    PRIMARY KEY (run_id, site, change)
);
COMMENT ON TABLE entrepot.plan_schedule IS 'When each site opens, is extended or closes, starting from exists_today.';
COMMENT ON COLUMN entrepot.plan_schedule.year IS 'The year at whose start it happens. NULL: the plan names none.';
COMMENT ON COLUMN entrepot.plan_schedule.change IS
    'opens or closes; or extends, if a site of today takes a size that has an opening_cost of its own.';
COMMENT ON COLUMN entrepot.plan_schedule.size IS 'Size that the site takes. NULL: it closes, or has no sizes.';
COMMENT ON COLUMN entrepot.plan_schedule.one_off_cost IS 'Money paid once, and not discounted.';
CALL entrepot.copy_comments('entrepot.plan_schedule', 'entrepot.plan_sites');

-- The period goes last in each key, so that a search by the other columns is as quick as without it.
DO $$
DECLARE
    result record;
BEGIN
    FOR result IN
        SELECT * FROM (VALUES
            ('plan_sites', 'site'),
            ('plan_flows', 'origin, destination, mode, item'),
            ('plan_inventory', 'warehouse, product'),
            ('plan_costs', 'component'),
            ('plan_unserved', 'customer, product'),
            ('plan_cost_to_serve', NULL),
            ('plan_capacity_use', NULL),
            ('plan_sourcing', 'site, item'),
            ('plan_transport', 'leg, mode'),
            ('plan_stock', 'warehouse, product'),
            ('plan_stock_feeds', 'warehouse, product, origin, mode'),
            ('plan_policies', 'warehouse, product'),
            ('alternative_costs', 'alternative, component'),
            ('alternative_sites', 'alternative, site'),
            ('simulation_results', 'warehouse, product, trial')) results (name, key)
    LOOP
        EXECUTE format('ALTER TABLE entrepot.%I ADD period text NOT NULL DEFAULT %L, '
                       'ADD weight double precision NOT NULL DEFAULT 1', result.name, '');
        CALL entrepot.copy_comments(('entrepot.' || result.name)::regclass, 'entrepot.plan_periods');
        CONTINUE WHEN result.key IS NULL;
        EXECUTE format('ALTER TABLE entrepot.%I DROP CONSTRAINT %I, ADD PRIMARY KEY (run_id, %s, period)',
                       result.name, result.name || '_pkey', result.key);
    END LOOP;
END
$$;

ALTER TABLE entrepot.alternative_violations ADD period text NOT NULL DEFAULT '';
COMMENT ON COLUMN entrepot.alternative_violations.period IS
    'Name of the period. Empty where the plan has none, and for a rule that joins periods.';

ALTER TABLE entrepot.alternatives
    DROP CONSTRAINT alternatives_alternative_check,
    ADD CHECK (alternative IN ('baseline', 'sequential', 'likeliest'));
-- Views have copied the comments, so each is found by its column's name.
DO $$
DECLARE
    relation regclass;
BEGIN
    FOR relation IN
        SELECT c.oid FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid
        WHERE c.relnamespace = 'entrepot'::regnamespace AND a.attname = 'alternative'
          AND col_description(c.oid, a.attnum) LIKE 'baseline %sequential%'
    LOOP
        EXECUTE format('COMMENT ON COLUMN %s.alternative IS %L', relation,
                       'baseline is today''s network; sequential chooses sites first and stock afterwards; likeliest '
                       'chooses sites for the likeliest future or the longest season alone. Never add their rows up.');
    END LOOP;
END
$$;

ALTER TABLE entrepot.plan_sites
    ADD year integer,
    ADD is_lost boolean NOT NULL DEFAULT false;
COMMENT ON COLUMN entrepot.plan_sites.is_lost IS
    'Whether the period''s scenario closes the site. It then ships nothing, and is paid for if it is open.';
COMMENT ON COLUMN entrepot.plan_sites.one_off_cost IS
    'Money paid once to open, extend or close the site. It is in the main period of its year alone: do not weight it.';
CALL entrepot.copy_comments('entrepot.plan_sites', 'entrepot.plan_periods');

ALTER TABLE entrepot.plan_costs
    ADD weighted_cost_per_year double precision GENERATED ALWAYS AS (weight * cost_per_year) STORED;
COMMENT ON TABLE entrepot.plan_costs IS
    'The cost of a plan by component and period. weighted_cost_per_year adds up to runs.total_cost.';
COMMENT ON COLUMN entrepot.plan_costs.cost_per_year IS
    'Money a year in the row''s period. Over several periods, add up weighted_cost_per_year instead.';
COMMENT ON COLUMN entrepot.plan_costs.weighted_cost_per_year IS
    'weight times cost_per_year: the row''s part of total_cost, in money a year.';
COMMENT ON COLUMN entrepot.plan_costs.period IS 'Name of the period. Empty where the plan has none, and for one_off.';
COMMENT ON COLUMN entrepot.alternative_costs.period IS
    'Name of the period. Empty where the plan has none, and for one_off.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.one_off IS
    'Money a year: opening costs of the sites passed, by capacity use, and of idle and closed sites, by units. '
    'With periods, each period bears the plan''s whole one_off, by units.';
COMMENT ON TABLE entrepot.plan_service IS
    'How soon a plan delivers, beside each of its alternatives, over all periods by their weights.';
COMMENT ON COLUMN entrepot.runs.demand_per_year IS
    'Units demanded a year, over all customers and products, and over all periods by their weights.';
COMMENT ON COLUMN entrepot.simulations.history_from IS
    'First day of the order lines played. NULL: there were none, or each period played its own.';
COMMENT ON COLUMN entrepot.simulations.backtest_from IS
    'First day of the order lines that the back-test held back and played. NULL: there was no back-test, or each '
    'period had its own.';

CREATE OR REPLACE VIEW entrepot.plan_stock_details AS
SELECT p.run_id, p.warehouse, p.product, p.mean_per_day, p.std_per_day, p.orders_per_year, p.days_of_cover,
       p.average_stock, p.average_stock_value, p.expected_fill_rate, p.cost_per_year,
       i.abc_class, i.service_level, i.lead_days, i.order_quantity, i.safety_stock, i.reorder_point,
       (SELECT string_agg(format('%s by %s (%s%%)', f.origin, f.mode, round(100 * f.share)), ', '
                          ORDER BY f.share DESC, f.origin, f.mode)
        FROM entrepot.plan_stock_feeds f
        WHERE (f.run_id, f.warehouse, f.product, f.period) = (p.run_id, p.warehouse, p.product, p.period)) AS fed_by,
       p.period, p.weight
FROM entrepot.plan_stock p JOIN entrepot.plan_inventory i USING (run_id, warehouse, product, period);
CALL entrepot.copy_comments('entrepot.plan_stock_details', 'entrepot.plan_periods');

CREATE OR REPLACE VIEW entrepot.plan_delivery_times AS
SELECT r.run_id, d.*
FROM entrepot.runs r, LATERAL (
    SELECT within_days,
           count(*) AS demands,
           sum(units_per_year) AS units_per_year,
           sum(units_per_year) / sum(sum(units_per_year)) OVER (PARTITION BY period) AS share,
           sum(sum(units_per_year)) OVER (PARTITION BY period ORDER BY within_days)
               / sum(sum(units_per_year)) OVER (PARTITION BY period) AS cumulative_share,
           period, weight
    FROM (
        -- Rounding must not push a delivery of exactly two days into the third.
        SELECT CASE WHEN leg IS NOT NULL THEN ceil(greatest(delivery_days - 1e-9, 0)) END AS within_days,
               units_per_year, period, weight
        FROM entrepot.plan_cost_to_serve
        WHERE run_id = r.run_id) deliveries
    GROUP BY within_days, period, weight) d
WHERE d.within_days IS NOT NULL;
CALL entrepot.copy_comments('entrepot.plan_delivery_times', 'entrepot.plan_periods');

CREATE OR REPLACE VIEW entrepot.plan_demands AS
SELECT run_id, customer, product, string_agg(DISTINCT warehouse, ' + ' ORDER BY warehouse) AS served_by,
       sum(units_per_year) AS units_per_year,
       coalesce(sum(units_per_year) FILTER (WHERE leg IS NULL), 0) AS unserved_units,
       max(transit_days) AS transit_days, sum(cost_per_year) AS cost_per_year, period, weight
FROM entrepot.plan_cost_to_serve
GROUP BY run_id, customer, product, period, weight;
CALL entrepot.copy_comments('entrepot.plan_demands', 'entrepot.plan_periods');

CREATE OR REPLACE VIEW entrepot.plan_policy_totals AS
SELECT run_id, warehouse, count(*) AS stocks, sum(cost_per_year) AS cost_per_year,
       sum(modelled_cost_per_year) AS modelled_cost_per_year, sum(space_m3) AS space_m3,
       sum(modelled_space_m3) AS modelled_space_m3, sum(average_stock_value) AS average_stock_value, period, weight
FROM entrepot.plan_policies
GROUP BY run_id, warehouse, period, weight;
CALL entrepot.copy_comments('entrepot.plan_policy_totals', 'entrepot.plan_periods');

CREATE VIEW entrepot.plan_weighted_costs AS
SELECT run_id, component, sum(weighted_cost_per_year) AS cost_per_year
FROM entrepot.plan_costs
GROUP BY run_id, component;
COMMENT ON VIEW entrepot.plan_weighted_costs IS
    'The cost of a plan by component, over all periods by their weights. The rows add up to runs.total_cost.';
COMMENT ON COLUMN entrepot.plan_weighted_costs.cost_per_year IS 'Money a year.';
CALL entrepot.copy_comments('entrepot.plan_weighted_costs', 'entrepot.plan_costs');

CREATE VIEW entrepot.plan_weighted_flows AS
SELECT run_id, origin, destination, mode, item, sum(weight * units_per_year) AS units_per_year, leg,
       sum(weight * tonnes_per_year) AS tonnes_per_year,
       sum(weight * transport_cost_per_year) AS transport_cost_per_year, sum(weight * co2_tonnes) AS co2_tonnes
FROM entrepot.plan_flows
GROUP BY run_id, origin, destination, mode, item, leg;
COMMENT ON VIEW entrepot.plan_weighted_flows IS 'Every flow of a plan, over all periods by their weights.';
CALL entrepot.copy_comments('entrepot.plan_weighted_flows', 'entrepot.plan_flows');

CREATE VIEW entrepot.plan_site_years AS
SELECT run_id, year, site, kind, name, is_open, size,
       sum(weight * units_per_year) / nullif(sum(weight), 0) AS units_per_year, sum(one_off_cost) AS one_off_cost,
       sum(weight) AS weight
FROM entrepot.plan_sites
GROUP BY run_id, year, site, kind, name, is_open, size;
COMMENT ON VIEW entrepot.plan_site_years IS
    'plan_sites with one row for each site and year, however many seasons or futures share the year.';
COMMENT ON COLUMN entrepot.plan_site_years.one_off_cost IS 'Money paid once to open, extend or close the site.';
COMMENT ON COLUMN entrepot.plan_site_years.weight IS 'The year''s share of the plan; 1 is all.';
CALL entrepot.copy_comments('entrepot.plan_site_years', 'entrepot.plan_sites');

CREATE OR REPLACE VIEW entrepot.plan_totals AS
SELECT r.run_id, p.open_warehouses, p.open_plants,
       (SELECT coalesce(sum(weight * average_stock_value), 0) FROM entrepot.plan_stock WHERE run_id = r.run_id)
           AS average_stock_value,
       r.co2_tonnes, p.unserved_units, s.one_off_cost, s.idle_warehouses
FROM entrepot.runs r, LATERAL (
    SELECT max(open_warehouses) AS open_warehouses, max(open_plants) AS open_plants,
           sum(weight * unserved_units) AS unserved_units
    FROM entrepot.plan_periods
    WHERE run_id = r.run_id) p, LATERAL (
    SELECT coalesce(sum(one_off_cost), 0) AS one_off_cost, count(*) FILTER (WHERE is_idle)::integer AS idle_warehouses
    FROM (
        SELECT sum(one_off_cost) AS one_off_cost,
               bool_or(is_open AND kind = 'warehouse') AND max(units_per_year) = 0 AS is_idle
        FROM entrepot.plan_sites
        WHERE run_id = r.run_id
        GROUP BY site) sites) s
WHERE r.status IN ('optimal', 'feasible');
COMMENT ON VIEW entrepot.plan_totals IS
    'A few totals of each plan, over all periods by their weights. A count of open sites is the most of any year, '
    'and an idle warehouse ships in no period.';

CREATE OR REPLACE VIEW entrepot.plan_component_savings AS
SELECT run_id, a.alternative, component, sum(a.weight * a.cost_per_year) AS alternative_cost,
       sum(p.weighted_cost_per_year) AS plan_cost,
       sum(a.weight * a.cost_per_year) - sum(p.weighted_cost_per_year) AS saving_per_year
FROM entrepot.alternative_costs a JOIN entrepot.plan_costs p USING (run_id, component, period)
GROUP BY run_id, a.alternative, component;
COMMENT ON VIEW entrepot.plan_component_savings IS
    'What each plan saves against its alternatives, by cost component, over all periods by their weights.';

CREATE OR REPLACE VIEW entrepot.plan_site_changes AS
SELECT run_id, a.alternative, site, p.kind, p.name,
       CASE WHEN NOT p.is_open THEN 'closed' WHEN s.site IS NULL THEN 'opened' ELSE 'resized' END AS change,
       s.size AS from_size, p.size AS to_size, sum(p.one_off_cost) AS one_off_cost,
       min(p.year) AS first_year, max(p.year) AS last_year
FROM entrepot.alternatives a
JOIN entrepot.plan_sites p USING (run_id)
LEFT JOIN (SELECT * FROM entrepot.alternative_sites WHERE NOT is_assumed) s USING (run_id, alternative, site, period)
WHERE a.total_cost IS NOT NULL AND (p.is_open = (s.site IS NULL) OR p.size <> s.size)
  -- A baseline that names no supplier, say, does not tell which are used today.
  AND (a.alternative <> 'baseline' OR EXISTS (
      SELECT FROM entrepot.alternative_sites named
      WHERE (named.run_id, named.alternative, named.kind) = (a.run_id, a.alternative, p.kind) AND NOT named.is_assumed))
GROUP BY 1, 2, 3, 4, 5, 6, 7, 8;
COMMENT ON COLUMN entrepot.plan_site_changes.first_year IS
    'The first year in which the two differ so. NULL: there are no years.';
COMMENT ON COLUMN entrepot.plan_site_changes.last_year IS 'The last of the listed years in which they do.';

CREATE OR REPLACE VIEW entrepot.current_cost_to_serve AS
SELECT r.network, r.scenario, p.run_id, p.customer, p.product, p.warehouse, p.mode, p.transit_days,
       p.baseline_warehouse, p.units_per_year, p.cost_per_year, p.site_fixed, p.purchasing, p.production, p.handling,
       p.transport, p.lane_fixed, p.in_transit_stock, p.ordering, p.cycle_stock, p.safety_stock, p.stocking_fixed,
       p.cost_per_year / p.units_per_year AS cost_per_unit, p.unserved, p.one_off, p.carbon, p.leg, p.delivery_days,
       p.period, p.weight
FROM entrepot.current_runs r JOIN entrepot.plan_cost_to_serve p USING (run_id);
COMMENT ON COLUMN entrepot.current_cost_to_serve.one_off IS NULL;
CALL entrepot.copy_comments('entrepot.current_cost_to_serve', 'entrepot.plan_cost_to_serve');

COMMENT ON COLUMN entrepot.current_costs.cost_per_year IS NULL;
COMMENT ON COLUMN entrepot.current_sites.one_off_cost IS NULL;
DO $$
DECLARE
    shown record;
BEGIN
    FOR shown IN
        SELECT 'entrepot.current_' || name AS view_name, source FROM (VALUES
            ('sites', 'plan_sites'), ('flows', 'plan_flows'), ('inventory', 'plan_inventory'), ('costs', 'plan_costs'),
            ('unserved', 'plan_unserved'), ('capacity_use', 'plan_capacity_use'), ('sourcing', 'plan_sourcing'),
            ('transport', 'plan_transport'), ('stock_feeds', 'plan_stock_feeds'), ('stock', 'plan_stock_details'),
            ('delivery_times', 'plan_delivery_times'), ('policies', 'plan_policies'),
            ('policy_totals', 'plan_policy_totals'), ('site_changes', 'plan_site_changes'),
            ('violations', 'alternative_violations'), ('simulation', 'simulation_results'),
            ('periods', 'plan_periods'), ('schedule', 'plan_schedule'), ('site_years', 'plan_site_years'),
            ('weighted_costs', 'plan_weighted_costs'), ('weighted_flows', 'plan_weighted_flows')) views (name, source)
    LOOP
        EXECUTE format('CREATE OR REPLACE VIEW %s AS SELECT r.network, r.scenario, p.* '
                       'FROM entrepot.current_runs r JOIN entrepot.%I p USING (run_id)', shown.view_name, shown.source);
        EXECUTE format('COMMENT ON VIEW %s IS %L', shown.view_name, shown.source || ' of each current plan.');
        CALL entrepot.copy_comments(shown.view_name::regclass, ('entrepot.' || shown.source)::regclass);
    END LOOP;
END
$$;
COMMENT ON VIEW entrepot.current_costs IS
    'plan_costs of each current plan, period by period. For totals, use current_weighted_costs.';
COMMENT ON VIEW entrepot.current_flows IS
    'plan_flows of each current plan, period by period. For totals, use current_weighted_flows.';
COMMENT ON VIEW entrepot.current_sites IS
    'plan_sites of each current plan, period by period. To count sites, use current_site_years.';
COMMENT ON VIEW entrepot.current_policies IS
    'plan_policies of each current plan, period by period. The ERP loads current_policies_to_load.';

CREATE VIEW entrepot.plan_periods_in_force AS
SELECT DISTINCT ON (p.run_id, m.month) p.run_id, m.month, p.period
FROM entrepot.plan_periods p, generate_series(1, 12) m (month)
-- Years such as 1, 2 and 3 are not the calendar's, so the first of them stands.
ORDER BY p.run_id ASC, m.month ASC,
         CASE WHEN p.year BETWEEN 1000 AND extract(YEAR FROM current_date) THEN p.year END DESC NULLS LAST, p.year ASC,
         coalesce(m.month = ANY (p.months), p.months IS NULL) DESC, p.weight DESC, p.is_main DESC, p.period ASC;
COMMENT ON VIEW entrepot.plan_periods_in_force IS
    'The period whose policies hold in each month of this year: the weightiest that does not leave the month out, '
    'of the plan''s year that stands today. That is its first before it begins, and its last after it ends.';
COMMENT ON COLUMN entrepot.plan_periods_in_force.month IS 'Number of the month, from 1 to 12.';
CALL entrepot.copy_comments('entrepot.plan_periods_in_force', 'entrepot.plan_periods');

CREATE VIEW entrepot.plan_policies_to_load AS
SELECT p.*
FROM entrepot.plan_policies p JOIN entrepot.plan_periods_in_force f USING (run_id, period)
WHERE f.month = extract(MONTH FROM current_date);
COMMENT ON VIEW entrepot.plan_policies_to_load IS
    'The policies of each plan that hold today: one row for each stock, from the period that is in force this month.';
CALL entrepot.copy_comments('entrepot.plan_policies_to_load', 'entrepot.plan_policies');

CREATE VIEW entrepot.current_policies_to_load AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_policies_to_load p USING (run_id);
COMMENT ON VIEW entrepot.current_policies_to_load IS
    'What the ERP loads today: one row for each stock, from the period that is in force this month.';
CALL entrepot.copy_comments('entrepot.current_policies_to_load', 'entrepot.current_policies');

CREATE VIEW entrepot.current_policies_to_stop AS
SELECT network, scenario, run_id, warehouse, product FROM entrepot.current_policies
EXCEPT
SELECT network, scenario, run_id, warehouse, product FROM entrepot.current_policies_to_load;
COMMENT ON VIEW entrepot.current_policies_to_stop IS
    'The stocks that a current plan keeps in another period, but not in the one in force. The ERP must not reorder them.';
CALL entrepot.copy_comments('entrepot.current_policies_to_stop', 'entrepot.current_policies');

CREATE VIEW entrepot.compare_periods AS
SELECT a.run_id AS from_run, t.run_id AS to_run, t.period, t.year, t.weight, f.period AS from_period,
       f.cost_per_year AS from_cost, t.cost_per_year AS to_cost,
       f.unserved_units AS from_unserved_units, t.unserved_units AS to_unserved_units
FROM entrepot.runs a, entrepot.plan_periods t, LATERAL (
    SELECT * FROM entrepot.plan_periods
    WHERE run_id = a.run_id
    ORDER BY CASE WHEN year <= t.year THEN year END DESC NULLS LAST, year ASC, period = t.period DESC, is_main DESC
    LIMIT 1) f;
COMMENT ON VIEW entrepot.compare_periods IS
    'Each period of to_run, beside the period of from_run that it is compared with.';
COMMENT ON COLUMN entrepot.compare_periods.period IS 'Name of the period in to_run. Empty where it has none.';
COMMENT ON COLUMN entrepot.compare_periods.from_period IS
    'In the year of from_run that stands then, or else its first: the period of the same name, or else the main one.';
COMMENT ON COLUMN entrepot.compare_periods.from_cost IS 'Money a year in from_period, without one_off.';
COMMENT ON COLUMN entrepot.compare_periods.to_cost IS 'Money a year in the period, without one_off.';
COMMENT ON COLUMN entrepot.compare_periods.from_unserved_units IS 'Units a year left unserved in from_period.';
COMMENT ON COLUMN entrepot.compare_periods.to_unserved_units IS 'Units a year left unserved in the period.';
CALL entrepot.copy_comments('entrepot.compare_periods', 'entrepot.plan_periods');
CALL entrepot.copy_comments('entrepot.compare_periods', 'entrepot.compare_costs');

CREATE OR REPLACE VIEW entrepot.compare_costs AS
SELECT a.run_id AS from_run, b.run_id AS to_run, c.*, s.is_stale
FROM entrepot.runs a, entrepot.runs b,
LATERAL (SELECT coalesce(a.network = b.network AND a.scenario <> b.scenario
                         AND a.base_fingerprint <> b.base_fingerprint, false) AS is_stale) s,
LATERAL (
    SELECT component, x.cost_per_year AS from_cost, y.cost_per_year AS to_cost,
           CASE WHEN NOT s.is_stale THEN coalesce(y.cost_per_year, 0) - coalesce(x.cost_per_year, 0) END AS cost_change
    FROM (SELECT * FROM entrepot.plan_weighted_costs WHERE run_id = a.run_id) x
    FULL JOIN (SELECT * FROM entrepot.plan_weighted_costs WHERE run_id = b.run_id) y USING (component)) c
WHERE a.status IN ('optimal', 'feasible') AND b.status IN ('optimal', 'feasible');
COMMENT ON VIEW entrepot.compare_costs IS 'Any two plans, by cost component, each over its periods by their weights.';

CREATE OR REPLACE VIEW entrepot.compare_sites AS
SELECT a.run_id AS from_run, b.run_id AS to_run, c.*
FROM entrepot.runs a, entrepot.runs b, LATERAL (
    SELECT d.*, min(listed.year) AS first_year, max(listed.year) AS last_year
    -- In every year that either plan lists, each has the sites of its own year that stands then.
    FROM (SELECT DISTINCT coalesce(year, min(year) OVER ()) AS year
          FROM entrepot.plan_periods WHERE run_id IN (a.run_id, b.run_id)) listed, LATERAL (
        SELECT site, coalesce(y.kind, x.kind) AS kind, coalesce(y.name, x.name) AS name,
               CASE WHEN x.site IS NULL THEN 'opened' WHEN y.site IS NULL THEN 'closed' ELSE 'resized' END AS change,
               x.size AS from_size, y.size AS to_size
        FROM (
            SELECT * FROM entrepot.plan_sites
            WHERE run_id = a.run_id AND is_open AND period = (
                SELECT period FROM entrepot.plan_periods WHERE run_id = a.run_id
                ORDER BY CASE WHEN year <= listed.year THEN year END DESC NULLS LAST, year ASC
                LIMIT 1)) x
        FULL JOIN (
            SELECT * FROM entrepot.plan_sites
            WHERE run_id = b.run_id AND is_open AND period = (
                SELECT period FROM entrepot.plan_periods WHERE run_id = b.run_id
                ORDER BY CASE WHEN year <= listed.year THEN year END DESC NULLS LAST, year ASC
                LIMIT 1)) y USING (site)
        WHERE x.site IS NULL OR y.site IS NULL OR x.size <> y.size) d
    GROUP BY d.site, d.kind, d.name, d.change, d.from_size, d.to_size) c
WHERE a.status IN ('optimal', 'feasible') AND b.status IN ('optimal', 'feasible');
CALL entrepot.copy_comments('entrepot.compare_sites', 'entrepot.plan_site_changes');

CREATE OR REPLACE VIEW entrepot.compare_customers AS
SELECT a.run_id AS from_run, b.run_id AS to_run, c.*
FROM entrepot.runs a, entrepot.runs b, LATERAL (
    SELECT customer, product,
           CASE WHEN x.run_id IS NULL THEN 'added' WHEN y.run_id IS NULL THEN 'removed'
                WHEN x.served_by IS NULL THEN 'served' WHEN y.served_by IS NULL THEN 'unserved'
                ELSE 'moved' END AS change,
           x.served_by AS from_warehouse, y.served_by AS to_warehouse,
           coalesce(y.units_per_year, x.units_per_year) AS units_per_year,
           x.transit_days AS from_transit_days, y.transit_days AS to_transit_days,
           period, coalesce(y.weight, x.weight) AS weight
    FROM (
        SELECT d.run_id, d.customer, d.product, d.served_by, d.units_per_year, d.transit_days, p.period, p.weight
        FROM entrepot.plan_demands d JOIN entrepot.compare_periods p ON p.from_period = d.period
        WHERE d.run_id = a.run_id AND p.from_run = a.run_id AND p.to_run = b.run_id) x
    FULL JOIN (SELECT * FROM entrepot.plan_demands WHERE run_id = b.run_id) y USING (customer, product, period)
    WHERE x.served_by IS DISTINCT FROM y.served_by OR x.run_id IS NULL OR y.run_id IS NULL) c
WHERE a.status IN ('optimal', 'feasible') AND b.status IN ('optimal', 'feasible');
COMMENT ON VIEW entrepot.compare_customers IS
    'The demands that two plans serve from different sites, in each pair of compare_periods.';
CALL entrepot.copy_comments('entrepot.compare_customers', 'entrepot.compare_periods');

CREATE OR REPLACE VIEW entrepot.compare_stock AS
SELECT a.run_id AS from_run, b.run_id AS to_run, c.*
FROM entrepot.runs a, entrepot.runs b, LATERAL (
    SELECT warehouse, product,
           CASE WHEN x.product IS NULL THEN 'added' WHEN y.product IS NULL THEN 'removed' ELSE 'changed' END AS change,
           x.order_quantity AS from_order_quantity, y.order_quantity AS to_order_quantity,
           x.safety_stock AS from_safety_stock, y.safety_stock AS to_safety_stock,
           x.reorder_point AS from_reorder_point, y.reorder_point AS to_reorder_point,
           x.average_stock_value AS from_stock_value, y.average_stock_value AS to_stock_value,
           coalesce(y.average_stock_value, 0) - coalesce(x.average_stock_value, 0) AS stock_value_change,
           period, coalesce(y.weight, x.weight) AS weight
    FROM (
        SELECT s.warehouse, s.product, s.order_quantity, s.safety_stock, s.reorder_point, s.average_stock_value,
               p.period, p.weight
        FROM entrepot.plan_stock_details s JOIN entrepot.compare_periods p ON p.from_period = s.period
        WHERE s.run_id = a.run_id AND p.from_run = a.run_id AND p.to_run = b.run_id) x
    FULL JOIN (SELECT * FROM entrepot.plan_stock_details WHERE run_id = b.run_id) y USING (warehouse, product, period)
    WHERE x.product IS NULL OR y.product IS NULL
       OR abs(y.order_quantity - x.order_quantity) > 1e-6 * x.order_quantity
       OR abs(y.safety_stock - x.safety_stock) > 1e-6 * x.safety_stock
       OR abs(y.reorder_point - x.reorder_point) > 1e-6 * x.reorder_point
       OR abs(y.average_stock_value - x.average_stock_value) > 1e-6 * x.average_stock_value) c
WHERE a.status IN ('optimal', 'feasible') AND b.status IN ('optimal', 'feasible');
COMMENT ON VIEW entrepot.compare_stock IS
    'The stocks whose policy or value differs between two plans by more than a millionth, in each pair of '
    'compare_periods.';
CALL entrepot.copy_comments('entrepot.compare_stock', 'entrepot.compare_periods');
