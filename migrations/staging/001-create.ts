export default `
-- Facts that no fix changes: the revision, what the bundle said, running totals.
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE file (id INTEGER PRIMARY KEY, body TEXT NOT NULL);
CREATE TABLE excerpt (name TEXT PRIMARY KEY, body TEXT NOT NULL, start BLOB NOT NULL);
CREATE TABLE problem (id INTEGER PRIMARY KEY, rule TEXT NOT NULL, body TEXT NOT NULL);

-- The data. Fixes change these four tables and no others.
CREATE TABLE feature (
  id INTEGER PRIMARY KEY, axis TEXT NOT NULL, name TEXT NOT NULL, name_key TEXT NOT NULL,
  in_data INTEGER NOT NULL, described INTEGER NOT NULL, fields TEXT NOT NULL, places TEXT NOT NULL
);
CREATE INDEX feature_by_name ON feature (axis, name_key);
CREATE TABLE cells (id INTEGER PRIMARY KEY, value BLOB, se BLOB, n BLOB, unread TEXT);
CREATE TABLE sample (id INTEGER PRIMARY KEY, body TEXT NOT NULL);
CREATE TABLE setting (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

-- The fix log, and each record as it was before a step first changed it.
CREATE TABLE step (id INTEGER PRIMARY KEY, state TEXT NOT NULL, body TEXT NOT NULL);
CREATE TABLE fix (step INTEGER NOT NULL, ordinal INTEGER NOT NULL, type TEXT NOT NULL, body TEXT NOT NULL);
CREATE UNIQUE INDEX fix_by_step ON fix (step, ordinal);
CREATE TABLE journal (
  step INTEGER NOT NULL, type TEXT NOT NULL, key NOT NULL, body TEXT, value BLOB, se BLOB, n BLOB
);
CREATE UNIQUE INDEX journal_by_step ON journal (step, type, key);
CREATE INDEX journal_by_record ON journal (type, key, step);

-- Derived: what the catalog knew when last asked, and what the checks found.
CREATE TABLE known (
  axis TEXT NOT NULL, name_key TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (axis, name_key, body)
) WITHOUT ROWID;
CREATE TABLE summary (
  id INTEGER PRIMARY KEY, axis TEXT NOT NULL, name_key TEXT NOT NULL, in_data INTEGER NOT NULL,
  present INTEGER NOT NULL, mean REAL, sd REAL, digest INTEGER, marks TEXT
);
CREATE INDEX summary_by_digest ON summary (digest) WHERE digest IS NOT NULL;
CREATE TABLE flagged (rule TEXT NOT NULL, feature INTEGER NOT NULL, PRIMARY KEY (rule, feature)) WITHOUT ROWID;
CREATE TABLE finding (
  rule TEXT NOT NULL, ordinal INTEGER NOT NULL, feature INTEGER, body TEXT NOT NULL, PRIMARY KEY (rule, ordinal)
) WITHOUT ROWID;
CREATE INDEX finding_by_feature ON finding (feature) WHERE feature IS NOT NULL;
CREATE INDEX finding_by_sample ON finding (body ->> 'sampleId') WHERE feature IS NULL;
CREATE TABLE tally (
  rule TEXT NOT NULL, tag TEXT NOT NULL, count INTEGER NOT NULL, PRIMARY KEY (rule, tag)
) WITHOUT ROWID;
`;
