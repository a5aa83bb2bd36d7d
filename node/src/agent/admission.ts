import { KB } from '@idlelight/protocol'
import { outboxLimitBytes } from './budget.ts'

const START_PATHS_BELOW_BYTES = 256 * KB

/**
 * Keeps the outbox bounded without ever refusing a ray that is under way, which could lock a ring of full
 * queues. As it fills, first this volunteer starts no more paths, then the whole mesh, and as a last
 * resort attempts are dropped.
 */
export class Admission {
  /** Whether the coordinator says that some volunteer is congested. */
  throttled = false
  readonly #limitBytes: number
  readonly #onCongestion: (congested: boolean) => void
  #congested = false

  constructor(threads: number, onCongestion: (congested: boolean) => void) {
    this.#limitBytes = outboxLimitBytes(threads)
    this.#onCongestion = onCongestion
  }

  mayStartPaths(outboxBytes: number): boolean {
    return !this.throttled && outboxBytes < START_PATHS_BELOW_BYTES
  }

  overflows(outboxBytes: number): boolean {
    return outboxBytes > this.#limitBytes
  }

  /** Congestion ends at a lower mark than it starts, so that the mesh is not told at every packet. */
  observe(outboxBytes: number): void {
    const congested = outboxBytes > this.#limitBytes / (this.#congested ? 8 : 3)
    if (congested !== this.#congested) this.#onCongestion(congested)
    this.#congested = congested
  }
}
