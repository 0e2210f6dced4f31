/** `sealed` columns hold AES-256-GCM ciphertext; `fingerprint` columns hold keyed hashes. */
export const coreSchema = `
CREATE TABLE meta (key TEXT PRIMARY KEY, value ANY NOT NULL) STRICT, WITHOUT ROWID;

CREATE TABLE settings (
  version INTEGER PRIMARY KEY,
  at INTEGER NOT NULL,
  -- Given with --set: verdicts can name it, but it never becomes the current version.
  one_run INTEGER NOT NULL,
  sealed BLOB NOT NULL
) STRICT;

-- An import holds the ingest lock, so its transactions are the ids from first_row up to end_row.
CREATE TABLE imports (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  at INTEGER NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('running', 'done', 'partial', 'undone')),
  resumable INTEGER NOT NULL,
  first_card INTEGER NOT NULL,
  first_row INTEGER NOT NULL,
  end_row INTEGER NOT NULL,
  sealed BLOB NOT NULL
) STRICT;

CREATE TABLE cards (id INTEGER PRIMARY KEY, fingerprint BLOB NOT NULL UNIQUE, sealed BLOB NOT NULL) STRICT;

-- Lists that are read whole: the names behind merchant, category and site ids, and holders, scores,
-- stores, postcodes and products. One seal a page opens far faster than one a record.
CREATE TABLE pages (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  import_id INTEGER,
  kind TEXT NOT NULL,
  sealed BLOB NOT NULL
) STRICT;

-- No index: ten million inserts in random key order cost more than the rest of an import.
CREATE TABLE transactions (
  id INTEGER PRIMARY KEY,
  card INTEGER NOT NULL,
  time INTEGER NOT NULL,
  amount INTEGER NOT NULL,
  merchant INTEGER NOT NULL,
  category INTEGER NOT NULL,
  site INTEGER NOT NULL,
  lat INTEGER NOT NULL,
  lon INTEGER NOT NULL,
  channel INTEGER NOT NULL,
  label INTEGER NOT NULL,
  identity INTEGER NOT NULL,
  source_id TEXT
) STRICT;

-- Labels that a later import brought for transactions that were already here.
CREATE TABLE relabels (
  id INTEGER PRIMARY KEY,
  import_id INTEGER NOT NULL,
  transaction_id INTEGER NOT NULL,
  label INTEGER NOT NULL
) STRICT;

-- Investigators' labels; the latest counts, and 0 withdraws. They name a transaction by what it is,
-- not by its id, so they outlive the undoing and repeating of an import.
CREATE TABLE label_changes (
  id INTEGER PRIMARY KEY,
  card INTEGER NOT NULL,
  time INTEGER NOT NULL,
  identity INTEGER NOT NULL,
  label INTEGER NOT NULL
) STRICT;

-- What was said of each streamed transaction as it arrived.
CREATE TABLE live_verdicts (
  transaction_id INTEGER PRIMARY KEY,
  hits INTEGER NOT NULL,
  risk REAL NOT NULL,
  late INTEGER NOT NULL,
  settings_version INTEGER NOT NULL,
  model_version INTEGER NOT NULL
) STRICT;

-- The column cache and the last batch run's verdicts. All of it can be rebuilt.
CREATE TABLE blocks (name TEXT NOT NULL, block INTEGER NOT NULL, data BLOB NOT NULL, UNIQUE (block, name)) STRICT;

CREATE TABLE quarantine (
  id INTEGER PRIMARY KEY,
  import_id INTEGER,
  at INTEGER NOT NULL,
  cause TEXT NOT NULL,
  fingerprint BLOB NOT NULL,
  sealed BLOB NOT NULL
) STRICT;
CREATE INDEX quarantine_by_fingerprint ON quarantine (fingerprint);

CREATE TABLE audit (
  id INTEGER PRIMARY KEY,
  at INTEGER NOT NULL,
  action TEXT NOT NULL,
  card INTEGER,
  sealed BLOB NOT NULL,
  hash BLOB NOT NULL
) STRICT;
CREATE INDEX audit_by_card ON audit (card) WHERE card IS NOT NULL;
CREATE TRIGGER audit_no_update BEFORE UPDATE ON audit BEGIN SELECT RAISE(ABORT, 'The audit log is append-only'); END;
CREATE TRIGGER audit_no_delete BEFORE DELETE ON audit BEGIN SELECT RAISE(ABORT, 'The audit log is append-only'); END;
`;
