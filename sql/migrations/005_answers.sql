-- Where a plan's money goes, and what holds it back. A run works these out from the input that it used, so they stay
-- right when the input tables change.

CREATE TABLE entrepot.plan_cost_to_serve (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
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
-- A key over the codes would cost more to keep than the rows do, and queries read a whole run.
CREATE INDEX plan_cost_to_serve_by_run ON entrepot.plan_cost_to_serve (run_id);
COMMENT ON TABLE entrepot.plan_cost_to_serve IS
    'Each demand''s share of every cost of a plan. Each cost column adds up to its component.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.customer IS 'Code of the customer.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.product IS 'Code of the product.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.warehouse IS 'Code of the warehouse that serves the demand.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.mode IS 'Transport mode to the customer.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.transit_days IS 'Days from the warehouse to the customer.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.baseline_warehouse IS
    'The warehouse that the baseline gives this demand. NULL: it names none.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.units_per_year IS 'Units delivered a year.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.cost_per_year IS 'Sum of the cost columns, in money a year.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.site_fixed IS
    'Money a year: fixed costs of the sites passed, by capacity use, and of idle sites, by units.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.purchasing IS
    'Money a year: the product or its materials, with the sources'' fixed costs by units.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.production IS
    'Money a year: making the product, with the sources'' fixed costs by units.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.handling IS 'Money a year: handling at every site passed.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.transport IS 'Money a year: freight on every leg.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.lane_fixed IS 'Money a year: fixed costs of the lanes used, by tonnes.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.in_transit_stock IS 'Money a year: holding goods on every leg.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.ordering IS 'Money a year: the stock''s orders, by units.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.cycle_stock IS
    'Money a year: holding the stock''s cycle stock, by units.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.safety_stock IS
    'Money a year: holding the stock''s safety stock, by variance of demand.';
COMMENT ON COLUMN entrepot.plan_cost_to_serve.stocking_fixed IS 'Money a year: the stock''s fixed cost, by units.';

CREATE TABLE entrepot.plan_capacity_use (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    limit_kind text NOT NULL CHECK (limit_kind IN ('site', 'storage', 'source', 'lane', 'site_count')),
    subject text NOT NULL,
    site text,
    destination text,
    mode text,
    item text,
    used double precision NOT NULL,
    capacity double precision NOT NULL,
    unit text NOT NULL,
    use_share double precision GENERATED ALWAYS AS (used / nullif(capacity, 0)) STORED,
    is_binding boolean NOT NULL
);
CREATE INDEX plan_capacity_use_by_run ON entrepot.plan_capacity_use (run_id);
COMMENT ON TABLE entrepot.plan_capacity_use IS
    'The use of every limit of an open site, of a lane between sites in use, and on site counts.';
COMMENT ON COLUMN entrepot.plan_capacity_use.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.plan_capacity_use.limit_kind IS 'site, storage, source, lane or site_count.';
COMMENT ON COLUMN entrepot.plan_capacity_use.subject IS
    'What is limited, in words: W1, P1 F2, P1 > W4 by rail, max_warehouses.';
COMMENT ON COLUMN entrepot.plan_capacity_use.site IS 'Code of the site, or of the lane''s origin.';
COMMENT ON COLUMN entrepot.plan_capacity_use.destination IS 'Code of the lane''s destination.';
COMMENT ON COLUMN entrepot.plan_capacity_use.mode IS 'Transport mode of the lane.';
COMMENT ON COLUMN entrepot.plan_capacity_use.item IS 'Code of the source''s item.';
COMMENT ON COLUMN entrepot.plan_capacity_use.used IS 'Amount used, in the row''s unit.';
COMMENT ON COLUMN entrepot.plan_capacity_use.capacity IS 'Amount allowed, in the row''s unit.';
COMMENT ON COLUMN entrepot.plan_capacity_use.unit IS 'Unit of used and capacity.';
COMMENT ON COLUMN entrepot.plan_capacity_use.use_share IS 'used / capacity; 1 is full. NULL if the capacity is 0.';
COMMENT ON COLUMN entrepot.plan_capacity_use.is_binding IS
    'Whether it is 99.9% full, or is a warehouse with no room for a demand that it would serve more cheaply.';

CREATE TABLE entrepot.plan_sourcing (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    site text NOT NULL,
    item text NOT NULL,
    activity text NOT NULL CHECK (activity IN ('production', 'purchasing')),
    units_per_year double precision NOT NULL,
    unit_cost double precision NOT NULL,
    cost_per_year double precision NOT NULL,
    PRIMARY KEY (run_id, site, item)
);
COMMENT ON TABLE entrepot.plan_sourcing IS 'What each plant makes and each supplier sells.';
COMMENT ON COLUMN entrepot.plan_sourcing.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.plan_sourcing.site IS 'Code of the plant or supplier.';
COMMENT ON COLUMN entrepot.plan_sourcing.item IS 'Code of the product or material.';
COMMENT ON COLUMN entrepot.plan_sourcing.activity IS 'production at a plant, purchasing at a supplier.';
COMMENT ON COLUMN entrepot.plan_sourcing.units_per_year IS 'Units made or bought a year.';
COMMENT ON COLUMN entrepot.plan_sourcing.unit_cost IS 'Money per unit.';
COMMENT ON COLUMN entrepot.plan_sourcing.cost_per_year IS 'Money a year, with the source''s fixed cost.';

CREATE TABLE entrepot.plan_transport (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    leg text NOT NULL CHECK (leg IN ('supply', 'inbound', 'outbound')),
    mode text NOT NULL,
    lanes integer NOT NULL,
    units_per_year double precision NOT NULL,
    tonnes_per_year double precision NOT NULL,
    cost_per_year double precision NOT NULL,
    PRIMARY KEY (run_id, leg, mode)
);
COMMENT ON TABLE entrepot.plan_transport IS 'What each transport mode carries on each leg.';
COMMENT ON COLUMN entrepot.plan_transport.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.plan_transport.leg IS 'supply, inbound or outbound.';
COMMENT ON COLUMN entrepot.plan_transport.mode IS 'Transport mode.';
COMMENT ON COLUMN entrepot.plan_transport.lanes IS 'Number of lanes used.';
COMMENT ON COLUMN entrepot.plan_transport.units_per_year IS 'Units carried a year.';
COMMENT ON COLUMN entrepot.plan_transport.tonnes_per_year IS 'Tonnes carried a year.';
COMMENT ON COLUMN entrepot.plan_transport.cost_per_year IS 'Freight and the lanes'' fixed costs, in money a year.';

CREATE TABLE entrepot.plan_stock (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    warehouse text NOT NULL,
    product text NOT NULL,
    mean_per_day double precision NOT NULL,
    std_per_day double precision NOT NULL,
    orders_per_year double precision,
    days_of_cover double precision NOT NULL,
    average_stock double precision NOT NULL,
    average_stock_value double precision NOT NULL,
    expected_fill_rate double precision NOT NULL,
    cost_per_year double precision NOT NULL,
    PRIMARY KEY (run_id, warehouse, product)
);
COMMENT ON TABLE entrepot.plan_stock IS 'What each policy in plan_inventory comes to.';
COMMENT ON COLUMN entrepot.plan_stock.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.plan_stock.warehouse IS 'Code of the warehouse.';
COMMENT ON COLUMN entrepot.plan_stock.product IS 'Code of the product.';
COMMENT ON COLUMN entrepot.plan_stock.mean_per_day IS 'Mean of the pooled demand, in units a day.';
COMMENT ON COLUMN entrepot.plan_stock.std_per_day IS 'Standard deviation of the pooled daily demand, in units.';
COMMENT ON COLUMN entrepot.plan_stock.orders_per_year IS
    'Orders a year. NULL if orders are free, so that each sale is replaced at once.';
COMMENT ON COLUMN entrepot.plan_stock.days_of_cover IS 'Days of mean demand that the average stock lasts.';
COMMENT ON COLUMN entrepot.plan_stock.average_stock IS 'Half the order quantity plus the safety stock, in units.';
COMMENT ON COLUMN entrepot.plan_stock.average_stock_value IS 'Average stock times unit_value, in money.';
COMMENT ON COLUMN entrepot.plan_stock.expected_fill_rate IS 'Share of units shipped from stock at once; 1 is all.';
COMMENT ON COLUMN entrepot.plan_stock.cost_per_year IS
    'Ordering, cycle stock, safety stock and stocking_fixed, in money a year.';

CREATE TABLE entrepot.plan_stock_feeds (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    warehouse text NOT NULL,
    product text NOT NULL,
    origin text NOT NULL,
    mode text NOT NULL,
    units_per_year double precision NOT NULL,
    share double precision NOT NULL,
    lead_days double precision NOT NULL,
    sets_lead_time boolean NOT NULL,
    PRIMARY KEY (run_id, warehouse, product, origin, mode)
);
COMMENT ON TABLE entrepot.plan_stock_feeds IS 'The inbound lanes of each stock.';
COMMENT ON COLUMN entrepot.plan_stock_feeds.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.plan_stock_feeds.warehouse IS 'Code of the warehouse.';
COMMENT ON COLUMN entrepot.plan_stock_feeds.product IS 'Code of the product.';
COMMENT ON COLUMN entrepot.plan_stock_feeds.origin IS 'Code of the plant or supplier.';
COMMENT ON COLUMN entrepot.plan_stock_feeds.mode IS 'Transport mode.';
COMMENT ON COLUMN entrepot.plan_stock_feeds.units_per_year IS 'Units carried a year.';
COMMENT ON COLUMN entrepot.plan_stock_feeds.share IS 'Share of the stock''s supply; 1 is all.';
COMMENT ON COLUMN entrepot.plan_stock_feeds.lead_days IS 'Days at the source and on the way.';
COMMENT ON COLUMN entrepot.plan_stock_feeds.sets_lead_time IS
    'Whether it is the stock''s slowest lane, which sets its lead time.';

CREATE VIEW entrepot.current_cost_to_serve AS
SELECT r.network, r.scenario, p.*, p.cost_per_year / p.units_per_year AS cost_per_unit
FROM entrepot.current_runs r JOIN entrepot.plan_cost_to_serve p USING (run_id);
COMMENT ON VIEW entrepot.current_cost_to_serve IS 'plan_cost_to_serve of each current plan, with the cost of a unit.';
COMMENT ON COLUMN entrepot.current_cost_to_serve.cost_per_unit IS 'Money per unit delivered.';
CALL entrepot.copy_comments('entrepot.current_cost_to_serve', 'entrepot.plan_cost_to_serve');

CREATE VIEW entrepot.current_capacity_use AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_capacity_use p USING (run_id);
COMMENT ON VIEW entrepot.current_capacity_use IS 'plan_capacity_use of each current plan.';
CALL entrepot.copy_comments('entrepot.current_capacity_use', 'entrepot.plan_capacity_use');

CREATE VIEW entrepot.current_sourcing AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_sourcing p USING (run_id);
COMMENT ON VIEW entrepot.current_sourcing IS 'plan_sourcing of each current plan.';
CALL entrepot.copy_comments('entrepot.current_sourcing', 'entrepot.plan_sourcing');

CREATE VIEW entrepot.current_transport AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_transport p USING (run_id);
COMMENT ON VIEW entrepot.current_transport IS 'plan_transport of each current plan.';
CALL entrepot.copy_comments('entrepot.current_transport', 'entrepot.plan_transport');

CREATE VIEW entrepot.current_stock_feeds AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_stock_feeds p USING (run_id);
COMMENT ON VIEW entrepot.current_stock_feeds IS 'plan_stock_feeds of each current plan.';
CALL entrepot.copy_comments('entrepot.current_stock_feeds', 'entrepot.plan_stock_feeds');

CREATE VIEW entrepot.plan_stock_details AS
SELECT p.*, i.abc_class, i.service_level, i.lead_days, i.order_quantity, i.safety_stock, i.reorder_point,
       (SELECT string_agg(format('%s by %s (%s%%)', f.origin, f.mode, round(100 * f.share)), ', '
                          ORDER BY f.share DESC, f.origin, f.mode)
        FROM entrepot.plan_stock_feeds f
        WHERE (f.run_id, f.warehouse, f.product) = (p.run_id, p.warehouse, p.product)) AS fed_by
FROM entrepot.plan_stock p JOIN entrepot.plan_inventory i USING (run_id, warehouse, product);
COMMENT ON VIEW entrepot.plan_stock_details IS
    'Each stock: its policy, what that comes to, and the lanes that feed it.';
COMMENT ON COLUMN entrepot.plan_stock_details.fed_by IS
    'Its inbound lanes and their shares, in words. NULL if the network is distribution only.';
CALL entrepot.copy_comments('entrepot.plan_stock_details', 'entrepot.plan_stock');
CALL entrepot.copy_comments('entrepot.plan_stock_details', 'entrepot.plan_inventory');

CREATE VIEW entrepot.current_stock AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_stock_details p USING (run_id);
COMMENT ON VIEW entrepot.current_stock IS 'plan_stock_details of each current plan.';
CALL entrepot.copy_comments('entrepot.current_stock', 'entrepot.plan_stock_details');

CREATE VIEW entrepot.plan_delivery_times AS
SELECT r.run_id, d.*
FROM entrepot.runs r, LATERAL (
    -- Rounding must not push a delivery of exactly two days into the third.
    SELECT ceil(greatest(transit_days - 1e-9, 0)) AS within_days,
           count(*) AS demands,
           sum(units_per_year) AS units_per_year,
           sum(units_per_year) / sum(sum(units_per_year)) OVER () AS share,
           sum(sum(units_per_year)) OVER (ORDER BY ceil(greatest(transit_days - 1e-9, 0)))
               / sum(sum(units_per_year)) OVER () AS cumulative_share
    FROM entrepot.plan_cost_to_serve
    WHERE run_id = r.run_id
    GROUP BY 1) d;
COMMENT ON VIEW entrepot.plan_delivery_times IS 'Demand by delivery time, in whole days.';
COMMENT ON COLUMN entrepot.plan_delivery_times.within_days IS 'Transit time to the customer, rounded up to whole days.';
COMMENT ON COLUMN entrepot.plan_delivery_times.demands IS 'Number of pairs of a customer and a product.';
COMMENT ON COLUMN entrepot.plan_delivery_times.share IS 'Share of all units delivered; 1 is all.';
COMMENT ON COLUMN entrepot.plan_delivery_times.cumulative_share IS 'Share of all units delivered in this time or less.';
CALL entrepot.copy_comments('entrepot.plan_delivery_times', 'entrepot.plan_cost_to_serve');

CREATE VIEW entrepot.current_delivery_times AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_delivery_times p USING (run_id);
COMMENT ON VIEW entrepot.current_delivery_times IS 'plan_delivery_times of each current plan.';
CALL entrepot.copy_comments('entrepot.current_delivery_times', 'entrepot.plan_delivery_times');
