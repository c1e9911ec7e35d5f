-- Views that show the tables of company.sql under entrepot's names and in its units. Plan them with:
--   entrepot run --network garden --source-schema planning
-- There is no demand view, as demand comes from the orders. Tables and columns that are not needed are left out.
CREATE SCHEMA planning;

CREATE VIEW planning.sites AS
SELECT
    facility_type || facility_no AS site,
    CASE facility_type WHEN 'DC' THEN 'warehouse' ELSE 'supplier' END AS kind,
    town AS name,
    lat AS latitude,
    lon AS longitude,
    CASE WHEN owned THEN 'open' END AS status,
    12 * rent_per_month AS fixed_cost_per_year,
    1.5 * pallet_places AS storage_m3,
    NULL::interval AS max_delivery_days
FROM erp.facility
UNION ALL
SELECT account_no, 'customer', town, lat, lon, NULL, NULL, NULL, promised_within
FROM erp.account
WHERE closed_on IS NULL;

CREATE VIEW planning.items AS
SELECT
    sku AS item,
    'product' AS kind,
    description AS name,
    standard_cost AS unit_value,
    grams / 1000.0 AS weight_kg,
    litres / 1000.0 AS volume_m3,
    90 AS order_cost
FROM erp.article;

CREATE VIEW planning.sources AS
SELECT 'VN' || facility_no AS site, sku AS item, price_pence / 100.0 AS unit_cost, 7 * lead_weeks AS lead_days
FROM erp.purchase_terms;

-- Returns are negative. Quotations are not demand, and nor are the orders of accounts that have closed.
CREATE VIEW planning.orders AS
SELECT
    o.account_no AS customer,
    l.sku AS product,
    o.entered_at AS order_date,
    CASE o.document_type WHEN 'RE' THEN -l.units ELSE l.units END AS quantity
FROM erp.sales_order AS o
INNER JOIN erp.sales_order_line AS l ON o.order_no = l.order_no
INNER JOIN erp.account AS a ON o.account_no = a.account_no
WHERE o.document_type IN ('SO', 'RE') AND a.closed_on IS NULL;

-- What the company's system does not hold can be plain tables beside the views.
CREATE TABLE planning.rates (
    leg text,
    mode text,
    cost_per_tonne_km numeric,
    km_per_day numeric,
    fixed_days numeric,
    circuity numeric
);
INSERT INTO planning.rates VALUES
    ('inbound', 'full load', 0.11, 600, 1, 1.25),
    ('outbound', 'pallet', 0.55, 600, 0.5, 1.25);

CREATE TABLE planning.settings (setting text PRIMARY KEY, value text);
INSERT INTO planning.settings VALUES ('holding_rate', '0.2'), ('orders_window_days', '364');
