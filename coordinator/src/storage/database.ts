import { DatabaseSync } from 'node:sqlite'
import { checkFormat } from '@idlelight/protocol'

/** Each step leads from one format to the next, and the database's `user_version` counts those it has had. */
const MIGRATIONS = [
  `CREATE TABLE secrets (name TEXT PRIMARY KEY, value BLOB NOT NULL) STRICT;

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
   ) STRICT;`,
]

export function openDatabase(path: string): DatabaseSync {
  const database = new DatabaseSync(path, { timeout: 5000 })
  const format = Number(database.prepare('PRAGMA user_version').get()?.user_version)
  checkFormat(path, format, MIGRATIONS.length)
  // A killed process loses nothing. A power cut may lose the last commits, whole, and they are rendered again.
  database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL')
  transaction(database, () => {
    for (const migration of MIGRATIONS.slice(format)) database.exec(migration)
    database.exec(`PRAGMA user_version = ${MIGRATIONS.length}`)
  })
  return database
}

export function transaction(database: DatabaseSync, body: () => void): void {
  database.exec('BEGIN IMMEDIATE')
  try {
    body()
    database.exec('COMMIT')
  } finally {
    if (database.isTransaction) database.exec('ROLLBACK')
  }
}
