import type { Transports, VolunteerKind } from '@idlelight/protocol/mesh'
import type { ThreadReply, ThreadRequest } from './tracer-thread.ts'

/** All that differs between a daemon and a tab. */
export interface Platform {
  kind: VolunteerKind
  name: string
  key: Uint8Array
  /** The WebAssembly file. */
  kernel: Uint8Array<ArrayBuffer>
  threads: number
  memoryBytes: number
  /** Whether a WebAssembly memory can be posted to a thread. On a plain-HTTP page it cannot. */
  sharesMemory: boolean
  cache: BlobCache
  /** Transports beside WebSocket and the relay, which every volunteer has, and the addresses to listen on. */
  network(): Promise<{ transports: Transports; listen: string[] }>
  /** Starts a worker that runs `serveTracing`. */
  startThread(onReply: (reply: ThreadReply) => void, onCrash: (error: Error) => void): Thread
  /** Frees the scene memory of threads that have been ended. A page cannot ask for that. */
  reclaimMemory?(): Promise<void>
  /** Hears of each piece of a blob that is downloaded, read or served, and may collect the garbage of them. */
  notePiece?: (byteLength: number) => void
  warn(text: string): void
}

/** Keeps to a quota by dropping the least recently used. What it returns is checked against the hash, so it need not be trusted. */
export interface BlobCache {
  /** Whether it reads this blob from where its own coordinator has just written it. Only then is the check left out. */
  vouchesFor?(hash: string): boolean
  /** Chunk by chunk; it fails if the blob is not there. In a tab, a chunk lasts until the next is asked for. */
  stream(hash: string): AsyncIterable<Uint8Array>
  /** The same, straight into its place, where the platform can. */
  readInto?(hash: string, place: Uint8Array): Promise<void>
  /** `bytes` may be a view of shared memory, and may change once this resolves. */
  put(hash: string, bytes: Uint8Array): Promise<unknown>
  /** What it holds, most recently used first. */
  hashes(): Promise<string[]>
}

export interface Thread {
  post(request: ThreadRequest): void
  terminate(): void
}
