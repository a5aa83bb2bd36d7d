import { createReadStream } from 'node:fs'
import type { BlobStore } from '@idlelight/protocol/disk'
import type { BlobCache } from '../agent/index.ts'

/** A cache that looks first in a store that is someone else's, and which it only reads. */
export function withShelf(
  cache: BlobCache & Required<Pick<BlobCache, 'readInto'>>,
  shelf: BlobStore,
): BlobCache {
  return {
    vouchesFor: (hash) => shelf.has(hash),
    stream: (hash) => (shelf.has(hash) ? createReadStream(shelf.pathOf(hash)) : cache.stream(hash)),
    readInto: (hash, place) => (shelf.has(hash) ? shelf : cache).readInto(hash, place),
    put: (hash, bytes) => cache.put(hash, bytes),
    hashes: () => cache.hashes(),
  }
}
