export const receiptsSchema = `
-- A product under one name. Millions of lines share a few thousand of these, so words are indexed here.
CREATE TABLE receipt_items (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  product_id TEXT NOT NULL,
  name TEXT NOT NULL,
  UNIQUE (product_id, name)
) STRICT;

CREATE VIRTUAL TABLE receipt_words USING fts5(
  name, content = receipt_items, content_rowid = id, tokenize = 'unicode61 remove_diacritics 2'
);
CREATE TRIGGER receipt_item_added AFTER INSERT ON receipt_items BEGIN
  INSERT INTO receipt_words (rowid, name) VALUES (new.id, new.name);
END;
CREATE TRIGGER receipt_item_removed AFTER DELETE ON receipt_items BEGIN
  INSERT INTO receipt_words (receipt_words, rowid, name) VALUES ('delete', old.id, old.name);
END;

CREATE TABLE receipt_lines (
  id INTEGER PRIMARY KEY,
  import_id INTEGER,
  transaction_id INTEGER NOT NULL,
  scan_id TEXT NOT NULL,
  item INTEGER NOT NULL,
  quantity REAL NOT NULL,
  unit_price INTEGER NOT NULL,
  total INTEGER NOT NULL,
  register TEXT,
  card_type TEXT,
  UNIQUE (transaction_id, scan_id)
) STRICT;
`;
