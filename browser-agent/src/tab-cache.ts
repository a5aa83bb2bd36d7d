// Blobs in IndexedDB, which copies whatever it stores or returns. So they are kept in pieces.
import type { BlobCache } from '@idlelight/node/agent'
import { freeBytes, MB } from '@idlelight/protocol'
import { get, set } from 'idb-keyval'

const PIECE_BYTES = 1 * MB

/** Format 1 also allows a blob that is stored whole, which reads as a long first piece. */
function keyOf(hash: string, piece: number): string {
  return piece === 0 ? `blob/${hash}` : `blob/${hash}/${piece}`
}

async function put(hash: string, bytes: Uint8Array): Promise<void> {
  // The first piece goes last, so that a blob is not found before all of it is there.
  for (let piece = Math.ceil(bytes.length / PIECE_BYTES) - 1; piece >= 0; piece--) {
    const copy = bytes.slice(piece * PIECE_BYTES, (piece + 1) * PIECE_BYTES)
    await set(keyOf(hash, piece), copy)
    freeBytes(copy)
  }
}

/** A piece is gone once the next is asked for. */
async function* stream(hash: string): AsyncGenerator<Uint8Array> {
  for (let piece = 0, length = PIECE_BYTES; length === PIECE_BYTES; piece++) {
    const bytes = await get<Uint8Array<ArrayBuffer>>(keyOf(hash, piece))
    if (!bytes && piece === 0) throw new Error('That blob is not stored')
    if (!bytes) return
    length = bytes.length
    yield bytes
    // If there is no room for the pieces, it stays whole.
    if (length > PIECE_BYTES) await put(hash, bytes).catch(() => {})
    freeBytes(bytes)
  }
}

export const tabCache: BlobCache = { stream, put }
