import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { StorageError } from '../format.ts'

const SQLITE_BUSY = 5

/**
 * Makes a data folder and takes it for this process. The lock is SQLite's, which the operating system
 * releases however the process ends.
 * @param waitMs how long a process that is just ending may take to let go
 * @returns the release, or nothing if another process has the folder
 */
export function tryLockFolder(folder: string, waitMs = 0): (() => void) | undefined {
  let lock: DatabaseSync | undefined
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 })
    lock = new DatabaseSync(join(folder, 'lock'), { timeout: waitMs })
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE')
    return lock.close.bind(lock)
  } catch (error) {
    lock?.close()
    const { errcode, message } = error as Error & { errcode?: number }
    if (errcode === SQLITE_BUSY) return undefined
    throw new StorageError(`Cannot use ${folder} for data: ${message}`)
  }
}

export function lockFolder(folder: string): () => void {
  const release = tryLockFolder(folder, 3000)
  if (!release) throw new StorageError(`Another Idlelight is using ${folder}. Give this one its own --data.`)
  return release
}
