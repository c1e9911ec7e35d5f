-- How an import read its files, where that was sure, apart from its warnings.

ALTER TABLE entrepot.import_problems ADD is_note boolean NOT NULL DEFAULT false;
COMMENT ON COLUMN entrepot.import_problems.is_note IS
    'Whether it only says how a name was read or a unit converted, where that is sure. Runs do not repeat it.';
