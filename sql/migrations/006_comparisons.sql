-- What a plan changes and saves: against the baseline, against planning sites and stock in turn, and against any other
-- run. The compare views have rows for every pair of plans, so a query names the pair: WHERE from_run = 1 AND to_run = 2.

CREATE TABLE entrepot.alternatives (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    alternative text NOT NULL CHECK (alternative IN ('baseline', 'sequential')),
    total_cost double precision,
    note text,
    PRIMARY KEY (run_id, alternative)
);
COMMENT ON TABLE entrepot.alternatives IS
    'Other ways to run the network, costed on the run''s input by the evaluator that costed its plan.';
COMMENT ON COLUMN entrepot.alternatives.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.alternatives.alternative IS
    'baseline is today''s network; sequential chooses sites first and stock afterwards.';
COMMENT ON COLUMN entrepot.alternatives.total_cost IS 'Its cost, in money a year. NULL if it could not be costed.';
COMMENT ON COLUMN entrepot.alternatives.note IS 'Why it has no cost, or what to know before trusting the cost.';

CREATE TABLE entrepot.alternative_costs (
    run_id bigint NOT NULL,
    alternative text NOT NULL,
    component text NOT NULL,
    cost_per_year double precision NOT NULL,
    PRIMARY KEY (run_id, alternative, component),
    FOREIGN KEY (run_id, alternative) REFERENCES entrepot.alternatives ON DELETE CASCADE
);
COMMENT ON TABLE entrepot.alternative_costs IS 'The cost of an alternative by component.';
COMMENT ON COLUMN entrepot.alternative_costs.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.alternative_costs.alternative IS 'baseline or sequential.';
COMMENT ON COLUMN entrepot.alternative_costs.component IS 'Name of the component, such as transport.';
COMMENT ON COLUMN entrepot.alternative_costs.cost_per_year IS 'Money a year.';

CREATE TABLE entrepot.alternative_sites (
    run_id bigint NOT NULL,
    alternative text NOT NULL,
    site text NOT NULL,
    kind text NOT NULL,
    is_assumed boolean NOT NULL,
    PRIMARY KEY (run_id, alternative, site),
    FOREIGN KEY (run_id, alternative) REFERENCES entrepot.alternatives ON DELETE CASCADE
);
COMMENT ON TABLE entrepot.alternative_sites IS 'The sites that are open in an alternative.';
COMMENT ON COLUMN entrepot.alternative_sites.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.alternative_sites.alternative IS 'baseline or sequential.';
COMMENT ON COLUMN entrepot.alternative_sites.site IS 'Code of the site.';
COMMENT ON COLUMN entrepot.alternative_sites.kind IS 'supplier, plant or warehouse.';
COMMENT ON COLUMN entrepot.alternative_sites.is_assumed IS
    'Whether the costing chose the site, rather than the baseline naming it.';

CREATE TABLE entrepot.alternative_violations (
    run_id bigint NOT NULL,
    alternative text NOT NULL,
    rule text NOT NULL,
    subject text NOT NULL,
    message text NOT NULL,
    FOREIGN KEY (run_id, alternative) REFERENCES entrepot.alternatives ON DELETE CASCADE
);
CREATE INDEX alternative_violations_by_run ON entrepot.alternative_violations (run_id, alternative);
COMMENT ON TABLE entrepot.alternative_violations IS 'The rules that an alternative breaks.';
COMMENT ON COLUMN entrepot.alternative_violations.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.alternative_violations.alternative IS 'baseline or sequential.';
COMMENT ON COLUMN entrepot.alternative_violations.rule IS 'Name of the rule, such as site_capacity.';
COMMENT ON COLUMN entrepot.alternative_violations.subject IS 'Codes of the site, lane, demand or stock.';
COMMENT ON COLUMN entrepot.alternative_violations.message IS 'What is wrong, in words and with the amounts.';

CREATE VIEW entrepot.plan_savings AS
SELECT r.run_id, r.network, r.scenario, a.alternative, a.total_cost AS alternative_cost, r.total_cost AS plan_cost,
       s.saving_per_year, s.saving_per_year / nullif(a.total_cost, 0) AS saving_share,
       (SELECT count(*)::integer FROM entrepot.alternative_violations v
        WHERE (v.run_id, v.alternative) = (a.run_id, a.alternative)) AS rules_broken,
       a.note
FROM entrepot.runs r
JOIN entrepot.alternatives a USING (run_id),
-- The same plan, added up in another order, saves nothing.
LATERAL (SELECT CASE WHEN abs(a.total_cost - r.total_cost) <= 1e-9 * r.total_cost THEN 0
                     ELSE a.total_cost - r.total_cost END AS saving_per_year) s;
COMMENT ON VIEW entrepot.plan_savings IS 'What each plan saves against its alternatives.';
COMMENT ON COLUMN entrepot.plan_savings.alternative_cost IS
    'Cost of the alternative, in money a year. NULL if it could not be costed.';
COMMENT ON COLUMN entrepot.plan_savings.plan_cost IS 'Cost of the plan, in money a year.';
COMMENT ON COLUMN entrepot.plan_savings.saving_per_year IS
    'alternative_cost - plan_cost, in money a year. It may be 0 or less.';
COMMENT ON COLUMN entrepot.plan_savings.saving_share IS 'The saving as a share of alternative_cost; 0.01 is 1%.';
COMMENT ON COLUMN entrepot.plan_savings.rules_broken IS 'Number of rows in alternative_violations.';
CALL entrepot.copy_comments('entrepot.plan_savings', 'entrepot.alternatives');

CREATE VIEW entrepot.current_savings AS
SELECT s.* FROM entrepot.plan_savings s WHERE s.run_id IN (SELECT run_id FROM entrepot.current_runs);
COMMENT ON VIEW entrepot.current_savings IS 'plan_savings of each current plan.';
CALL entrepot.copy_comments('entrepot.current_savings', 'entrepot.plan_savings');

CREATE VIEW entrepot.plan_component_savings AS
SELECT run_id, a.alternative, component, a.cost_per_year AS alternative_cost, p.cost_per_year AS plan_cost,
       a.cost_per_year - p.cost_per_year AS saving_per_year
FROM entrepot.alternative_costs a JOIN entrepot.plan_costs p USING (run_id, component);
COMMENT ON VIEW entrepot.plan_component_savings IS 'What each plan saves against its alternatives, by cost component.';
CALL entrepot.copy_comments('entrepot.plan_component_savings', 'entrepot.plan_savings');
CALL entrepot.copy_comments('entrepot.plan_component_savings', 'entrepot.alternative_costs');

CREATE VIEW entrepot.current_component_savings AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_component_savings p USING (run_id);
COMMENT ON VIEW entrepot.current_component_savings IS 'plan_component_savings of each current plan.';
CALL entrepot.copy_comments('entrepot.current_component_savings', 'entrepot.plan_component_savings');

CREATE VIEW entrepot.plan_site_changes AS
SELECT run_id, a.alternative, site, p.kind, p.name, CASE WHEN p.is_open THEN 'opened' ELSE 'closed' END AS change
FROM entrepot.alternatives a
JOIN entrepot.plan_sites p USING (run_id)
LEFT JOIN (SELECT * FROM entrepot.alternative_sites WHERE NOT is_assumed) s USING (run_id, alternative, site)
WHERE a.total_cost IS NOT NULL AND p.is_open = (s.site IS NULL)
  -- A baseline that names no supplier, say, does not tell which are used today.
  AND (a.alternative <> 'baseline' OR EXISTS (
      SELECT FROM entrepot.alternative_sites named
      WHERE (named.run_id, named.alternative, named.kind) = (a.run_id, a.alternative, p.kind) AND NOT named.is_assumed));
COMMENT ON VIEW entrepot.plan_site_changes IS 'The sites that each plan opens and closes, against its alternatives.';
COMMENT ON COLUMN entrepot.plan_site_changes.change IS 'opened or closed by the plan.';
CALL entrepot.copy_comments('entrepot.plan_site_changes', 'entrepot.plan_sites');
CALL entrepot.copy_comments('entrepot.plan_site_changes', 'entrepot.alternatives');

CREATE VIEW entrepot.current_site_changes AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.plan_site_changes p USING (run_id);
COMMENT ON VIEW entrepot.current_site_changes IS 'plan_site_changes of each current plan.';
CALL entrepot.copy_comments('entrepot.current_site_changes', 'entrepot.plan_site_changes');

CREATE VIEW entrepot.current_violations AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.alternative_violations p USING (run_id);
COMMENT ON VIEW entrepot.current_violations IS 'alternative_violations of each current plan.';
CALL entrepot.copy_comments('entrepot.current_violations', 'entrepot.alternative_violations');

CREATE VIEW entrepot.compare_costs AS
SELECT a.run_id AS from_run, b.run_id AS to_run, c.*
FROM entrepot.runs a, entrepot.runs b, LATERAL (
    SELECT component, x.cost_per_year AS from_cost, y.cost_per_year AS to_cost,
           coalesce(y.cost_per_year, 0) - coalesce(x.cost_per_year, 0) AS cost_change
    FROM (SELECT * FROM entrepot.plan_costs WHERE run_id = a.run_id) x
    FULL JOIN (SELECT * FROM entrepot.plan_costs WHERE run_id = b.run_id) y USING (component)) c
WHERE a.status IN ('optimal', 'feasible') AND b.status IN ('optimal', 'feasible');
COMMENT ON VIEW entrepot.compare_costs IS 'Any two plans, by cost component.';
COMMENT ON COLUMN entrepot.compare_costs.from_run IS 'Number of the run compared with.';
COMMENT ON COLUMN entrepot.compare_costs.to_run IS 'Number of the run compared.';
COMMENT ON COLUMN entrepot.compare_costs.from_cost IS 'Money a year in from_run.';
COMMENT ON COLUMN entrepot.compare_costs.to_cost IS 'Money a year in to_run.';
COMMENT ON COLUMN entrepot.compare_costs.cost_change IS 'to_cost - from_cost, in money a year.';
CALL entrepot.copy_comments('entrepot.compare_costs', 'entrepot.plan_costs');

CREATE VIEW entrepot.compare_sites AS
SELECT a.run_id AS from_run, b.run_id AS to_run, c.*
FROM entrepot.runs a, entrepot.runs b, LATERAL (
    SELECT site, coalesce(y.kind, x.kind) AS kind, coalesce(y.name, x.name) AS name,
           CASE WHEN x.site IS NULL THEN 'opened' ELSE 'closed' END AS change
    FROM (SELECT * FROM entrepot.plan_sites WHERE run_id = a.run_id AND is_open) x
    FULL JOIN (SELECT * FROM entrepot.plan_sites WHERE run_id = b.run_id AND is_open) y USING (site)
    WHERE x.site IS NULL OR y.site IS NULL) c
WHERE a.status IN ('optimal', 'feasible') AND b.status IN ('optimal', 'feasible');
COMMENT ON VIEW entrepot.compare_sites IS 'The sites that are open in just one of two plans.';
COMMENT ON COLUMN entrepot.compare_sites.from_run IS 'Number of the run compared with.';
COMMENT ON COLUMN entrepot.compare_sites.to_run IS 'Number of the run compared.';
COMMENT ON COLUMN entrepot.compare_sites.change IS 'opened or closed by to_run.';
CALL entrepot.copy_comments('entrepot.compare_sites', 'entrepot.plan_sites');

CREATE VIEW entrepot.compare_customers AS
SELECT a.run_id AS from_run, b.run_id AS to_run, c.*
FROM entrepot.runs a, entrepot.runs b, LATERAL (
    SELECT customer, product,
           CASE WHEN x.warehouse IS NULL THEN 'added' WHEN y.warehouse IS NULL THEN 'removed' ELSE 'moved' END AS change,
           x.warehouse AS from_warehouse, y.warehouse AS to_warehouse,
           coalesce(y.units_per_year, x.units_per_year) AS units_per_year,
           x.transit_days AS from_transit_days, y.transit_days AS to_transit_days
    FROM (SELECT * FROM entrepot.plan_cost_to_serve WHERE run_id = a.run_id) x
    FULL JOIN (SELECT * FROM entrepot.plan_cost_to_serve WHERE run_id = b.run_id) y USING (customer, product)
    WHERE x.warehouse IS DISTINCT FROM y.warehouse) c
WHERE a.status IN ('optimal', 'feasible') AND b.status IN ('optimal', 'feasible');
COMMENT ON VIEW entrepot.compare_customers IS 'The demands whose warehouse differs between two plans.';
COMMENT ON COLUMN entrepot.compare_customers.from_run IS 'Number of the run compared with.';
COMMENT ON COLUMN entrepot.compare_customers.to_run IS 'Number of the run compared.';
COMMENT ON COLUMN entrepot.compare_customers.change IS 'moved; or added or removed, if only one plan has the demand.';
COMMENT ON COLUMN entrepot.compare_customers.from_warehouse IS 'Code of its warehouse in from_run.';
COMMENT ON COLUMN entrepot.compare_customers.to_warehouse IS 'Code of its warehouse in to_run.';
COMMENT ON COLUMN entrepot.compare_customers.units_per_year IS 'Units a year in to_run, else in from_run.';
COMMENT ON COLUMN entrepot.compare_customers.from_transit_days IS 'Days to the customer in from_run.';
COMMENT ON COLUMN entrepot.compare_customers.to_transit_days IS 'Days to the customer in to_run.';
CALL entrepot.copy_comments('entrepot.compare_customers', 'entrepot.plan_cost_to_serve');

CREATE VIEW entrepot.compare_stock AS
SELECT a.run_id AS from_run, b.run_id AS to_run, c.*
FROM entrepot.runs a, entrepot.runs b, LATERAL (
    SELECT warehouse, product,
           CASE WHEN x.product IS NULL THEN 'added' WHEN y.product IS NULL THEN 'removed' ELSE 'changed' END AS change,
           x.order_quantity AS from_order_quantity, y.order_quantity AS to_order_quantity,
           x.safety_stock AS from_safety_stock, y.safety_stock AS to_safety_stock,
           x.reorder_point AS from_reorder_point, y.reorder_point AS to_reorder_point,
           x.average_stock_value AS from_stock_value, y.average_stock_value AS to_stock_value,
           coalesce(y.average_stock_value, 0) - coalesce(x.average_stock_value, 0) AS stock_value_change
    FROM (SELECT * FROM entrepot.plan_inventory JOIN entrepot.plan_stock USING (run_id, warehouse, product)
          WHERE run_id = a.run_id) x
    FULL JOIN (SELECT * FROM entrepot.plan_inventory JOIN entrepot.plan_stock USING (run_id, warehouse, product)
               WHERE run_id = b.run_id) y USING (warehouse, product)
    WHERE x.product IS NULL OR y.product IS NULL
       OR abs(y.order_quantity - x.order_quantity) > 1e-6 * x.order_quantity
       OR abs(y.safety_stock - x.safety_stock) > 1e-6 * x.safety_stock
       OR abs(y.reorder_point - x.reorder_point) > 1e-6 * x.reorder_point
       OR abs(y.average_stock_value - x.average_stock_value) > 1e-6 * x.average_stock_value) c
WHERE a.status IN ('optimal', 'feasible') AND b.status IN ('optimal', 'feasible');
COMMENT ON VIEW entrepot.compare_stock IS
    'The stocks whose policy or value differs between two plans by more than a millionth.';
COMMENT ON COLUMN entrepot.compare_stock.from_run IS 'Number of the run compared with.';
COMMENT ON COLUMN entrepot.compare_stock.to_run IS 'Number of the run compared.';
COMMENT ON COLUMN entrepot.compare_stock.change IS 'changed; or added or removed, if only one plan has the stock.';
COMMENT ON COLUMN entrepot.compare_stock.from_order_quantity IS 'Order quantity in from_run, in units.';
COMMENT ON COLUMN entrepot.compare_stock.to_order_quantity IS 'Order quantity in to_run, in units.';
COMMENT ON COLUMN entrepot.compare_stock.from_safety_stock IS 'Safety stock in from_run, in units.';
COMMENT ON COLUMN entrepot.compare_stock.to_safety_stock IS 'Safety stock in to_run, in units.';
COMMENT ON COLUMN entrepot.compare_stock.from_reorder_point IS 'Reorder point in from_run, in units.';
COMMENT ON COLUMN entrepot.compare_stock.to_reorder_point IS 'Reorder point in to_run, in units.';
COMMENT ON COLUMN entrepot.compare_stock.from_stock_value IS 'Value of the average stock in from_run, in money.';
COMMENT ON COLUMN entrepot.compare_stock.to_stock_value IS 'Value of the average stock in to_run, in money.';
COMMENT ON COLUMN entrepot.compare_stock.stock_value_change IS 'to_stock_value - from_stock_value, in money.';
CALL entrepot.copy_comments('entrepot.compare_stock', 'entrepot.plan_stock');
