-- The simulation plays the policies, back-tests them, and says how sure a shortfall is.

ALTER TABLE entrepot.simulations
    ALTER COLUMN review_days DROP NOT NULL,
    ADD COLUMN backtest_from date;
COMMENT ON COLUMN entrepot.simulations.review_days IS
    'Days between looks at the stock in all trials but normal; 0 is all the time. NULL: the stocks differ.';
COMMENT ON COLUMN entrepot.simulations.backtest_from IS
    'First day of the order lines that the back-test held back and played. NULL: there was no back-test.';

ALTER TABLE entrepot.simulation_results
    DROP CONSTRAINT simulation_results_trial_check,
    ADD CHECK (trial IN ('normal', 'daily', 'history', 'backtest')),
    ADD COLUMN short_of text CHECK (short_of IN ('service_level', 'fill_rate', 'both')),
    ADD COLUMN certainty text CHECK (certainty IN ('beyond doubt', 'may be chance')),
    ADD COLUMN target_measure text CHECK (target_measure IN ('service_level', 'fill_rate')),
    ADD COLUMN target double precision,
    ADD COLUMN review_days integer;
UPDATE entrepot.simulation_results r
SET certainty = CASE WHEN r.is_shortfall THEN 'beyond doubt' END,
    target_measure = 'service_level',
    target = r.promised_service_level,
    review_days = CASE WHEN r.trial = 'normal' THEN 0 ELSE s.review_days END
FROM entrepot.simulations s
WHERE s.run_id = r.run_id;

COMMENT ON COLUMN entrepot.simulation_results.trial IS
    'normal plays plan_inventory as the model assumes. The policies meet random days in daily and the order lines in '
    'history. backtest plans on the earlier lines and plays the later.';
COMMENT ON COLUMN entrepot.simulation_results.reorder_point IS 'The reorder point that was played, in units.';
COMMENT ON COLUMN entrepot.simulation_results.reorder_point_needed IS
    'The reorder point that would just have met the target, in units.';
COMMENT ON COLUMN entrepot.simulation_results.history_share IS
    'In history and backtest, the share of the stock''s mean demand that has order lines; 1 is all.';
COMMENT ON COLUMN entrepot.simulation_results.is_shortfall IS
    'Whether the service level or the fill rate fell short of the promise, by far or beyond doubt.';
COMMENT ON COLUMN entrepot.simulation_results.short_of IS
    'What fell short: service_level, fill_rate or both. NULL: nothing, or release 0.1.0 simulated it.';
COMMENT ON COLUMN entrepot.simulation_results.certainty IS
    'Of a shortfall: beyond doubt, or may be chance if its interval reaches about the promise. NULL: there is none.';
COMMENT ON COLUMN entrepot.simulation_results.target_measure IS
    'What the reorder point was set to meet: service_level or fill_rate.';
COMMENT ON COLUMN entrepot.simulation_results.target IS 'The least share that it was set to meet; 1 is all.';
COMMENT ON COLUMN entrepot.simulation_results.review_days IS 'Days between looks at the stock; 0 is all the time.';

CREATE OR REPLACE VIEW entrepot.current_simulation AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.simulation_results p USING (run_id);
CALL entrepot.copy_comments('entrepot.current_simulation', 'entrepot.simulation_results');
