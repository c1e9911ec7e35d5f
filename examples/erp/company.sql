-- Stands in for a company's own system: a British seller of garden furniture. The places are real. The company and
-- all its figures are invented.
CREATE SCHEMA erp;

CREATE TABLE erp.facility (
    facility_no integer PRIMARY KEY,
    facility_type char(2) NOT NULL,  -- DC: distribution centre, VN: vendor
    town varchar(40) NOT NULL,
    lat numeric(7, 4) NOT NULL,
    lon numeric(7, 4) NOT NULL,
    rent_per_month numeric(10, 2),
    pallet_places integer,
    owned boolean NOT NULL DEFAULT false
);
INSERT INTO erp.facility VALUES
    (10, 'DC', 'Daventry', 52.26, -1.16, 9000, 2400, true),
    (20, 'DC', 'Warrington', 53.39, -2.60, 5200, 1200, false),
    (30, 'DC', 'Motherwell', 55.79, -3.99, 3100, 600, false),
    (40, 'DC', 'Swindon', 51.56, -1.78, 5600, 900, false),
    (80, 'VN', 'Felixstowe', 51.96, 1.35, NULL, NULL, false),
    (90, 'VN', 'Liverpool', 53.41, -2.99, NULL, NULL, false);

CREATE TABLE erp.account (
    account_no char(8) PRIMARY KEY,
    town varchar(40) NOT NULL,
    lat real NOT NULL,
    lon real NOT NULL,
    promised_within interval,
    closed_on date
);
INSERT INTO erp.account VALUES
    ('00101', 'London', 51.51, -0.13, '24 hours', NULL),
    ('00102', 'Bristol', 51.45, -2.59, '36 hours', NULL),
    ('00103', 'Leeds', 53.80, -1.55, '36 hours', NULL),
    ('00104', 'Glasgow', 55.86, -4.25, '24 hours', NULL),
    ('00105', 'Aberdeen', 57.15, -2.09, '48 hours', NULL),
    ('00106', 'Norwich', 52.63, 1.30, NULL, NULL),
    ('00107', 'Truro', 50.26, -5.05, NULL, '2026-05-31');

CREATE TABLE erp.article (
    sku varchar(12) PRIMARY KEY,
    description text NOT NULL,
    standard_cost money NOT NULL,
    grams integer NOT NULL,
    litres integer NOT NULL
);
INSERT INTO erp.article VALUES
    ('BENCH', 'Oak bench', 140, 32000, 210),
    ('CHAIR', 'Folding chair', 22, 4500, 35),
    ('PARASOL', 'Parasol', 48, 7000, 40);

CREATE TABLE erp.purchase_terms (
    facility_no integer REFERENCES erp.facility,
    sku varchar(12) REFERENCES erp.article,
    price_pence integer NOT NULL,
    lead_weeks smallint NOT NULL,
    PRIMARY KEY (facility_no, sku)
);
INSERT INTO erp.purchase_terms VALUES
    (80, 'BENCH', 13800, 3), (90, 'BENCH', 14000, 2), (80, 'CHAIR', 2150, 4), (90, 'PARASOL', 4700, 2);

CREATE TABLE erp.sales_order (
    order_no bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    account_no char(8) NOT NULL REFERENCES erp.account,
    entered_at timestamp NOT NULL,
    document_type char(2) NOT NULL  -- SO: sale, RE: return, QU: quotation
);
INSERT INTO erp.sales_order (account_no, entered_at, document_type)
SELECT
    a.account_no,
    timestamp '2026-01-01 09:30' + n * interval '1 day',
    CASE WHEN n % 41 = 20 THEN 'RE' WHEN n % 17 = 8 THEN 'QU' ELSE 'SO' END
FROM erp.account AS a CROSS JOIN generate_series(0, 364) AS n
WHERE (n + a.account_no::integer) % 3 > 0
ORDER BY 2, 1;

CREATE TABLE erp.sales_order_line (
    order_no bigint REFERENCES erp.sales_order,
    sku varchar(12) REFERENCES erp.article,
    units integer NOT NULL CHECK (units > 0),
    PRIMARY KEY (order_no, sku)
);
INSERT INTO erp.sales_order_line
SELECT o.order_no, a.sku, 1 + (o.order_no * 37 + a.litres) % (2000 / a.litres)
FROM erp.sales_order AS o CROSS JOIN erp.article AS a;
