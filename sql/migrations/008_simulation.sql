-- The simulated check of a plan's stock. Simulating a run again replaces its rows.

CREATE TABLE entrepot.simulations (
    run_id bigint PRIMARY KEY REFERENCES entrepot.runs ON DELETE CASCADE,
    seed bigint NOT NULL,
    cycles integer NOT NULL,
    review_days integer NOT NULL,
    history_from date,
    history_to date,
    simulated_at timestamptz NOT NULL DEFAULT now()
);
COMMENT ON TABLE entrepot.simulations IS 'How each run was simulated.';
COMMENT ON COLUMN entrepot.simulations.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.simulations.seed IS 'Seed of the random numbers.';
COMMENT ON COLUMN entrepot.simulations.cycles IS 'Order cycles asked for, for each stock and trial.';
COMMENT ON COLUMN entrepot.simulations.review_days IS
    'Days between looks at the stock in the daily and history trials; 0 is all the time.';
COMMENT ON COLUMN entrepot.simulations.history_from IS 'First day of the order lines played. NULL: there were none.';
COMMENT ON COLUMN entrepot.simulations.history_to IS 'Last day of the order lines played.';
COMMENT ON COLUMN entrepot.simulations.simulated_at IS 'When it was simulated.';

CREATE TABLE entrepot.simulation_results (
    run_id bigint NOT NULL REFERENCES entrepot.simulations ON DELETE CASCADE,
    warehouse text NOT NULL,
    product text NOT NULL,
    trial text NOT NULL CHECK (trial IN ('normal', 'daily', 'history')),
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
    PRIMARY KEY (run_id, warehouse, product, trial)
);
COMMENT ON TABLE entrepot.simulation_results IS
    'What each stock achieved in each trial, beside what the plan promised.';
COMMENT ON COLUMN entrepot.simulation_results.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.simulation_results.warehouse IS 'Code of the warehouse.';
COMMENT ON COLUMN entrepot.simulation_results.product IS 'Code of the product.';
COMMENT ON COLUMN entrepot.simulation_results.trial IS
    'normal keeps the model''s assumptions; daily plays random days whose demand is never negative; history plays the '
    'order lines.';
COMMENT ON COLUMN entrepot.simulation_results.order_cycles IS 'Number of deliveries that the figures rest on.';
COMMENT ON COLUMN entrepot.simulation_results.promised_service_level IS
    'Share of order cycles with no stock-out by the plan; 1 is all.';
COMMENT ON COLUMN entrepot.simulation_results.service_level IS
    'Share of order cycles with no stock-out in the trial; 1 is all. NULL if no delivery came.';
COMMENT ON COLUMN entrepot.simulation_results.service_level_low IS
    'Lower end of its 95% confidence interval; 1 is all.';
COMMENT ON COLUMN entrepot.simulation_results.service_level_high IS
    'Upper end of its 95% confidence interval; 1 is all.';
COMMENT ON COLUMN entrepot.simulation_results.promised_fill_rate IS
    'Share of units shipped from stock at once by the plan; 1 is all.';
COMMENT ON COLUMN entrepot.simulation_results.fill_rate IS
    'Share of units shipped from stock at once in the trial; 1 is all. NULL if no delivery came.';
COMMENT ON COLUMN entrepot.simulation_results.fill_rate_low IS 'Lower end of its 95% confidence interval; 1 is all.';
COMMENT ON COLUMN entrepot.simulation_results.fill_rate_high IS 'Upper end of its 95% confidence interval; 1 is all.';
COMMENT ON COLUMN entrepot.simulation_results.promised_average_stock IS 'Average stock on hand by the plan; in units.';
COMMENT ON COLUMN entrepot.simulation_results.average_stock IS 'Average stock on hand in the trial; in units.';
COMMENT ON COLUMN entrepot.simulation_results.average_stock_low IS
    'Lower end of its 95% confidence interval; in units.';
COMMENT ON COLUMN entrepot.simulation_results.average_stock_high IS
    'Upper end of its 95% confidence interval; in units.';
COMMENT ON COLUMN entrepot.simulation_results.reorder_point IS 'The plan''s reorder point, in units.';
COMMENT ON COLUMN entrepot.simulation_results.reorder_point_needed IS
    'The reorder point that would just have given the promised service level, in units.';
COMMENT ON COLUMN entrepot.simulation_results.history_share IS
    'In the history trial, the share of the stock''s mean demand that has order lines; 1 is all.';
COMMENT ON COLUMN entrepot.simulation_results.is_shortfall IS
    'Whether the service level or the fill rate falls short of the promise beyond doubt.';

CREATE VIEW entrepot.current_simulation AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.simulation_results p USING (run_id);
COMMENT ON VIEW entrepot.current_simulation IS 'simulation_results of each current plan.';
CALL entrepot.copy_comments('entrepot.current_simulation', 'entrepot.simulation_results');
