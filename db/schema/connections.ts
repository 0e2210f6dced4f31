export const connectionsSchema = `
-- Names and addresses are sealed along with the secrets.
CREATE TABLE connections (id INTEGER PRIMARY KEY AUTOINCREMENT, sealed BLOB NOT NULL) STRICT;
`;
