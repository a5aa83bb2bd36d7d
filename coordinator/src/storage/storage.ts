import { join } from 'node:path'
import { BlobStore, lockFolder } from '@idlelight/protocol/disk'
import { openDatabase } from './database.ts'
import { JobStore } from './job-store.ts'
import { loadSecrets, type Secrets } from './secrets.ts'

/** The coordinator's data folder. */
export interface Storage {
  databasePath: string
  secrets: Secrets
  jobs: JobStore
  /** Scene files, as they were submitted. Volunteers never get these. */
  uploads: BlobStore
  cells: BlobStore
  /** What imports and cuts have given, so that they are not done twice. */
  memoFolder: string
  close(): void
}

export async function openStorage(folder: string): Promise<Storage> {
  const release = lockFolder(folder)
  const databasePath = join(folder, 'coordinator.db')
  const database = openDatabase(databasePath)
  return {
    databasePath,
    secrets: await loadSecrets(database),
    jobs: new JobStore(database),
    uploads: BlobStore.open(join(folder, 'uploads')),
    cells: BlobStore.open(join(folder, 'cells')),
    memoFolder: join(folder, 'prepared'),
    close() {
      database.close()
      release()
    },
  }
}
