-- Plans. They hold codes and names of their own, so they stay whole when the input tables change.

CREATE TABLE entrepot.plan_sites (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    site text NOT NULL,
    kind text NOT NULL CHECK (kind IN ('supplier', 'plant', 'warehouse')),
    is_open boolean NOT NULL,
    name text,
    latitude double precision,
    longitude double precision,
    units_per_year double precision CHECK (units_per_year >= 0),
    PRIMARY KEY (run_id, site)
);
COMMENT ON TABLE entrepot.plan_sites IS 'Whether each supplier, plant and warehouse is used.';
COMMENT ON COLUMN entrepot.plan_sites.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.plan_sites.site IS 'Code of the site.';
COMMENT ON COLUMN entrepot.plan_sites.kind IS 'supplier, plant or warehouse.';
COMMENT ON COLUMN entrepot.plan_sites.is_open IS 'Whether the plan opens the site.';
COMMENT ON COLUMN entrepot.plan_sites.name IS 'Name of the site, else its code.';
COMMENT ON COLUMN entrepot.plan_sites.latitude IS 'Degrees north.';
COMMENT ON COLUMN entrepot.plan_sites.longitude IS 'Degrees east.';
COMMENT ON COLUMN entrepot.plan_sites.units_per_year IS 'Units that the site ships a year, over all items.';

CREATE TABLE entrepot.plan_flows (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    origin text NOT NULL,
    destination text NOT NULL,
    mode text NOT NULL,
    item text NOT NULL,
    units_per_year double precision NOT NULL CHECK (units_per_year > 0),
    leg text CHECK (leg IN ('supply', 'inbound', 'outbound')),
    tonnes_per_year double precision,
    transit_days double precision,
    transport_cost_per_year double precision,
    PRIMARY KEY (run_id, origin, destination, mode, item)
);
COMMENT ON TABLE entrepot.plan_flows IS 'Every positive flow, on all legs.';
COMMENT ON COLUMN entrepot.plan_flows.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.plan_flows.origin IS 'Code of the site that ships.';
COMMENT ON COLUMN entrepot.plan_flows.destination IS 'Code of the site that receives.';
COMMENT ON COLUMN entrepot.plan_flows.mode IS 'Transport mode.';
COMMENT ON COLUMN entrepot.plan_flows.item IS 'Code of the product or material.';
COMMENT ON COLUMN entrepot.plan_flows.units_per_year IS 'Units carried a year.';
COMMENT ON COLUMN entrepot.plan_flows.leg IS 'supply, inbound or outbound.';
COMMENT ON COLUMN entrepot.plan_flows.tonnes_per_year IS 'Tonnes carried a year.';
COMMENT ON COLUMN entrepot.plan_flows.transit_days IS 'Days on the way.';
COMMENT ON COLUMN entrepot.plan_flows.transport_cost_per_year IS 'Freight, in money a year, without the lane''s fixed cost.';

CREATE TABLE entrepot.plan_inventory (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    warehouse text NOT NULL,
    product text NOT NULL,
    abc_class text NOT NULL CHECK (abc_class IN ('A', 'B', 'C')),
    service_level double precision NOT NULL,
    lead_days double precision NOT NULL CHECK (lead_days >= 0),
    order_quantity double precision NOT NULL CHECK (order_quantity >= 0),
    safety_stock double precision NOT NULL CHECK (safety_stock >= 0),
    reorder_point double precision NOT NULL CHECK (reorder_point >= 0),
    mean_per_day double precision,
    std_per_day double precision,
    PRIMARY KEY (run_id, warehouse, product)
);
COMMENT ON TABLE entrepot.plan_inventory IS 'The (Q, r) policy of each product at each warehouse that stocks it.';
COMMENT ON COLUMN entrepot.plan_inventory.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.plan_inventory.warehouse IS 'Code of the warehouse.';
COMMENT ON COLUMN entrepot.plan_inventory.product IS 'Code of the product.';
COMMENT ON COLUMN entrepot.plan_inventory.abc_class IS 'Class of the product, as given or as ranked.';
COMMENT ON COLUMN entrepot.plan_inventory.service_level IS 'Chance of no stock-out in an order cycle.';
COMMENT ON COLUMN entrepot.plan_inventory.lead_days IS 'Days from an order until it arrives, by the slowest lane.';
COMMENT ON COLUMN entrepot.plan_inventory.order_quantity IS 'Q: units in each order; 0 if ordering costs nothing.';
COMMENT ON COLUMN entrepot.plan_inventory.safety_stock IS 'Units held against high demand during the lead time.';
COMMENT ON COLUMN entrepot.plan_inventory.reorder_point IS 'r: order when units on hand and on order fall to this.';
COMMENT ON COLUMN entrepot.plan_inventory.mean_per_day IS 'Mean of the pooled demand, in units a day.';
COMMENT ON COLUMN entrepot.plan_inventory.std_per_day IS 'Standard deviation of the pooled daily demand, in units.';

CREATE TABLE entrepot.plan_costs (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    component text NOT NULL,
    cost_per_year double precision NOT NULL CHECK (cost_per_year >= 0),
    PRIMARY KEY (run_id, component)
);
COMMENT ON TABLE entrepot.plan_costs IS 'The cost of a plan by component. The rows add up to runs.total_cost.';
COMMENT ON COLUMN entrepot.plan_costs.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.plan_costs.component IS 'Name of the component, such as transport.';
COMMENT ON COLUMN entrepot.plan_costs.cost_per_year IS 'Money a year.';
