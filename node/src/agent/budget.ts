/** How a volunteer spends the memory that its owner granted. */
import { GB, MB, TILE_BYTES_PER_THREAD } from '@idlelight/protocol'
import { type Capacity, MAX_WINDOW_BYTES, MIN_WINDOW_BYTES } from '@idlelight/protocol/mesh'
import { WORKSPACE_BYTES } from '@idlelight/tracer'
import type { Platform } from './platform.ts'

/** A WebAssembly memory ends at 4 GB. */
const MAX_MEMORY_BYTES = 4 * GB
/** Well under the outbox, where its rays go next, and they may have doubled by then. */
const INBOX_BYTES = 2 * MB
/** V8 collects dead buffers once it has about this many. */
const GARBAGE_BYTES = 64 * MB

export function outboxLimitBytes(threads: number): number {
  return (6 + 2 * threads) * MB
}

/** The inbox is shared out among the links. */
export function windowBytes(linkCount: number): number {
  return Math.min(Math.max(Math.floor(INBOX_BYTES / linkCount), MIN_WINDOW_BYTES), MAX_WINDOW_BYTES)
}

function overheadBytes(threads: number): number {
  return threads * (WORKSPACE_BYTES + TILE_BYTES_PER_THREAD) + INBOX_BYTES + outboxLimitBytes(threads)
}

/** As many of the wanted threads as leave half of the grant for the scene, and at least one. */
export function threadsWithin(memoryBytes: number, wanted: number): number {
  let threads = wanted
  while (threads > 1 && overheadBytes(threads) > Math.min(memoryBytes, MAX_MEMORY_BYTES) / 2) threads--
  return threads
}

export function capacityOf({ threads, memoryBytes, sharesMemory }: Platform): Capacity {
  return {
    threads,
    memoryBytes: Math.min(memoryBytes, MAX_MEMORY_BYTES),
    overheadBytes: overheadBytes(threads),
    garbageBytes: GARBAGE_BYTES,
    // Threads that cannot share have a copy each, and the page holds a blob while it checks and passes it on.
    sceneCopies: sharesMemory ? 1 : threads + 1,
  }
}
