-- Review periods, uncertain lead times, common variation, minimum orders and fill rates, and the policies for the ERP.

ALTER TABLE entrepot.items
    ADD COLUMN common_variation double precision CHECK (common_variation BETWEEN 0 AND 1e15),
    ADD COLUMN min_order_quantity double precision CHECK (min_order_quantity BETWEEN 0 AND 1e15),
    ADD COLUMN pack_size integer CHECK (pack_size BETWEEN 1 AND 1e9),
    ADD COLUMN fill_rate double precision CHECK (fill_rate >= 0 AND fill_rate < 1);
COMMENT ON COLUMN entrepot.items.common_variation IS
    'Deviation that all customers'' demand has in common on a day, as a share of the mean. NULL: from orders, or '
    'else 0.';
COMMENT ON COLUMN entrepot.items.min_order_quantity IS 'Fewest units in an order that a warehouse places. NULL: 0.';
COMMENT ON COLUMN entrepot.items.pack_size IS 'Units in a pack; warehouses order whole packs. NULL: 1.';
COMMENT ON COLUMN entrepot.items.fill_rate IS
    'Share of units to ship at once; 0 for no such target. NULL: the setting.';

ALTER TABLE entrepot.sources
    ADD COLUMN lead_days_std double precision CHECK (lead_days_std BETWEEN 0 AND 1e15);
COMMENT ON COLUMN entrepot.sources.lead_days_std IS 'Standard deviation of lead_days, in days. NULL: 0.';

ALTER TABLE entrepot.rates
    ADD COLUMN days_std double precision CHECK (days_std BETWEEN 0 AND 1e15);
COMMENT ON COLUMN entrepot.rates.days_std IS 'Standard deviation of the days that a trip takes. NULL: 0.';

ALTER TABLE entrepot.lanes
    ADD COLUMN transit_days_std double precision CHECK (transit_days_std BETWEEN 0 AND 1e15);
COMMENT ON COLUMN entrepot.lanes.transit_days_std IS 'Standard deviation of transit_days, in days. NULL: 0.';

ALTER TABLE entrepot.stocking
    ADD COLUMN review_days double precision CHECK (review_days BETWEEN 0 AND 1e15),
    ADD COLUMN lead_days_std double precision CHECK (lead_days_std BETWEEN 0 AND 1e15),
    ADD COLUMN min_order_quantity double precision CHECK (min_order_quantity BETWEEN 0 AND 1e15),
    ADD COLUMN fill_rate double precision CHECK (fill_rate >= 0 AND fill_rate < 1);
COMMENT ON COLUMN entrepot.stocking.review_days IS 'Days from one chance to order to the next. NULL: the setting.';
COMMENT ON COLUMN entrepot.stocking.lead_days_std IS 'Standard deviation of lead_days, in days. NULL: the setting.';
COMMENT ON COLUMN entrepot.stocking.min_order_quantity IS 'Fewest units in an order. NULL: the item''s.';
COMMENT ON COLUMN entrepot.stocking.fill_rate IS
    'Share of units to ship at once; 0 for no such target. NULL: the item''s.';

CREATE TABLE entrepot.plan_policies (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    warehouse text NOT NULL,
    product text NOT NULL,
    review_days double precision NOT NULL CHECK (review_days >= 1),
    lead_days double precision NOT NULL,
    lead_days_std double precision NOT NULL,
    reorder_point double precision NOT NULL,
    order_quantity double precision NOT NULL CHECK (order_quantity >= 1),
    expected_service_level double precision NOT NULL,
    expected_fill_rate double precision NOT NULL,
    average_stock double precision NOT NULL,
    cost_per_year double precision NOT NULL,
    basis text NOT NULL,
    target_measure text NOT NULL CHECK (target_measure IN ('service_level', 'fill_rate')),
    target double precision NOT NULL,
    orders_per_year double precision NOT NULL,
    average_stock_value double precision NOT NULL,
    space_m3 double precision NOT NULL,
    modelled_cost_per_year double precision NOT NULL,
    modelled_space_m3 double precision NOT NULL,
    PRIMARY KEY (run_id, warehouse, product)
);
COMMENT ON TABLE entrepot.plan_policies IS
    'What the ERP loads: when and how much each warehouse orders of each product, and what that gives.';
COMMENT ON COLUMN entrepot.plan_policies.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.plan_policies.warehouse IS 'Code of the warehouse.';
COMMENT ON COLUMN entrepot.plan_policies.product IS 'Code of the product.';
COMMENT ON COLUMN entrepot.plan_policies.review_days IS 'Whole days from one chance to order to the next.';
COMMENT ON COLUMN entrepot.plan_policies.lead_days IS
    'Mean days from an order to its arrival, without any wait for a hub.';
COMMENT ON COLUMN entrepot.plan_policies.lead_days_std IS 'Standard deviation of those days.';
COMMENT ON COLUMN entrepot.plan_policies.reorder_point IS
    'Order if stock on hand and on order, less what customers wait for, is at or under this; in whole units.';
COMMENT ON COLUMN entrepot.plan_policies.order_quantity IS
    'Order as many times this as it takes to pass the reorder point; in units, and whole packs.';
COMMENT ON COLUMN entrepot.plan_policies.expected_service_level IS
    'Share of deliveries that find no customer waiting; 1 is all.';
COMMENT ON COLUMN entrepot.plan_policies.expected_fill_rate IS 'Share of units shipped at once; 1 is all.';
COMMENT ON COLUMN entrepot.plan_policies.average_stock IS 'Average stock on hand, in units.';
COMMENT ON COLUMN entrepot.plan_policies.cost_per_year IS
    'Orders, stock on hand and the fixed cost of stocking, in money a year.';
COMMENT ON COLUMN entrepot.plan_policies.basis IS
    'How it was worked out: by formula, on played_days of drawn demand, or on the order_lines.';
COMMENT ON COLUMN entrepot.plan_policies.target_measure IS
    'What the reorder point is set to meet: service_level or fill_rate.';
COMMENT ON COLUMN entrepot.plan_policies.target IS 'The least share that it is set to meet; 1 is all.';
COMMENT ON COLUMN entrepot.plan_policies.orders_per_year IS 'Orders placed a year.';
COMMENT ON COLUMN entrepot.plan_policies.average_stock_value IS 'average_stock at unit_value, in money.';
COMMENT ON COLUMN entrepot.plan_policies.space_m3 IS 'Cubic metres of the stock on hand just after a usual delivery.';
COMMENT ON COLUMN entrepot.plan_policies.modelled_cost_per_year IS
    'The stock''s part of the plan''s cost: ordering, cycle_stock, safety_stock and stocking_fixed, in money a year.';
COMMENT ON COLUMN entrepot.plan_policies.modelled_space_m3 IS 'Cubic metres that the plan keeps for the stock.';

CREATE VIEW entrepot.current_policies AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_policies p USING (run_id);
COMMENT ON VIEW entrepot.current_policies IS 'plan_policies of each current plan.';
CALL entrepot.copy_comments('entrepot.current_policies', 'entrepot.plan_policies');

CREATE VIEW entrepot.plan_policy_totals AS
SELECT run_id, warehouse, count(*) AS stocks, sum(cost_per_year) AS cost_per_year,
       sum(modelled_cost_per_year) AS modelled_cost_per_year, sum(space_m3) AS space_m3,
       sum(modelled_space_m3) AS modelled_space_m3, sum(average_stock_value) AS average_stock_value
FROM entrepot.plan_policies
GROUP BY run_id, warehouse;
COMMENT ON VIEW entrepot.plan_policy_totals IS
    'What each warehouse''s policies cost and take up, beside the modelled stock that the plan was chosen with.';
COMMENT ON COLUMN entrepot.plan_policy_totals.stocks IS 'Number of products that it stocks.';
CALL entrepot.copy_comments('entrepot.plan_policy_totals', 'entrepot.plan_policies');

CREATE VIEW entrepot.current_policy_totals AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_policy_totals p USING (run_id);
COMMENT ON VIEW entrepot.current_policy_totals IS 'plan_policy_totals of each current plan.';
CALL entrepot.copy_comments('entrepot.current_policy_totals', 'entrepot.plan_policy_totals');
