export const liveSchema = `
-- How far each topic has been read. It is written in the commit of the transactions that it covers.
CREATE TABLE kafka_positions (
  topic TEXT NOT NULL,
  cluster TEXT NOT NULL,
  -- Of the brokers' addresses, to notice another cluster in the place of this one.
  fingerprint BLOB NOT NULL,
  topic_id TEXT,
  -- A JSON array: the next offset to read, by partition number.
  offsets TEXT NOT NULL,
  at INTEGER NOT NULL,
  PRIMARY KEY (topic, cluster)
) STRICT, WITHOUT ROWID;
`;
