/** Column mappings that the user made, found by a keyed hash of the headers. */
export const importsSchema = `
CREATE TABLE column_mappings (
  headers BLOB PRIMARY KEY,
  sealed BLOB NOT NULL
) STRICT, WITHOUT ROWID;
`;
