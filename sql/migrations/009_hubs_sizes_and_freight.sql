-- Hubs, direct delivery, split and unserved demand, sizes, groups, one-off costs, coverage, CO2 and freight by the
-- shipment: first the input, then the plans, then the views.

ALTER TABLE entrepot.sites
    ADD COLUMN min_per_year double precision CHECK (min_per_year BETWEEN 0 AND 1e15),
    ADD COLUMN site_group text,
    ADD COLUMN exists_today boolean,
    ADD COLUMN opening_cost double precision CHECK (opening_cost BETWEEN 0 AND 1e15),
    ADD COLUMN closing_cost double precision CHECK (closing_cost BETWEEN 0 AND 1e15),
    ADD COLUMN shipment_kg double precision CHECK (shipment_kg > 0 AND shipment_kg <= 1e15),
    ADD COLUMN co2_kg_per_year double precision CHECK (co2_kg_per_year BETWEEN 0 AND 1e15);
COMMENT ON COLUMN entrepot.sites.min_per_year IS
    'Least that the site ships a year if open, counted as its capacity is. NULL: 0.';
COMMENT ON COLUMN entrepot.sites.site_group IS
    'Group whose count of open sites is limited in site_groups. NULL: no group.';
COMMENT ON COLUMN entrepot.sites.exists_today IS
    'Whether the site is there already. NULL: true if the baseline names it or it has a closing_cost.';
COMMENT ON COLUMN entrepot.sites.opening_cost IS 'Money paid once if the site opens and does not exist today. NULL: 0.';
COMMENT ON COLUMN entrepot.sites.closing_cost IS 'Money paid once if the site exists today and is not open. NULL: 0.';
COMMENT ON COLUMN entrepot.sites.shipment_kg IS
    'Kilograms in a usual shipment to the site. NULL: from orders, or else a full shipment.';
COMMENT ON COLUMN entrepot.sites.co2_kg_per_year IS 'Kilograms of CO2 a year while the site is open. NULL: 0.';
COMMENT ON COLUMN entrepot.sites.max_delivery_days IS
    'Longest delivery time that a customer accepts, in days. NULL: no limit.';

CREATE TABLE entrepot.site_sizes (  -- noqa: PRS
    network text NOT NULL CHECK (network <> ''),
    site text NOT NULL,
    size text NOT NULL CHECK (size <> ''),
    fixed_cost_per_year double precision CHECK (fixed_cost_per_year BETWEEN 0 AND 1e15),
    handling_cost_per_unit double precision CHECK (handling_cost_per_unit BETWEEN 0 AND 1e15),
    capacity_per_year double precision CHECK (capacity_per_year BETWEEN 0 AND 1e15),
    min_per_year double precision CHECK (min_per_year BETWEEN 0 AND 1e15),
    storage_m3 double precision CHECK (storage_m3 BETWEEN 0 AND 1e15),
    opening_cost double precision CHECK (opening_cost BETWEEN 0 AND 1e15),
    PRIMARY KEY (network, site, size),
    FOREIGN KEY (network, site) REFERENCES entrepot.sites (network, site)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED
);
COMMENT ON TABLE entrepot.site_sizes IS 'Sizes of a site, of which an open site takes exactly one.';
COMMENT ON COLUMN entrepot.site_sizes.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.site_sizes.site IS 'Code of the supplier, plant or warehouse.';
COMMENT ON COLUMN entrepot.site_sizes.size IS 'Name of the size.';
COMMENT ON COLUMN entrepot.site_sizes.fixed_cost_per_year IS
    'Money a year while the site is open at this size. NULL: the site''s.';
COMMENT ON COLUMN entrepot.site_sizes.handling_cost_per_unit IS
    'Money per unit shipped from the site. NULL: the site''s.';
COMMENT ON COLUMN entrepot.site_sizes.capacity_per_year IS
    'Most that the site ships a year, in units times capacity_use. NULL: the site''s.';
COMMENT ON COLUMN entrepot.site_sizes.min_per_year IS
    'Least that the site ships a year, counted as its capacity is. NULL: the site''s.';
COMMENT ON COLUMN entrepot.site_sizes.storage_m3 IS
    'Space for stock at a warehouse, in cubic metres. NULL: the site''s.';
COMMENT ON COLUMN entrepot.site_sizes.opening_cost IS
    'Money paid once for this size, by a site that exists today too. NULL: the site''s.';

CREATE TABLE entrepot.site_groups (
    network text NOT NULL CHECK (network <> ''),
    site_group text NOT NULL CHECK (site_group <> ''),
    min_open integer CHECK (min_open BETWEEN 0 AND 1e9),
    max_open integer CHECK (max_open BETWEEN 0 AND 1e9),
    PRIMARY KEY (network, site_group)
);
COMMENT ON TABLE entrepot.site_groups IS 'Limits on how many sites of a group are open.';
COMMENT ON COLUMN entrepot.site_groups.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.site_groups.site_group IS 'Name of the group, as in sites.';
COMMENT ON COLUMN entrepot.site_groups.min_open IS 'Fewest sites of the group to open. NULL: 0.';
COMMENT ON COLUMN entrepot.site_groups.max_open IS 'Most sites of the group to open. NULL: no limit.';

CREATE TABLE entrepot.coverage (
    network text NOT NULL CHECK (network <> ''),
    within_days double precision NOT NULL CHECK (within_days BETWEEN 0 AND 1e15),
    share double precision CHECK (share BETWEEN 0 AND 1),
    PRIMARY KEY (network, within_days)
);
COMMENT ON TABLE entrepot.coverage IS 'Shares of all demand that must be delivered within a time.';
COMMENT ON COLUMN entrepot.coverage.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.coverage.within_days IS 'Delivery time, in days.';
COMMENT ON COLUMN entrepot.coverage.share IS
    'Least share of all demanded units delivered within that time; 1 is all. NULL: 0.';

ALTER TABLE entrepot.items
    ADD COLUMN unserved_cost_per_unit double precision CHECK (unserved_cost_per_unit BETWEEN 0 AND 1e15);
COMMENT ON COLUMN entrepot.items.unserved_cost_per_unit IS 'Money per unit of demand left unserved. NULL: the setting.';

ALTER TABLE entrepot.demand
    ADD COLUMN unserved_cost_per_unit double precision CHECK (unserved_cost_per_unit BETWEEN 0 AND 1e15);
COMMENT ON COLUMN entrepot.demand.unserved_cost_per_unit IS
    'Money per unit of this demand left unserved. NULL: the item''s.';

ALTER TABLE entrepot.sources
    ADD COLUMN co2_kg_per_unit double precision CHECK (co2_kg_per_unit BETWEEN 0 AND 1e15);
COMMENT ON COLUMN entrepot.sources.co2_kg_per_unit IS 'Kilograms of CO2 per unit bought or made. NULL: 0.';

ALTER TABLE entrepot.rates
    DROP CONSTRAINT rates_leg_check,
    ADD CHECK (lower(leg) IN ('supply', 'inbound', 'outbound', 'transfer', 'direct')),
    ADD COLUMN cost_per_shipment double precision CHECK (cost_per_shipment BETWEEN 0 AND 1e15),
    ADD COLUMN cost_per_km double precision CHECK (cost_per_km BETWEEN 0 AND 1e15),
    ADD COLUMN min_charge double precision CHECK (min_charge BETWEEN 0 AND 1e15),
    ADD COLUMN max_shipment_kg double precision
        CHECK (max_shipment_kg > 0 AND max_shipment_kg <= 1e15 OR max_shipment_kg = 'Infinity'),
    ADD COLUMN co2_kg_per_tonne_km double precision CHECK (co2_kg_per_tonne_km BETWEEN 0 AND 1e15);
COMMENT ON COLUMN entrepot.rates.cost_per_shipment IS 'Money per shipment, whatever its weight and distance. NULL: 0.';
COMMENT ON COLUMN entrepot.rates.cost_per_km IS 'Money per shipment and kilometre. NULL: 0.';
COMMENT ON COLUMN entrepot.rates.min_charge IS 'Least money per shipment. NULL: 0.';
COMMENT ON COLUMN entrepot.rates.max_shipment_kg IS 'Most kilograms in one shipment. NULL: no limit.';
COMMENT ON COLUMN entrepot.rates.co2_kg_per_tonne_km IS 'Kilograms of CO2 per tonne and kilometre. NULL: 0.';
COMMENT ON COLUMN entrepot.rates.leg IS
    'supply to a plant, inbound to a warehouse, transfer between warehouses, and outbound or direct to a customer.';

ALTER TABLE entrepot.lanes
    ADD COLUMN distance_km double precision CHECK (distance_km BETWEEN 0 AND 1e15),
    ADD COLUMN cost_per_shipment double precision CHECK (cost_per_shipment BETWEEN 0 AND 1e15),
    ADD COLUMN min_charge double precision CHECK (min_charge BETWEEN 0 AND 1e15),
    ADD COLUMN max_shipment_kg double precision
        CHECK (max_shipment_kg > 0 AND max_shipment_kg <= 1e15 OR max_shipment_kg = 'Infinity'),
    ADD COLUMN co2_kg_per_tonne double precision CHECK (co2_kg_per_tonne BETWEEN 0 AND 1e15);
COMMENT ON COLUMN entrepot.lanes.distance_km IS
    'Kilometres travelled, at which a lane with no price takes its rate. NULL: the rate''s own distance.';
COMMENT ON COLUMN entrepot.lanes.cost_per_shipment IS 'Money per shipment, whatever its weight. NULL: 0.';
COMMENT ON COLUMN entrepot.lanes.min_charge IS 'Least money per shipment. NULL: 0.';
COMMENT ON COLUMN entrepot.lanes.max_shipment_kg IS 'Most kilograms in one shipment. NULL: no limit.';
COMMENT ON COLUMN entrepot.lanes.co2_kg_per_tonne IS 'Kilograms of CO2 per tonne carried. NULL: 0.';
COMMENT ON TABLE entrepot.lanes IS
    'Single lanes, each replacing the rate''s lane. One with no price takes what it leaves blank from that rate.';

ALTER TABLE entrepot.baseline
    ADD COLUMN size text,
    ADD COLUMN share double precision CHECK (share > 0 AND share <= 1);
COMMENT ON COLUMN entrepot.baseline.size IS 'The site''s size today. NULL: the best that has no opening_cost.';
COMMENT ON COLUMN entrepot.baseline.share IS
    'Share of the demand that this site serves; 1 is all. NULL: what other rows leave.';
COMMENT ON TABLE entrepot.baseline IS 'The sites in use today, and whom each serves.';
COMMENT ON COLUMN entrepot.baseline.customer IS
    'Code of a customer that this site serves, or of a warehouse that it feeds. NULL: the site is just open.';

ALTER TABLE entrepot.scenario_changes
    DROP CONSTRAINT scenario_changes_table_name_check,
    ADD CHECK (lower(table_name) IN ('sites', 'items', 'demand', 'sources', 'bom', 'rates', 'lanes', 'stocking',
                                     'settings', 'site_sizes', 'site_groups', 'coverage'));
COMMENT ON COLUMN entrepot.scenario_changes.table_name IS
    'Table to change: any input table but orders, baseline and this one.';

ALTER TABLE entrepot.runs
    ADD COLUMN co2_tonnes double precision;
COMMENT ON COLUMN entrepot.runs.co2_tonnes IS
    'Tonnes of CO2 a year in the plan found, from its flows, sources and open sites.';
UPDATE entrepot.runs SET co2_tonnes = 0 WHERE total_cost IS NOT NULL;

ALTER TABLE entrepot.plan_sites
    ADD COLUMN size text,
    ADD COLUMN one_off_cost double precision NOT NULL DEFAULT 0;
COMMENT ON COLUMN entrepot.plan_sites.size IS 'Size that the site takes. NULL: it is not open, or has no sizes.';
COMMENT ON COLUMN entrepot.plan_sites.one_off_cost IS 'Money paid once to open, extend or close the site.';

ALTER TABLE entrepot.plan_flows
    DROP CONSTRAINT plan_flows_leg_check,
    ADD CHECK (leg IN ('supply', 'inbound', 'outbound', 'transfer', 'direct')),
    ADD COLUMN co2_tonnes double precision NOT NULL DEFAULT 0;
COMMENT ON COLUMN entrepot.plan_flows.co2_tonnes IS
    'Tonnes of CO2 a year, with that of making the item if the origin is its source.';
COMMENT ON COLUMN entrepot.plan_flows.leg IS 'supply, inbound, transfer, outbound or direct.';

CREATE TABLE entrepot.plan_unserved (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    customer text NOT NULL,
    product text NOT NULL,
    units_per_year double precision NOT NULL CHECK (units_per_year > 0),
    cost_per_year double precision NOT NULL,
    PRIMARY KEY (run_id, customer, product)
);
COMMENT ON TABLE entrepot.plan_unserved IS 'The demand that a plan leaves unserved.';
COMMENT ON COLUMN entrepot.plan_unserved.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.plan_unserved.customer IS 'Code of the customer.';
COMMENT ON COLUMN entrepot.plan_unserved.product IS 'Code of the product.';
COMMENT ON COLUMN entrepot.plan_unserved.units_per_year IS 'Units left unserved a year.';
COMMENT ON COLUMN entrepot.plan_unserved.cost_per_year IS
    'Those units at their unserved_cost_per_unit, in money a year.';

ALTER TABLE entrepot.plan_cost_to_serve
    ALTER COLUMN warehouse DROP NOT NULL,
    ALTER COLUMN mode DROP NOT NULL,
    ALTER COLUMN transit_days DROP NOT NULL,
    ADD COLUMN unserved double precision NOT NULL DEFAULT 0,
    ADD COLUMN one_off double precision NOT NULL DEFAULT 0,
    ADD COLUMN carbon double precision NOT NULL DEFAULT 0,
    ADD COLUMN leg text,
    ADD COLUMN delivery_days double precision;
COMMENT ON COLUMN entrepot.plan_cost_to_serve.unserved IS 'Money a year: the cost of leaving these units unserved.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.one_off IS
    'Money a year: opening costs of the sites passed, by capacity use, and of idle and closed sites, by units.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.carbon IS 'Money a year: the CO2 of every leg, source and site passed.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.leg IS 'outbound or direct. NULL: the units are left unserved.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.delivery_days IS
    'Days until the customer has the goods: transit_days, and the source''s lead_days if it delivers direct.';
UPDATE entrepot.plan_cost_to_serve SET leg = 'outbound', delivery_days = transit_days;
COMMENT ON TABLE entrepot.plan_cost_to_serve IS
    'The share of every cost that falls to each delivery, and to what is left unserved. Columns add up to components.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.warehouse IS
    'Code of the warehouse, or of the source that delivers direct. NULL: the units are left unserved.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.transit_days IS 'Days on the way to the customer.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.baseline_warehouse IS
    'This site if the baseline gives it any of the demand, else the one that it gives most. NULL: it names none.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.units_per_year IS 'Units delivered, or left unserved, a year.';

ALTER TABLE entrepot.plan_capacity_use
    DROP CONSTRAINT plan_capacity_use_limit_kind_check,
    ADD CHECK (limit_kind IN
        ('site', 'storage', 'source', 'lane', 'site_count', 'site_minimum', 'site_group', 'coverage', 'co2')),
    ADD COLUMN is_minimum boolean NOT NULL DEFAULT false;
COMMENT ON COLUMN entrepot.plan_capacity_use.is_minimum IS
    'Whether capacity is the least that must be used, and not the most.';
COMMENT ON COLUMN entrepot.plan_capacity_use.limit_kind IS
    'site, storage, source, lane, site_count, site_minimum, site_group, coverage or co2.';

ALTER TABLE entrepot.plan_transport
    DROP CONSTRAINT plan_transport_leg_check,
    ADD CHECK (leg IN ('supply', 'inbound', 'outbound', 'transfer', 'direct'));
COMMENT ON COLUMN entrepot.plan_transport.leg IS 'supply, inbound, transfer, outbound or direct.';
COMMENT ON COLUMN entrepot.plan_stock_feeds.origin IS 'Code of the plant, supplier or hub.';

ALTER TABLE entrepot.alternatives
    ADD COLUMN one_off_cost double precision NOT NULL DEFAULT 0,
    ADD COLUMN co2_tonnes double precision;
COMMENT ON COLUMN entrepot.alternatives.one_off_cost IS 'Money that it pays once to open, extend or close sites.';
COMMENT ON COLUMN entrepot.alternatives.co2_tonnes IS 'Its tonnes of CO2 a year.';
UPDATE entrepot.alternatives SET co2_tonnes = 0 WHERE total_cost IS NOT NULL;

ALTER TABLE entrepot.alternative_sites
    ADD COLUMN size text;
COMMENT ON COLUMN entrepot.alternative_sites.size IS 'Size that the site takes. NULL: it has no sizes.';

CREATE OR REPLACE VIEW entrepot.current_runs AS
SELECT DISTINCT ON (network, scenario) *
FROM entrepot.runs
WHERE status IN ('optimal', 'feasible')
ORDER BY network, scenario, run_id DESC;
CALL entrepot.copy_comments('entrepot.current_runs', 'entrepot.runs');

CREATE OR REPLACE VIEW entrepot.current_sites AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_sites p USING (run_id);
CALL entrepot.copy_comments('entrepot.current_sites', 'entrepot.plan_sites');

CREATE OR REPLACE VIEW entrepot.current_flows AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_flows p USING (run_id);
CALL entrepot.copy_comments('entrepot.current_flows', 'entrepot.plan_flows');

CREATE VIEW entrepot.current_unserved AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_unserved p USING (run_id);
COMMENT ON VIEW entrepot.current_unserved IS 'plan_unserved of each current plan.';
CALL entrepot.copy_comments('entrepot.current_unserved', 'entrepot.plan_unserved');

CREATE OR REPLACE VIEW entrepot.current_capacity_use AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_capacity_use p USING (run_id);
CALL entrepot.copy_comments('entrepot.current_capacity_use', 'entrepot.plan_capacity_use');

CREATE OR REPLACE VIEW entrepot.current_cost_to_serve AS
SELECT r.network, r.scenario, p.run_id, p.customer, p.product, p.warehouse, p.mode, p.transit_days,
       p.baseline_warehouse, p.units_per_year, p.cost_per_year, p.site_fixed, p.purchasing, p.production, p.handling,
       p.transport, p.lane_fixed, p.in_transit_stock, p.ordering, p.cycle_stock, p.safety_stock, p.stocking_fixed,
       p.cost_per_year / p.units_per_year AS cost_per_unit, p.unserved, p.one_off, p.carbon, p.leg, p.delivery_days
FROM entrepot.current_runs r JOIN entrepot.plan_cost_to_serve p USING (run_id);
COMMENT ON COLUMN entrepot.current_cost_to_serve.warehouse IS NULL;
COMMENT ON COLUMN entrepot.current_cost_to_serve.units_per_year IS NULL;
CALL entrepot.copy_comments('entrepot.current_cost_to_serve', 'entrepot.plan_cost_to_serve');

CREATE OR REPLACE VIEW entrepot.plan_delivery_times AS
SELECT r.run_id, d.*
FROM entrepot.runs r, LATERAL (
    SELECT within_days,
           count(*) AS demands,
           sum(units_per_year) AS units_per_year,
           sum(units_per_year) / sum(sum(units_per_year)) OVER () AS share,
           sum(sum(units_per_year)) OVER (ORDER BY within_days) / sum(sum(units_per_year)) OVER () AS cumulative_share
    FROM (
        -- Rounding must not push a delivery of exactly two days into the third.
        SELECT CASE WHEN leg IS NOT NULL THEN ceil(greatest(delivery_days - 1e-9, 0)) END AS within_days, units_per_year
        FROM entrepot.plan_cost_to_serve
        WHERE run_id = r.run_id) deliveries
    GROUP BY 1) d
WHERE d.within_days IS NOT NULL;
COMMENT ON COLUMN entrepot.plan_delivery_times.within_days IS 'Delivery time, rounded up to whole days.';
COMMENT ON COLUMN entrepot.plan_delivery_times.share IS 'Share of all units demanded; 1 is all.';
COMMENT ON COLUMN entrepot.plan_delivery_times.cumulative_share IS
    'Share of all units demanded that is delivered in this time or less.';
COMMENT ON COLUMN entrepot.current_delivery_times.within_days IS 'Delivery time, rounded up to whole days.';
COMMENT ON COLUMN entrepot.current_delivery_times.share IS 'Share of all units demanded; 1 is all.';
COMMENT ON COLUMN entrepot.current_delivery_times.cumulative_share IS
    'Share of all units demanded that is delivered in this time or less.';

CREATE OR REPLACE VIEW entrepot.plan_totals AS
SELECT r.run_id, s.open_warehouses, s.open_plants,
       (SELECT coalesce(sum(average_stock_value), 0) FROM entrepot.plan_stock WHERE run_id = r.run_id)
           AS average_stock_value,
       r.co2_tonnes,
       (SELECT coalesce(sum(units_per_year), 0) FROM entrepot.plan_unserved WHERE run_id = r.run_id)
           AS unserved_units,
       s.one_off_cost
FROM entrepot.runs r, LATERAL (
    SELECT count(*) FILTER (WHERE is_open AND kind = 'warehouse')::integer AS open_warehouses,
           count(*) FILTER (WHERE is_open AND kind = 'plant')::integer AS open_plants,
           coalesce(sum(one_off_cost), 0) AS one_off_cost
    FROM entrepot.plan_sites
    WHERE run_id = r.run_id) s
WHERE r.status IN ('optimal', 'feasible');
COMMENT ON COLUMN entrepot.plan_totals.unserved_units IS 'Units of demand left unserved a year.';
COMMENT ON COLUMN entrepot.plan_totals.one_off_cost IS 'Money paid once to open, extend or close sites.';
CALL entrepot.copy_comments('entrepot.plan_totals', 'entrepot.runs');

CREATE OR REPLACE VIEW entrepot.sweep_curves AS
SELECT s.network, s.sweep, s.parameter, p.value, p.scenario, r.run_id, r.status,
       CASE WHEN t.run_id IS NOT NULL THEN r.total_cost END AS total_cost, r.lower_bound, r.gap,
       t.open_warehouses, t.open_plants, t.average_stock_value, t.co2_tonnes, t.unserved_units
FROM (SELECT DISTINCT ON (network, sweep) * FROM entrepot.sweeps ORDER BY network, sweep, sweep_id DESC) s
JOIN entrepot.sweep_points p USING (sweep_id)
LEFT JOIN LATERAL (
    SELECT * FROM entrepot.runs
    WHERE (network, scenario) = (p.network, p.scenario) AND (run_id > s.after_run_id OR confirmed_at > s.created_at)
    ORDER BY status IN ('running', 'failed', 'no_plan'), run_id DESC
    LIMIT 1) r ON true
LEFT JOIN LATERAL (SELECT * FROM entrepot.plan_totals WHERE run_id = r.run_id LIMIT 1) t ON true;
CALL entrepot.copy_comments('entrepot.sweep_curves', 'entrepot.plan_totals');

CREATE OR REPLACE VIEW entrepot.scenario_summary AS
SELECT r.network, r.scenario, r.run_id, b.run_id AS base_run_id, s.sweep, r.finished_at, r.total_cost, r.gap,
       r.total_cost - b.total_cost AS cost_change,
       (r.total_cost - b.total_cost) / nullif(b.total_cost, 0) AS cost_change_share,
       t.open_warehouses, t.open_plants, t.average_stock_value, t.co2_tonnes, t.unserved_units
FROM entrepot.current_runs r
JOIN entrepot.plan_totals t USING (run_id)
LEFT JOIN entrepot.current_runs b ON (b.network, b.scenario) = (r.network, 'base')
LEFT JOIN entrepot.sweep_points p ON (p.network, p.scenario) = (r.network, r.scenario)
LEFT JOIN entrepot.sweeps s USING (sweep_id);
CALL entrepot.copy_comments('entrepot.scenario_summary', 'entrepot.plan_totals');

CREATE OR REPLACE VIEW entrepot.plan_savings AS
SELECT r.run_id, r.network, r.scenario, a.alternative, a.total_cost AS alternative_cost, r.total_cost AS plan_cost,
       s.saving_per_year, s.saving_per_year / nullif(a.total_cost, 0) AS saving_share,
       (SELECT count(*)::integer FROM entrepot.alternative_violations v
        WHERE (v.run_id, v.alternative) = (a.run_id, a.alternative)) AS rules_broken,
       a.note, o.one_off_cost, o.running_saving_per_year,
       CASE WHEN o.one_off_cost > 0 AND o.running_saving_per_year > 0
            THEN o.one_off_cost / o.running_saving_per_year END AS payback_years,
       a.co2_tonnes - r.co2_tonnes AS co2_tonnes_saved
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
COMMENT ON COLUMN entrepot.plan_savings.one_off_cost IS
    'Money that the plan pays once to open, extend or close sites, less what the alternative pays.';
COMMENT ON COLUMN entrepot.plan_savings.running_saving_per_year IS
    'The saving without the one-off costs that saving_per_year has spread over the horizon, in money a year.';
COMMENT ON COLUMN entrepot.plan_savings.payback_years IS
    'one_off_cost / running_saving_per_year, undiscounted. NULL unless both are above 0.';
COMMENT ON COLUMN entrepot.plan_savings.co2_tonnes_saved IS
    'The alternative''s tonnes of CO2 a year, less the plan''s.';

CREATE OR REPLACE VIEW entrepot.current_savings AS
SELECT s.* FROM entrepot.plan_savings s WHERE s.run_id IN (SELECT run_id FROM entrepot.current_runs);
CALL entrepot.copy_comments('entrepot.current_savings', 'entrepot.plan_savings');

CREATE OR REPLACE VIEW entrepot.plan_site_changes AS
SELECT run_id, a.alternative, site, p.kind, p.name,
       CASE WHEN NOT p.is_open THEN 'closed' WHEN s.site IS NULL THEN 'opened' ELSE 'resized' END AS change,
       s.size AS from_size, p.size AS to_size, p.one_off_cost
FROM entrepot.alternatives a
JOIN entrepot.plan_sites p USING (run_id)
LEFT JOIN (SELECT * FROM entrepot.alternative_sites WHERE NOT is_assumed) s USING (run_id, alternative, site)
WHERE a.total_cost IS NOT NULL AND (p.is_open = (s.site IS NULL) OR p.size <> s.size)
  -- A baseline that names no supplier, say, does not tell which are used today.
  AND (a.alternative <> 'baseline' OR EXISTS (
      SELECT FROM entrepot.alternative_sites named
      WHERE (named.run_id, named.alternative, named.kind) = (a.run_id, a.alternative, p.kind) AND NOT named.is_assumed));
COMMENT ON COLUMN entrepot.plan_site_changes.change IS 'opened, closed or resized by the plan.';
COMMENT ON COLUMN entrepot.plan_site_changes.from_size IS 'Size of the site in the alternative.';
COMMENT ON COLUMN entrepot.plan_site_changes.to_size IS 'Size of the site in the plan.';
COMMENT ON COLUMN entrepot.current_site_changes.change IS NULL;
CALL entrepot.copy_comments('entrepot.plan_site_changes', 'entrepot.plan_sites');

CREATE OR REPLACE VIEW entrepot.current_site_changes AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_site_changes p USING (run_id);
CALL entrepot.copy_comments('entrepot.current_site_changes', 'entrepot.plan_site_changes');

CREATE OR REPLACE VIEW entrepot.compare_sites AS
SELECT a.run_id AS from_run, b.run_id AS to_run, c.*
FROM entrepot.runs a, entrepot.runs b, LATERAL (
    SELECT site, coalesce(y.kind, x.kind) AS kind, coalesce(y.name, x.name) AS name,
           CASE WHEN x.site IS NULL THEN 'opened' WHEN y.site IS NULL THEN 'closed' ELSE 'resized' END AS change,
           x.size AS from_size, y.size AS to_size
    FROM (SELECT * FROM entrepot.plan_sites WHERE run_id = a.run_id AND is_open) x
    FULL JOIN (SELECT * FROM entrepot.plan_sites WHERE run_id = b.run_id AND is_open) y USING (site)
    WHERE x.site IS NULL OR y.site IS NULL OR x.size <> y.size) c
WHERE a.status IN ('optimal', 'feasible') AND b.status IN ('optimal', 'feasible');
COMMENT ON VIEW entrepot.compare_sites IS 'The sites that are open in just one of two plans, or differ in size.';
COMMENT ON COLUMN entrepot.compare_sites.change IS 'opened, closed or resized by to_run.';
COMMENT ON COLUMN entrepot.compare_sites.from_size IS 'Size of the site in from_run.';
COMMENT ON COLUMN entrepot.compare_sites.to_size IS 'Size of the site in to_run.';

CREATE VIEW entrepot.plan_demands AS
SELECT run_id, customer, product, string_agg(DISTINCT warehouse, ' + ' ORDER BY warehouse) AS served_by,
       sum(units_per_year) AS units_per_year,
       coalesce(sum(units_per_year) FILTER (WHERE leg IS NULL), 0) AS unserved_units,
       max(transit_days) AS transit_days, sum(cost_per_year) AS cost_per_year
FROM entrepot.plan_cost_to_serve
GROUP BY run_id, customer, product;
COMMENT ON VIEW entrepot.plan_demands IS 'plan_cost_to_serve with one row for each demand, however it is split.';
COMMENT ON COLUMN entrepot.plan_demands.served_by IS 'Codes of the sites that serve it, as in W1 + W2. NULL: none does.';
COMMENT ON COLUMN entrepot.plan_demands.units_per_year IS 'Units demanded a year.';
COMMENT ON COLUMN entrepot.plan_demands.unserved_units IS 'Units left unserved a year.';
COMMENT ON COLUMN entrepot.plan_demands.transit_days IS 'Days on the way to the customer, by its slowest lane.';
CALL entrepot.copy_comments('entrepot.plan_demands', 'entrepot.plan_cost_to_serve');

CREATE OR REPLACE VIEW entrepot.compare_customers AS
SELECT a.run_id AS from_run, b.run_id AS to_run, c.*
FROM entrepot.runs a, entrepot.runs b, LATERAL (
    SELECT customer, product,
           CASE WHEN x.run_id IS NULL THEN 'added' WHEN y.run_id IS NULL THEN 'removed'
                WHEN x.served_by IS NULL THEN 'served' WHEN y.served_by IS NULL THEN 'unserved'
                ELSE 'moved' END AS change,
           x.served_by AS from_warehouse, y.served_by AS to_warehouse,
           coalesce(y.units_per_year, x.units_per_year) AS units_per_year,
           x.transit_days AS from_transit_days, y.transit_days AS to_transit_days
    FROM (SELECT * FROM entrepot.plan_demands WHERE run_id = a.run_id) x
    FULL JOIN (SELECT * FROM entrepot.plan_demands WHERE run_id = b.run_id) y USING (customer, product)
    WHERE x.served_by IS DISTINCT FROM y.served_by OR x.run_id IS NULL OR y.run_id IS NULL) c
WHERE a.status IN ('optimal', 'feasible') AND b.status IN ('optimal', 'feasible');
COMMENT ON VIEW entrepot.compare_customers IS 'The demands that two plans serve from different sites.';
COMMENT ON COLUMN entrepot.compare_customers.change IS
    'moved; served or unserved, if only one plan serves it; added or removed, if only one has it.';
COMMENT ON COLUMN entrepot.compare_customers.from_warehouse IS
    'Codes of the sites that serve it in from_run, as in W1 + W2.';
COMMENT ON COLUMN entrepot.compare_customers.to_warehouse IS 'Codes of the sites that serve it in to_run.';
