-- Seasons, futures and years, as input.

CREATE TABLE entrepot.periods (
    network text NOT NULL CHECK (network <> ''),
    period text NOT NULL CHECK (period <> ''),
    year integer CHECK (year BETWEEN 0 AND 9999),
    weight double precision CHECK (weight > 0 AND weight <= 1e15),
    scenario text,
    months text,
    PRIMARY KEY (network, period)
);
COMMENT ON TABLE entrepot.periods IS 'Seasons, futures and years that one set of sites must serve.';
COMMENT ON COLUMN entrepot.periods.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.periods.period IS 'Name of the period.';
COMMENT ON COLUMN entrepot.periods.year IS
    'Year from which the period stands; the periods of a year share their sites. NULL: all the same.';
COMMENT ON COLUMN entrepot.periods.weight IS
    'Length or chance, against the other periods of its year. NULL: the days of its months, or else 1.';
COMMENT ON COLUMN entrepot.periods.scenario IS 'Scenario whose changes hold in this period alone. NULL: no changes.';
COMMENT ON COLUMN entrepot.periods.months IS
    'Months whose order lines give its demand, such as 10-12 or Oct-Dec. NULL: all order lines.';

CREATE TABLE entrepot.period_demand (  -- noqa: PRS
    network text NOT NULL CHECK (network <> ''),
    period text NOT NULL,
    customer text NOT NULL,
    product text NOT NULL,
    mean_per_day double precision CHECK (mean_per_day BETWEEN 0 AND 1e15),
    std_per_day double precision CHECK (std_per_day BETWEEN 0 AND 1e15),
    PRIMARY KEY (network, period, customer, product),
    FOREIGN KEY (network, period) REFERENCES entrepot.periods (network, period)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED,
    FOREIGN KEY (network, customer) REFERENCES entrepot.sites (network, site)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED,
    FOREIGN KEY (network, product) REFERENCES entrepot.items (network, item)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED
);
CREATE INDEX period_demand_by_customer ON entrepot.period_demand (network, customer);
CREATE INDEX period_demand_by_product ON entrepot.period_demand (network, product);
COMMENT ON TABLE entrepot.period_demand IS 'Daily demand in one period, in place of or beside the rows of demand.';
COMMENT ON COLUMN entrepot.period_demand.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.period_demand.period IS 'Name of the period.';
COMMENT ON COLUMN entrepot.period_demand.customer IS 'Code of the customer.';
COMMENT ON COLUMN entrepot.period_demand.product IS 'Code of the product.';
COMMENT ON COLUMN entrepot.period_demand.mean_per_day IS 'Mean demand, in units a day. NULL: 0.';
COMMENT ON COLUMN entrepot.period_demand.std_per_day IS 'Standard deviation of daily demand, in units. NULL: 0.';

ALTER TABLE entrepot.scenario_changes
    DROP CONSTRAINT scenario_changes_table_name_check,
    ADD CHECK (lower(table_name) IN ('sites', 'items', 'demand', 'sources', 'bom', 'rates', 'lanes', 'stocking',
                                     'settings', 'site_sizes', 'site_groups', 'coverage', 'periods', 'period_demand'));
