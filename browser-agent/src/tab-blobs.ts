// Blobs in IndexedDB, which copies whatever it stores or returns. So they are kept in pieces.
import { freeBytes, MB } from '@idlelight/protocol'
import { del, get, keys, set } from 'idb-keyval'

const PIECE_BYTES = 1 * MB
const KEY = /^blob\/([^/]+)(?:\/(\d+))?$/

/** Format 1 also allows a blob that is stored whole, which reads as a long first piece. */
function keyOf(hash: string, piece: number): string {
  return piece === 0 ? `blob/${hash}` : `blob/${hash}/${piece}`
}

export async function writeBlob(hash: string, bytes: Uint8Array): Promise<void> {
  // The first piece goes last, so that a blob is not found before all of it is there.
  for (let piece = Math.ceil(bytes.length / PIECE_BYTES) - 1; piece >= 0; piece--) {
    const copy = bytes.slice(piece * PIECE_BYTES, (piece + 1) * PIECE_BYTES)
    await set(keyOf(hash, piece), copy)
    freeBytes(copy)
  }
}

/** A piece is gone once the next is asked for. */
export async function* readBlob(hash: string): AsyncGenerator<Uint8Array> {
  for (let piece = 0, length = PIECE_BYTES; length === PIECE_BYTES; piece++) {
    const bytes = await get<Uint8Array<ArrayBuffer>>(keyOf(hash, piece))
    if (!bytes && piece === 0) throw new Error('That blob is not stored')
    if (!bytes) return
    length = bytes.length
    yield bytes
    // If there is no room for the pieces, it stays whole.
    if (length > PIECE_BYTES) await writeBlob(hash, bytes).catch(() => {})
    freeBytes(bytes)
  }
}

export function deleteBlob(hash: string): Promise<void> {
  // "0" follows "/", so the range is all of its pieces. IndexedDB takes one here, whatever the types say.
  return del(IDBKeyRange.bound(`blob/${hash}`, `blob/${hash}0`, false, true) as unknown as IDBValidKey)
}

/** The numbers of each blob's pieces. One without a piece 0 was never finished. */
export async function storedPieces(): Promise<Map<string, number[]>> {
  const stored = new Map<string, number[]>()
  for (const key of await keys<string>()) {
    const [, hash, piece = '0'] = KEY.exec(key) ?? []
    if (hash) stored.set(hash, [...(stored.get(hash) ?? []), Number(piece)])
  }
  return stored
}

/** Reads only the last piece. */
export async function measureBlob(hash: string, pieces: number[]): Promise<number> {
  const last = Math.max(...pieces)
  const bytes = (await get<Uint8Array<ArrayBuffer>>(keyOf(hash, last))) ?? new Uint8Array()
  const length = last * PIECE_BYTES + bytes.length
  freeBytes(bytes)
  return length
}
