import type { BlobCache } from '@idlelight/node/agent'
import { GB } from '@idlelight/protocol'
import { get, update } from 'idb-keyval'
import { deleteBlob, measureBlob, readBlob, storedPieces, writeBlob } from './tab-blobs.ts'

const MOST_BYTES = 4 * GB
/** A plain-HTTP page is given no estimate. */
const UNESTIMATED_BYTES = 2 * GB

const INDEX_KEY = 'cache-index'
/** Most recently used first. The order is the list's own, so no clock matters. */
type Index = [hash: string, length: number][]

/** Half of what the browser would allow, as a site that nears its limit is the first to be wiped. */
export async function tabQuotaBytes(): Promise<number> {
  const estimate = await (navigator.storage as StorageManager | undefined)?.estimate().catch(() => undefined)
  return estimate?.quota ? Math.min(estimate.quota / 2, MOST_BYTES) : UNESTIMATED_BYTES
}

/** A tab's blobs, within a quota. The least recently used go first. */
export class TabCache implements BlobCache {
  readonly #quotaBytes: number
  #turn: Promise<unknown> = Promise.resolve()

  private constructor(quotaBytes: number) {
    this.#quotaBytes = quotaBytes
  }

  /** Counts whatever is stored, listed or not, and trims it to the quota. */
  static async open(quotaBytes: number): Promise<TabCache> {
    const cache = new TabCache(quotaBytes)
    // On a full disk, what is there can still be read.
    await cache.#takeStock().catch(() => {})
    return cache
  }

  async *stream(hash: string): AsyncGenerator<Uint8Array> {
    const toFront = (index: Index): Index => [...index.filter(([it]) => it === hash), ...without(index, hash)]
    await revise(toFront).catch(() => {})
    yield* readBlob(hash)
  }

  /** One at a time, so that none is dropped while it is being written. False if the blob is not kept. */
  put(hash: string, bytes: Uint8Array): Promise<boolean> {
    const kept = this.#turn.then(() => this.#put(hash, bytes))
    this.#turn = kept.catch(() => {})
    return kept
  }

  async hashes(): Promise<string[]> {
    return (await readIndex()).map(([hash]) => hash)
  }

  async #takeStock(): Promise<void> {
    const listed = new Map(await readIndex())
    const lengths = new Map<string, number>()
    for (const [hash, pieces] of await storedPieces()) {
      const length = listed.get(hash) ?? (await measureBlob(hash, pieces))
      if (pieces.includes(0) && length <= this.#quotaBytes) lengths.set(hash, length)
      else await deleteBlob(hash)
    }
    const present = [...listed].filter(([hash]) => lengths.has(hash))
    await revise(() => [...new Map([...present, ...lengths])])
    await trimTo(this.#quotaBytes)
  }

  async #put(hash: string, bytes: Uint8Array): Promise<boolean> {
    if (bytes.length > this.#quotaBytes) return false
    await drop(hash)
    const totalBytes = await trimTo(this.#quotaBytes - bytes.length)
    await add(hash, bytes).catch(async (error: unknown) => {
      const isFull = error instanceof DOMException && error.name === 'QuotaExceededError'
      if (!isFull || bytes.length > totalBytes) throw error
      // Otherwise a disk that fills before the quota does would keep its oldest blobs for ever.
      await trimTo(totalBytes - bytes.length)
      await add(hash, bytes)
    })
    return true
  }
}

async function readIndex(): Promise<Index> {
  return (await get<Index>(INDEX_KEY)) ?? []
}

/** In one transaction, as a second tab may be taking over. */
function revise(change: (index: Index) => Index): Promise<void> {
  return update<Index>(INDEX_KEY, (index = []) => change(index))
}

function without(index: Index, hash: string): Index {
  return index.filter(([it]) => it !== hash)
}

/** Leaves no piece behind if it fails. */
async function add(hash: string, bytes: Uint8Array): Promise<void> {
  try {
    await writeBlob(hash, bytes)
    await revise((index) => [[hash, bytes.length], ...without(index, hash)])
  } catch (error) {
    await deleteBlob(hash)
    throw error
  }
}

async function drop(hash: string): Promise<void> {
  await deleteBlob(hash)
  // With no room even for the list, the next visit's stocktaking puts it right.
  await revise((index) => without(index, hash)).catch(() => {})
}

/** Returns how many bytes are left. */
async function trimTo(mostBytes: number): Promise<number> {
  const index = await readIndex()
  let totalBytes = index.reduce((sum, [, length]) => sum + length, 0)
  for (const [hash, length] of index.reverse()) {
    if (totalBytes <= mostBytes) break
    await drop(hash)
    totalBytes -= length
  }
  return totalBytes
}
