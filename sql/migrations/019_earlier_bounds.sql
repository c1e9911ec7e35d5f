-- What a run needs to build on the bound of an earlier one, and to be replayed.

ALTER TABLE entrepot.runs
    ADD build_id text,
    ADD earlier_bound double precision,
    ADD stop_early boolean NOT NULL DEFAULT false;
COMMENT ON COLUMN entrepot.runs.build_id IS
    'Tells this build of the program from all others. A bound is carried over only between runs of one build.';
COMMENT ON COLUMN entrepot.runs.earlier_bound IS
    'The lower bound that earlier runs had proven for the same input, in money a year. NULL: there was none.';
COMMENT ON COLUMN entrepot.runs.stop_early IS
    'Whether the search could stop once more time was unlikely to pay. The message says if it did.';
