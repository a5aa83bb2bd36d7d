import { dirname } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { checkFormat } from '@idlelight/protocol'
import { isDiskFull } from '@idlelight/protocol/disk'
import { MIGRATIONS } from './migrations.ts'

export function openDatabase(path: string): DatabaseSync {
  const database = new DatabaseSync(path, { timeout: 5000 })
  try {
    const format = Number(database.prepare('PRAGMA user_version').get()?.user_version)
    checkFormat(path, format, MIGRATIONS.length)
    // A killed process loses nothing. A power cut may lose the last commits, whole, and they are rendered again.
    database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL')
    if (format < MIGRATIONS.length) migrate(database, format, dirname(path))
    emptyLog(database)
    return database
  } catch (error) {
    database.close()
    throw error
  }
}

function migrate(database: DatabaseSync, format: number, folder: string): void {
  // What a migration drops may be a secret, and must not stay behind in a free page.
  database.exec('PRAGMA secure_delete = ON')
  durably(database, () => {
    for (const step of MIGRATIONS.slice(format)) {
      if (typeof step === 'string') database.exec(step)
      else step(database, folder)
    }
    database.exec(`PRAGMA user_version = ${MIGRATIONS.length}`)
  })
  database.exec('PRAGMA secure_delete = OFF')
}

/** Until this, the pages that a migration replaced are still on disk. At every start, as one may be cut short. */
function emptyLog(database: DatabaseSync): void {
  try {
    database.exec('PRAGMA wal_checkpoint(TRUNCATE)')
  } catch (error) {
    if (!isDiskFull(error)) throw error
  }
}

/** A transaction that even a power cut does not undo. */
export function durably(database: DatabaseSync, body: () => void): void {
  database.exec('PRAGMA synchronous = FULL')
  try {
    transaction(database, body)
  } finally {
    database.exec('PRAGMA synchronous = NORMAL')
  }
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
