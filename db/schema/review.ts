/** Open cases are not stored: they follow from the verdicts and from what is here. */
export const reviewSchema = `
-- One thing that an investigator did, to one case or many. An undo is a further action.
CREATE TABLE case_actions (
  id INTEGER PRIMARY KEY,
  at INTEGER NOT NULL,
  undoes INTEGER UNIQUE,
  sealed BLOB NOT NULL
) STRICT;

-- What an action did to one card: a decision has an outcome, a snooze has an end.
CREATE TABLE case_steps (
  id INTEGER PRIMARY KEY,
  action INTEGER NOT NULL,
  card INTEGER NOT NULL,
  outcome TEXT CHECK (outcome IN ('confirmed-fraud', 'suspected-fraud', 'probably-genuine', 'confirmed-genuine')),
  until INTEGER,
  transactions INTEGER NOT NULL,
  amount REAL NOT NULL,
  newest INTEGER NOT NULL,
  hits INTEGER NOT NULL,
  chance REAL NOT NULL,
  settings_version INTEGER NOT NULL,
  model_version INTEGER NOT NULL,
  CHECK ((outcome IS NULL) != (until IS NULL))
) STRICT;
CREATE INDEX case_steps_by_action ON case_steps (action);
CREATE INDEX case_steps_by_card ON case_steps (card);

-- What a decision covers, named as in label_changes, with the hits that each had at the time.
CREATE TABLE decided_transactions (
  step INTEGER NOT NULL,
  time INTEGER NOT NULL,
  identity INTEGER NOT NULL,
  hits INTEGER NOT NULL,
  PRIMARY KEY (step, time, identity)
) STRICT, WITHOUT ROWID;

CREATE TABLE notes (id INTEGER PRIMARY KEY, card INTEGER NOT NULL, at INTEGER NOT NULL, sealed BLOB NOT NULL) STRICT;
CREATE INDEX notes_by_card ON notes (card);

CREATE TABLE watch_list (card INTEGER PRIMARY KEY, at INTEGER NOT NULL, sealed BLOB NOT NULL) STRICT;
`;
