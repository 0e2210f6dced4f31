export const cassandraSchema = `
-- The stretch of a table's token ring that an unfinished sync has stored.
CREATE TABLE sync_ranges (
  fingerprint BLOB NOT NULL,
  import_id INTEGER NOT NULL,
  from_token INTEGER NOT NULL,
  to_token INTEGER NOT NULL,
  PRIMARY KEY (fingerprint, import_id)
) STRICT, WITHOUT ROWID;

-- Live verdicts that Cassandra has yet to acknowledge: those of the transactions from first_row up to end_row.
CREATE TABLE outbox (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  connection_id INTEGER NOT NULL,
  first_row INTEGER NOT NULL,
  end_row INTEGER NOT NULL,
  -- JSON: the next Kafka offset of each partition.
  offsets TEXT
) STRICT;
`;
