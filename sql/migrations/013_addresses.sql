-- A site may be given by its address in place of its coordinates.

ALTER TABLE entrepot.sites
    ADD COLUMN city text,
    ADD COLUMN region text,
    ADD COLUMN country text,
    ADD COLUMN postcode text;
COMMENT ON COLUMN entrepot.sites.city IS 'Town that places a site with no coordinates. NULL: none.';
COMMENT ON COLUMN entrepot.sites.region IS 'State or province of the town, by name or code. NULL: any.';
COMMENT ON COLUMN entrepot.sites.country IS 'Country of the town or postcode, by name or ISO code. NULL: any.';
COMMENT ON COLUMN entrepot.sites.postcode IS
    'ZIP or postal code that places a site with no coordinates. NULL: none.';
