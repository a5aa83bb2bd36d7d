-- The database as format 1 made it. It never changes.
CREATE TABLE secrets (name TEXT PRIMARY KEY, value BLOB NOT NULL) STRICT;

CREATE TABLE jobs (
  id TEXT NOT NULL UNIQUE,
  submission TEXT NOT NULL,
  stage TEXT NOT NULL DEFAULT 'preparing',
  cause TEXT,
  reason TEXT,
  warnings TEXT NOT NULL DEFAULT '[]',
  manifest TEXT,
  frame TEXT,
  view BLOB,
  totalPaths INTEGER NOT NULL DEFAULT 0,
  paths INTEGER NOT NULL DEFAULT 0,
  droppedSamples INTEGER NOT NULL DEFAULT 0,
  forwards INTEGER NOT NULL DEFAULT 0,
  packetBytes INTEGER NOT NULL DEFAULT 0,
  wireBytes INTEGER NOT NULL DEFAULT 0,
  reassigned INTEGER NOT NULL DEFAULT 0,
  prepareMs REAL NOT NULL DEFAULT 0,
  renderMs REAL NOT NULL DEFAULT 0
) STRICT;

CREATE TABLE tasks (
  job TEXT, x INTEGER, y INTEGER, width INTEGER, height INTEGER, firstSample INTEGER, sampleCount INTEGER,
  PRIMARY KEY (job, x, y, firstSample)
) STRICT, WITHOUT ROWID;

CREATE TABLE tiles (
  job TEXT, x INTEGER, y INTEGER, width INTEGER, height INTEGER, sums BLOB NOT NULL,
  PRIMARY KEY (job, x, y)
) STRICT;

CREATE TABLE contributions (
  job TEXT, volunteer TEXT, name TEXT, kind TEXT, rays INTEGER, peakBytes INTEGER,
  PRIMARY KEY (job, volunteer)
) STRICT;

PRAGMA user_version = 1;
