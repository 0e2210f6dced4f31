export const modelsSchema = `
-- Every model that was trained. The one in use is named in meta. Trees hold amounts and merchants, so all is sealed.
CREATE TABLE models (
  version INTEGER PRIMARY KEY,
  -- How the trees' features are computed. A model of another format is kept, but cannot score.
  format INTEGER NOT NULL,
  sealed_summary BLOB NOT NULL,
  sealed_detail BLOB NOT NULL,
  sealed_trees BLOB NOT NULL
) STRICT;
`;
