import { MB } from '@idlelight/protocol'

/** Of each turn of the event loop. Node accepts one HTTP connection a turn, so turns must stay short. */
const SLICE_MS = 4
/** Past any of these, the oldest is handled at once, which holds up the reading of sockets and so the senders. */
export const MOST_MESSAGES = 2048
export const MOST_BYTES = 16 * MB
/** Well under the time after which a late heartbeat costs a volunteer its place. */
export const MOST_WAIT_MS = 1000

/**
 * Volunteers' messages, handled in order, and a slice at a time. Hundreds may arrive in one turn, as when a job
 * starts, and the API would otherwise wait for them all.
 */
export class Backlog {
  readonly #nowMs: () => number
  readonly #waiting: { byteLength: number; atMs: number; handle: () => void }[] = []
  #bytes = 0
  #spentMs = 0
  #awaitsNextTurn = false

  constructor(nowMs = (): number => performance.now()) {
    this.#nowMs = nowMs
  }

  /** @param handle must not throw */
  add(byteLength: number, handle: () => void): void {
    this.#waiting.push({ byteLength, atMs: this.#nowMs(), handle })
    this.#bytes += byteLength
    this.#work()
  }

  #work(): void {
    while (this.#waiting.length > 0 && (this.#spentMs < SLICE_MS || this.#overflows)) {
      const { byteLength, handle } = this.#waiting.shift()!
      this.#bytes -= byteLength
      const startMs = this.#nowMs()
      handle()
      this.#spentMs += this.#nowMs() - startMs
    }
    if (this.#awaitsNextTurn) return
    this.#awaitsNextTurn = true
    setImmediate(() => {
      this.#awaitsNextTurn = false
      this.#spentMs = 0
      if (this.#waiting.length > 0) this.#work()
    })
  }

  get #overflows(): boolean {
    if (this.#nowMs() - this.#waiting[0].atMs > MOST_WAIT_MS) return true
    return this.#waiting.length > MOST_MESSAGES || this.#bytes > MOST_BYTES
  }
}
