import type { DatabaseSync } from 'node:sqlite'
import type { BlobStore } from '@idlelight/protocol/disk'
import type { TokenSummary } from '../http/schemas.ts'
import type { AgeClock } from './age-clock.ts'
import { transaction } from './database.ts'
import { FIRST_ADMIN } from './secrets.ts'

/** How long a file waits for the submission that it was uploaded for. */
const HOLD_MS = 24 * 60 * 60 * 1000

type Uploader = Pick<TokenSummary, 'name' | 'role'>

/** Scene files and their owners. A file is stored once, but to a studio it exists only if that studio sent it. */
export class UploadStore {
  readonly #database: DatabaseSync
  readonly #blobs: BlobStore
  readonly #clock: AgeClock
  readonly #arriving = new Set<{ hash: string }>()

  constructor(database: DatabaseSync, blobs: BlobStore, clock: AgeClock) {
    this.#database = database
    this.#blobs = blobs
    this.#clock = clock
  }

  get folder(): string {
    return this.#blobs.folder
  }

  /** Those that are not there, for all that this uploader may know. */
  missing({ name, role }: Uploader, hashes: string[]): string[] {
    const owned = this.#database.prepare('SELECT 1 FROM uploads WHERE hash = ? AND owner = ?')
    return hashes.filter((hash) => !((role === 'admin' || owned.get(hash, name)) && this.#blobs.has(hash)))
  }

  /** Keeps files from the sweep while the rest of their scene is on its way. */
  hold(owner: string, hashes: string[]): void {
    transaction(this.#database, () => this.#own(owner, hashes, this.#clock.nowMs + HOLD_MS))
  }

  /** Inside the transaction that makes a job of them. From then on they last as long as their jobs. */
  handOver(owner: string, hashes: string[]): void {
    this.#own(owner, hashes, 0)
  }

  /** @returns false, having stored nothing, if the bytes do not have that hash */
  async put(owner: string, hash: string, chunks: AsyncIterable<Uint8Array>): Promise<boolean> {
    const arrival = { hash }
    this.#arriving.add(arrival)
    try {
      const stored = await this.#blobs.put(hash, chunks)
      if (stored) this.hold(owner, [hash])
      return stored
    } finally {
      this.#arriving.delete(arrival)
    }
  }

  /** Files of this machine, whose hashes the caller vouches for. */
  async take(owner: string, files: { hash: string; path: string }[], how: 'copy' | 'link'): Promise<void> {
    const paths = new Map(files.map(({ hash, path }) => [hash, path]))
    this.hold(owner, [...paths.keys()])
    for (const [hash, path] of paths) if (!this.#blobs.has(hash)) await this.#blobs[how](hash, path)
  }

  /** Deletes what no job names and nobody holds. It is synchronous, so no submission can come in between. */
  sweep(): void {
    const arriving = new Set(Array.from(this.#arriving, ({ hash }) => hash))
    const stored = this.#blobs.hashes().filter((hash) => !arriving.has(hash))
    const owned = this.#database.prepare('SELECT 1 FROM uploads WHERE hash = ?')
    const hasNoOwner = (hash: string): boolean => !owned.get(hash)
    // Format 1 knew no owners, and a crash may come between a file and its row.
    this.hold(FIRST_ADMIN, stored.filter(hasNoOwner))
    this.#database
      .prepare(
        `DELETE FROM uploads WHERE heldUntilMs <= ? AND hash || owner NOT IN (
           SELECT (file.value ->> 'hash') || submitter FROM jobs, json_each(submission, '$.files') AS file)`,
      )
      .run(this.#clock.nowMs)
    for (const hash of stored.filter(hasNoOwner)) this.#blobs.delete(hash)
  }

  #own(owner: string, hashes: string[], heldUntilMs: number): void {
    const own = this.#database.prepare('REPLACE INTO uploads VALUES (?, ?, ?)')
    for (const hash of hashes) own.run(hash, owner, heldUntilMs)
  }
}
