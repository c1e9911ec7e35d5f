-- Where each run put its sites, and why.

CREATE TABLE entrepot.run_places (
    run_id bigint NOT NULL REFERENCES entrepot.runs ON DELETE CASCADE,
    site text NOT NULL,
    latitude double precision NOT NULL,
    longitude double precision NOT NULL,
    basis text NOT NULL CHECK (basis IN ('coordinates', 'postcode', 'city')),
    place text,
    country text,
    source text,
    note text,
    PRIMARY KEY (run_id, site)
);
COMMENT ON TABLE entrepot.run_places IS 'Where a run put each site that has a position, and why.';
COMMENT ON COLUMN entrepot.run_places.run_id IS 'Number of the run.';
COMMENT ON COLUMN entrepot.run_places.site IS 'Code of the site.';
COMMENT ON COLUMN entrepot.run_places.latitude IS 'Degrees north; south is negative.';
COMMENT ON COLUMN entrepot.run_places.longitude IS 'Degrees east; west is negative.';
COMMENT ON COLUMN entrepot.run_places.basis IS 'What gave the position: its own coordinates, its postcode or its city.';
COMMENT ON COLUMN entrepot.run_places.place IS 'The town or postcode that was found. NULL: it had coordinates.';
COMMENT ON COLUMN entrepot.run_places.country IS 'ISO code of the country of that place. NULL: it had coordinates.';
COMMENT ON COLUMN entrepot.run_places.source IS 'Whose list has the place: GeoNames or US Census. NULL: it had coordinates.';
COMMENT ON COLUMN entrepot.run_places.note IS 'What of its address was assumed or could not be used. NULL: nothing.';

CREATE VIEW entrepot.current_places AS
SELECT r.network, r.scenario, p.* FROM entrepot.current_runs r JOIN entrepot.run_places p USING (run_id);
COMMENT ON VIEW entrepot.current_places IS 'run_places of each current plan.';
CALL entrepot.copy_comments('entrepot.current_places', 'entrepot.run_places');
