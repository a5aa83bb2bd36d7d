import { createHash, randomUUID } from 'node:crypto'
import {
  constants,
  copyFileSync,
  statSync,
  symlinkSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { copyFile, open, rename, rm, writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { checkFormat } from '../format.ts'
import { SMALL_FILE_BYTES } from './small-file.ts'

const FORMAT = 1
const MOST_READ_BYTES = 2 ** 30
const HASH = /^[0-9a-f]{64}$/

/** A folder of files that are named by their SHA-256. A file is there whole or not at all. */
export class BlobStore {
  readonly folder: string

  /** For a folder that `open` has already checked. */
  constructor(folder: string) {
    this.folder = folder
  }

  /** Makes or checks the folder, and clears what a crash has left half written. */
  static open(folder: string): BlobStore {
    const formatFile = join(folder, 'format')
    const found = existsSync(formatFile) ? Number(readFileSync(formatFile, 'utf8')) : 0
    checkFormat(folder, found, FORMAT)
    const store = new BlobStore(folder)
    store.clearDrafts()
    // Only if need be, so that a store on a full disk can still be opened.
    if (found < FORMAT) {
      writeFileSync(join(folder, 'incoming', 'format'), `${FORMAT}\n`)
      renameSync(join(folder, 'incoming', 'format'), formatFile)
    }
    return store
  }

  pathOf(hash: string): string {
    if (!HASH.test(hash)) throw new Error('A blob is named by 64 hexadecimal digits')
    return join(this.folder, hash)
  }

  has(hash: string): boolean {
    return existsSync(this.pathOf(hash))
  }

  hashes(): string[] {
    return readdirSync(this.folder).filter((name) => HASH.test(name))
  }

  delete(hash: string): void {
    rmSync(this.pathOf(hash), { force: true })
  }

  /** Deletes what a stopped writer has left half written. Only while nothing is being put. */
  clearDrafts(): void {
    const incoming = join(this.folder, 'incoming')
    mkdirSync(incoming, { recursive: true })
    for (const name of readdirSync(incoming)) rmSync(join(incoming, name), { recursive: true, force: true })
  }

  /** Reads a blob's start straight into `place`, which may be shared memory. It fails if the blob is not there. */
  async readInto(hash: string, place: Uint8Array): Promise<void> {
    await using file = await open(this.pathOf(hash))
    for (let at = 0, count = 1; at < place.length && count > 0; at += count)
      count = (await file.read(place, at, Math.min(place.length - at, MOST_READ_BYTES), at)).bytesRead
  }

  /** Takes a file of this machine, on the caller's word for its hash. The copy shares its blocks where the disk can. */
  copy(hash: string, path: string): Promise<void> {
    return this.#place(hash, (draft) =>
      (statSync(path).size <= SMALL_FILE_BYTES ? copyFileSync : copyFile)(
        path,
        draft,
        constants.COPYFILE_FICLONE,
      ),
    )
  }

  /** The same, for a file that will stay as it is. It is only copied where links are not allowed. */
  async link(hash: string, path: string): Promise<void> {
    try {
      symlinkSync(resolve(path), this.pathOf(hash), 'file')
    } catch {
      await this.copy(hash, path)
    }
  }

  /** Bytes that the caller has just hashed itself. */
  write(hash: string, bytes: Uint8Array): Promise<void> {
    return this.#place(hash, (draft) => writeFile(draft, [bytes]))
  }

  async #place(hash: string, fill: (draft: string) => void | Promise<void>): Promise<void> {
    const draft = join(this.folder, 'incoming', randomUUID())
    try {
      await fill(draft)
      renameSync(draft, this.pathOf(hash))
    } catch (error) {
      await rm(draft, { force: true })
      throw error
    }
  }

  /** @returns false, having stored nothing, if the bytes do not have that hash */
  async put(hash: string, chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<boolean> {
    const draft = join(this.folder, 'incoming', randomUUID())
    const digest = createHash('sha256')
    async function* hashed(): AsyncGenerator<Uint8Array> {
      for await (const chunk of chunks) {
        digest.update(chunk)
        yield chunk
      }
    }
    try {
      await writeFile(draft, hashed())
      if (digest.digest('hex') !== hash) return false
      await rename(draft, this.pathOf(hash))
      return true
    } finally {
      await rm(draft, { force: true })
    }
  }
}
