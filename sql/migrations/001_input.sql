-- The input tables. A NULL stands for the column's default, which its comment gives.
-- Foreign keys are checked at commit, so one transaction may fill the tables in any order, or delete rows and insert
-- them again. They never cascade a delete: removing a site must not silently remove its demand.
-- The upper limits also keep out NaN, which PostgreSQL sorts above every number.

CREATE TABLE entrepot.sites (
    network text NOT NULL CHECK (network <> ''),
    site text NOT NULL CHECK (site <> ''),
    kind text NOT NULL CHECK (lower(kind) IN ('supplier', 'plant', 'warehouse', 'customer')),
    name text,
    latitude double precision CHECK (latitude BETWEEN -90 AND 90),
    longitude double precision CHECK (longitude BETWEEN -180 AND 180),
    status text CHECK (lower(status) IN ('candidate', 'open', 'closed', '')),
    fixed_cost_per_year double precision CHECK (fixed_cost_per_year BETWEEN 0 AND 1e15),
    handling_cost_per_unit double precision CHECK (handling_cost_per_unit BETWEEN 0 AND 1e15),
    capacity_per_year double precision CHECK (capacity_per_year BETWEEN 0 AND 1e15 OR capacity_per_year = 'Infinity'),
    storage_m3 double precision CHECK (storage_m3 BETWEEN 0 AND 1e15 OR storage_m3 = 'Infinity'),
    max_delivery_days double precision CHECK (max_delivery_days BETWEEN 0 AND 1e15 OR max_delivery_days = 'Infinity'),
    PRIMARY KEY (network, site)
);
COMMENT ON TABLE entrepot.sites IS 'Suppliers, plants, warehouses and customers.';
COMMENT ON COLUMN entrepot.sites.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.sites.site IS 'Code of the site.';
COMMENT ON COLUMN entrepot.sites.kind IS 'What the site is: supplier, plant, warehouse, customer.';
COMMENT ON COLUMN entrepot.sites.name IS 'Name to show in reports. NULL: the code.';
COMMENT ON COLUMN entrepot.sites.latitude IS 'Degrees north; south is negative. NULL: no position.';
COMMENT ON COLUMN entrepot.sites.longitude IS 'Degrees east; west is negative. NULL: no position.';
COMMENT ON COLUMN entrepot.sites.status IS
    'Whether the plan may, must or must not use the site: candidate, open, closed. NULL: candidate.';
COMMENT ON COLUMN entrepot.sites.fixed_cost_per_year IS 'Money a year while the site is open. NULL: 0.';
COMMENT ON COLUMN entrepot.sites.handling_cost_per_unit IS 'Money per unit shipped from the site. NULL: 0.';
COMMENT ON COLUMN entrepot.sites.capacity_per_year IS
    'Most that the site ships a year, in units times capacity_use. NULL: no limit.';
COMMENT ON COLUMN entrepot.sites.storage_m3 IS 'Space for stock at a warehouse, in cubic metres. NULL: no limit.';
COMMENT ON COLUMN entrepot.sites.max_delivery_days IS
    'Longest transit time that a customer accepts, in days. NULL: no limit.';

CREATE TABLE entrepot.items (
    network text NOT NULL CHECK (network <> ''),
    item text NOT NULL CHECK (item <> ''),
    kind text NOT NULL CHECK (lower(kind) IN ('product', 'material')),
    name text,
    unit_value double precision CHECK (unit_value BETWEEN 0 AND 1e15),
    weight_kg double precision CHECK (weight_kg BETWEEN 0 AND 1e15),
    volume_m3 double precision CHECK (volume_m3 BETWEEN 0 AND 1e15),
    capacity_use double precision CHECK (capacity_use BETWEEN 0 AND 1e15),
    order_cost double precision CHECK (order_cost BETWEEN 0 AND 1e15),
    abc_class text CHECK (upper(abc_class) IN ('A', 'B', 'C', '')),
    service_level double precision CHECK (service_level >= 0.5 AND service_level < 1),
    PRIMARY KEY (network, item)
);
COMMENT ON TABLE entrepot.items IS 'Products that customers buy, and materials that plants use.';
COMMENT ON COLUMN entrepot.items.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.items.item IS 'Code of the item.';
COMMENT ON COLUMN entrepot.items.kind IS 'What the item is: product, material.';
COMMENT ON COLUMN entrepot.items.name IS 'Name to show in reports. NULL: the code.';
COMMENT ON COLUMN entrepot.items.unit_value IS 'Money that one unit is worth. NULL: 0.';
COMMENT ON COLUMN entrepot.items.weight_kg IS 'Kilograms per unit. NULL: 0.';
COMMENT ON COLUMN entrepot.items.volume_m3 IS 'Cubic metres per unit. NULL: 0.';
COMMENT ON COLUMN entrepot.items.capacity_use IS 'Site capacity that one unit takes. NULL: 1.';
COMMENT ON COLUMN entrepot.items.order_cost IS 'Money per order that a warehouse places. NULL: 0.';
COMMENT ON COLUMN entrepot.items.abc_class IS 'Class that sets the service level: A, B, C. NULL: ranked by value.';
COMMENT ON COLUMN entrepot.items.service_level IS 'Chance of no stock-out in an order cycle. NULL: by class.';

CREATE TABLE entrepot.demand (  -- noqa: PRS
    network text NOT NULL CHECK (network <> ''),
    customer text NOT NULL,
    product text NOT NULL,
    mean_per_day double precision CHECK (mean_per_day BETWEEN 0 AND 1e15),
    std_per_day double precision CHECK (std_per_day BETWEEN 0 AND 1e15),
    PRIMARY KEY (network, customer, product),
    FOREIGN KEY (network, customer) REFERENCES entrepot.sites (network, site)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED,
    FOREIGN KEY (network, product) REFERENCES entrepot.items (network, item)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED
);
CREATE INDEX demand_by_product ON entrepot.demand (network, product);
COMMENT ON TABLE entrepot.demand IS 'Daily demand of each customer for each product.';
COMMENT ON COLUMN entrepot.demand.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.demand.customer IS 'Code of the customer.';
COMMENT ON COLUMN entrepot.demand.product IS 'Code of the product.';
COMMENT ON COLUMN entrepot.demand.mean_per_day IS 'Mean demand, in units a day. NULL: 0.';
COMMENT ON COLUMN entrepot.demand.std_per_day IS 'Standard deviation of daily demand, in units. NULL: 0.';

CREATE TABLE entrepot.sources (  -- noqa: PRS
    network text NOT NULL CHECK (network <> ''),
    site text NOT NULL,
    item text NOT NULL,
    unit_cost double precision CHECK (unit_cost BETWEEN 0 AND 1e15),
    lead_days double precision CHECK (lead_days BETWEEN 0 AND 1e15),
    capacity_per_year double precision CHECK (capacity_per_year BETWEEN 0 AND 1e15 OR capacity_per_year = 'Infinity'),
    fixed_cost_per_year double precision CHECK (fixed_cost_per_year BETWEEN 0 AND 1e15),
    PRIMARY KEY (network, site, item),
    FOREIGN KEY (network, site) REFERENCES entrepot.sites (network, site)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED,
    FOREIGN KEY (network, item) REFERENCES entrepot.items (network, item)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED
);
COMMENT ON TABLE entrepot.sources IS 'What each supplier sells and each plant makes.';
COMMENT ON COLUMN entrepot.sources.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.sources.site IS 'Code of the supplier or plant.';
COMMENT ON COLUMN entrepot.sources.item IS 'Code of the item.';
COMMENT ON COLUMN entrepot.sources.unit_cost IS 'Money per unit bought or made. NULL: 0.';
COMMENT ON COLUMN entrepot.sources.lead_days IS 'Days from an order until it ships. NULL: 0.';
COMMENT ON COLUMN entrepot.sources.capacity_per_year IS 'Most units a year. NULL: no limit.';
COMMENT ON COLUMN entrepot.sources.fixed_cost_per_year IS 'Money a year if the source is used. NULL: 0.';

CREATE TABLE entrepot.bom (  -- noqa: PRS
    network text NOT NULL CHECK (network <> ''),
    product text NOT NULL,
    material text NOT NULL,
    quantity double precision CHECK (quantity BETWEEN 0 AND 1e15),
    PRIMARY KEY (network, product, material),
    FOREIGN KEY (network, product) REFERENCES entrepot.items (network, item)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED,
    FOREIGN KEY (network, material) REFERENCES entrepot.items (network, item)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED
);
COMMENT ON TABLE entrepot.bom IS 'Materials that a plant uses to make a product.';
COMMENT ON COLUMN entrepot.bom.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.bom.product IS 'Code of the product.';
COMMENT ON COLUMN entrepot.bom.material IS 'Code of the material.';
COMMENT ON COLUMN entrepot.bom.quantity IS 'Units of the material per unit of the product. NULL: 0.';

CREATE TABLE entrepot.rates (
    network text NOT NULL CHECK (network <> ''),
    leg text NOT NULL CHECK (lower(leg) IN ('supply', 'inbound', 'outbound')),
    mode text NOT NULL CHECK (mode <> ''),
    cost_per_tonne double precision CHECK (cost_per_tonne BETWEEN 0 AND 1e15),
    cost_per_tonne_km double precision CHECK (cost_per_tonne_km BETWEEN 0 AND 1e15),
    km_per_day double precision CHECK (km_per_day > 0 AND km_per_day <= 1e15 OR km_per_day = 'Infinity'),
    fixed_days double precision CHECK (fixed_days BETWEEN 0 AND 1e15),
    circuity double precision CHECK (circuity BETWEEN 0 AND 1e15),
    max_km double precision CHECK (max_km BETWEEN 0 AND 1e15 OR max_km = 'Infinity'),
    PRIMARY KEY (network, leg, mode)
);
COMMENT ON TABLE entrepot.rates IS
    'Freight rates, which give a lane between every two sites of a leg that have coordinates.';
COMMENT ON COLUMN entrepot.rates.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.rates.leg IS
    'Supplier to plant, into a warehouse, or warehouse to customer: supply, inbound, outbound.';
COMMENT ON COLUMN entrepot.rates.mode IS 'Name of the transport mode.';
COMMENT ON COLUMN entrepot.rates.cost_per_tonne IS 'Money per tonne, whatever the distance. NULL: 0.';
COMMENT ON COLUMN entrepot.rates.cost_per_tonne_km IS 'Money per tonne and kilometre. NULL: 0.';
COMMENT ON COLUMN entrepot.rates.km_per_day IS 'Speed, in kilometres a day. NULL: instant.';
COMMENT ON COLUMN entrepot.rates.fixed_days IS 'Days that a trip takes on top of its travel time. NULL: 0.';
COMMENT ON COLUMN entrepot.rates.circuity IS 'Kilometres travelled per great-circle kilometre. NULL: 1.';
COMMENT ON COLUMN entrepot.rates.max_km IS 'Longest trip, in kilometres travelled. NULL: no limit.';

CREATE TABLE entrepot.lanes (  -- noqa: PRS
    network text NOT NULL CHECK (network <> ''),
    origin text NOT NULL,
    destination text NOT NULL,
    mode text NOT NULL CHECK (mode <> ''),
    cost_per_unit double precision CHECK (cost_per_unit BETWEEN 0 AND 1e15),
    cost_per_tonne double precision CHECK (cost_per_tonne BETWEEN 0 AND 1e15),
    transit_days double precision CHECK (transit_days BETWEEN 0 AND 1e15),
    fixed_cost_per_year double precision CHECK (fixed_cost_per_year BETWEEN 0 AND 1e15),
    capacity_tonnes_per_year double precision
        CHECK (capacity_tonnes_per_year BETWEEN 0 AND 1e15 OR capacity_tonnes_per_year = 'Infinity'),
    PRIMARY KEY (network, origin, destination, mode),
    FOREIGN KEY (network, origin) REFERENCES entrepot.sites (network, site)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED,
    FOREIGN KEY (network, destination) REFERENCES entrepot.sites (network, site)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED
);
CREATE INDEX lanes_by_destination ON entrepot.lanes (network, destination);
COMMENT ON TABLE entrepot.lanes IS
    'Single lanes, each replacing the rate''s lane for its origin, destination and mode.';
COMMENT ON COLUMN entrepot.lanes.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.lanes.origin IS 'Code of the site that ships.';
COMMENT ON COLUMN entrepot.lanes.destination IS 'Code of the site that receives.';
COMMENT ON COLUMN entrepot.lanes.mode IS 'Name of the transport mode.';
COMMENT ON COLUMN entrepot.lanes.cost_per_unit IS 'Money per unit carried. NULL: 0.';
COMMENT ON COLUMN entrepot.lanes.cost_per_tonne IS 'Money per tonne carried. NULL: 0.';
COMMENT ON COLUMN entrepot.lanes.transit_days IS 'Days on the way. NULL: 0.';
COMMENT ON COLUMN entrepot.lanes.fixed_cost_per_year IS 'Money a year if the lane is used. NULL: 0.';
COMMENT ON COLUMN entrepot.lanes.capacity_tonnes_per_year IS 'Most tonnes a year, over all items. NULL: no limit.';

CREATE TABLE entrepot.stocking (  -- noqa: PRS
    network text NOT NULL CHECK (network <> ''),
    warehouse text NOT NULL,
    product text NOT NULL,
    allowed boolean,
    order_cost double precision CHECK (order_cost BETWEEN 0 AND 1e15),
    holding_cost_per_year double precision CHECK (holding_cost_per_year BETWEEN 0 AND 1e15),
    service_level double precision CHECK (service_level >= 0.5 AND service_level < 1),
    lead_days double precision CHECK (lead_days BETWEEN 0 AND 1e15),
    fixed_cost_per_year double precision CHECK (fixed_cost_per_year BETWEEN 0 AND 1e15),
    PRIMARY KEY (network, warehouse, product),
    FOREIGN KEY (network, warehouse) REFERENCES entrepot.sites (network, site)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED,
    FOREIGN KEY (network, product) REFERENCES entrepot.items (network, item)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED
);
CREATE INDEX stocking_by_product ON entrepot.stocking (network, product);
COMMENT ON TABLE entrepot.stocking IS 'Exceptions for one product at one warehouse.';
COMMENT ON COLUMN entrepot.stocking.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.stocking.warehouse IS 'Code of the warehouse.';
COMMENT ON COLUMN entrepot.stocking.product IS 'Code of the product.';
COMMENT ON COLUMN entrepot.stocking.allowed IS 'Whether the warehouse may stock the product. NULL: true.';
COMMENT ON COLUMN entrepot.stocking.order_cost IS 'Money per order. NULL: the item''s.';
COMMENT ON COLUMN entrepot.stocking.holding_cost_per_year IS
    'Money to hold one unit for a year. NULL: holding_rate times unit_value.';
COMMENT ON COLUMN entrepot.stocking.service_level IS 'Chance of no stock-out in an order cycle. NULL: the item''s.';
COMMENT ON COLUMN entrepot.stocking.lead_days IS 'Days added to the lead time of the inbound lanes. NULL: the setting.';
COMMENT ON COLUMN entrepot.stocking.fixed_cost_per_year IS 'Money a year if the product is stocked here. NULL: 0.';

CREATE TABLE entrepot.settings (
    network text NOT NULL CHECK (network <> ''),
    setting text NOT NULL CHECK (setting <> ''),
    value text,
    PRIMARY KEY (network, setting)
);
COMMENT ON TABLE entrepot.settings IS 'Settings for the whole network.';
COMMENT ON COLUMN entrepot.settings.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.settings.setting IS 'Name of the setting.';
COMMENT ON COLUMN entrepot.settings.value IS 'Its value. NULL: the default.';

-- No foreign keys: checking millions of lines one by one would take minutes. Validation reports unknown codes.
CREATE TABLE entrepot.orders (
    network text NOT NULL CHECK (network <> ''),
    customer text NOT NULL,
    product text NOT NULL,
    order_date date NOT NULL CHECK (isfinite(order_date)),
    quantity numeric NOT NULL CHECK (quantity BETWEEN -1e15 AND 1e15)
);
CREATE INDEX orders_by_date ON entrepot.orders (network, order_date);
COMMENT ON TABLE entrepot.orders IS 'Order lines, which give daily demand where there is no demand row.';
COMMENT ON COLUMN entrepot.orders.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.orders.customer IS 'Code of the customer.';
COMMENT ON COLUMN entrepot.orders.product IS 'Code of the product.';
COMMENT ON COLUMN entrepot.orders.order_date IS 'Day of the order.';
COMMENT ON COLUMN entrepot.orders.quantity IS 'Units ordered; negative for a return.';

CREATE TABLE entrepot.baseline (  -- noqa: PRS
    network text NOT NULL CHECK (network <> ''),
    site text NOT NULL,
    customer text,
    product text,
    mode text,
    FOREIGN KEY (network, site) REFERENCES entrepot.sites (network, site)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED,
    FOREIGN KEY (network, customer) REFERENCES entrepot.sites (network, site)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED,
    FOREIGN KEY (network, product) REFERENCES entrepot.items (network, item)
        ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED
);
CREATE UNIQUE INDEX baseline_key ON entrepot.baseline (network, site, coalesce(customer, ''), coalesce(product, ''));
CREATE INDEX baseline_by_customer ON entrepot.baseline (network, customer);
COMMENT ON TABLE entrepot.baseline IS 'The sites in use today, and the warehouse that serves each customer.';
COMMENT ON COLUMN entrepot.baseline.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.baseline.site IS 'Code of a supplier, plant or warehouse in use today.';
COMMENT ON COLUMN entrepot.baseline.customer IS
    'Code of a customer that this warehouse serves. NULL: the row only says that the site is open.';
COMMENT ON COLUMN entrepot.baseline.product IS 'Code of the product. NULL: all of the customer''s products.';
COMMENT ON COLUMN entrepot.baseline.mode IS 'Transport mode to the customer. NULL: the cheapest.';

CREATE TABLE entrepot.scenario_changes (
    network text NOT NULL CHECK (network <> ''),
    scenario text NOT NULL CHECK (scenario <> ''),
    step integer NOT NULL CHECK (step BETWEEN -1e9 AND 1e9),
    table_name text NOT NULL
        CHECK (lower(table_name) IN
            ('sites', 'items', 'demand', 'sources', 'bom', 'rates', 'lanes', 'stocking', 'settings')),
    filter text,
    column_name text NOT NULL CHECK (column_name <> ''),
    operation text NOT NULL CHECK (lower(operation) IN ('set', 'multiply', 'add')),
    value text,
    PRIMARY KEY (network, scenario, step)
);
COMMENT ON TABLE entrepot.scenario_changes IS 'Changes that make a scenario out of the base input.';
COMMENT ON COLUMN entrepot.scenario_changes.network IS 'Name of the network.';
COMMENT ON COLUMN entrepot.scenario_changes.scenario IS 'Name of the scenario.';
COMMENT ON COLUMN entrepot.scenario_changes.step IS 'Changes apply in the order of this number.';
COMMENT ON COLUMN entrepot.scenario_changes.table_name IS
    'Table to change: sites, items, demand, sources, bom, rates, lanes, stocking, settings.';
COMMENT ON COLUMN entrepot.scenario_changes.filter IS
    'Rows to change, such as site=W2 or kind=warehouse;status=candidate. NULL: all rows.';
COMMENT ON COLUMN entrepot.scenario_changes.column_name IS 'Column to change.';
COMMENT ON COLUMN entrepot.scenario_changes.operation IS 'What to do with the value: set, multiply, add.';
COMMENT ON COLUMN entrepot.scenario_changes.value IS 'New value, factor or amount. NULL: set makes the cell blank.';
