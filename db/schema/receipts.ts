export const receiptsSchema = `
CREATE TABLE receipt_lines (
  id INTEGER PRIMARY KEY,
  import_id INTEGER,
  transaction_id INTEGER NOT NULL,
  scan_id TEXT NOT NULL,
  product_id TEXT NOT NULL,
  product_name TEXT NOT NULL,
  quantity REAL NOT NULL,
  unit_price INTEGER NOT NULL,
  total INTEGER NOT NULL,
  register TEXT,
  card_type TEXT,
  UNIQUE (transaction_id, scan_id)
) STRICT;
`;
