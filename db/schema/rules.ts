/** A shadow rule is known by a keyed hash of its conditions, so changing them starts a new tally. */
export const rulesSchema = `
CREATE TABLE shadow_runs (
  id INTEGER PRIMARY KEY,
  fingerprint BLOB NOT NULL UNIQUE,
  since INTEGER NOT NULL,
  seen INTEGER NOT NULL
) STRICT;

CREATE TABLE shadow_hits (
  run INTEGER NOT NULL,
  transaction_id INTEGER NOT NULL,
  PRIMARY KEY (run, transaction_id)
) STRICT, WITHOUT ROWID;
`;
