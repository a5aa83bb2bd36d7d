import { KB } from '@idlelight/protocol'
import { outboxLimitBytes } from './budget.ts'

const START_PATHS_BELOW_BYTES = 256 * KB

/**
 * Keeps the outbox bounded. As it fills, first this volunteer starts no more paths, then the whole mesh, so
 * that the rays under way drain. If it fills even so, tracing stops here. A ring of full outboxes could
 * stay that way for ever, so one that has not moved from one ping to the next sheds its youngest attempts.
 */
export class Admission {
  /** Whether the coordinator says that some volunteer is congested. */
  throttled = false
  readonly #limitBytes: number
  readonly #onCongestion: (congested: boolean) => void
  #congested = false
  /** What the outbox held at the last ping, if it was full then and has not moved since. */
  #stuckBytes?: number

  constructor(threads: number, onCongestion: (congested: boolean) => void) {
    this.#limitBytes = outboxLimitBytes(threads)
    this.#onCongestion = onCongestion
  }

  mayStartPaths(outboxBytes: number): boolean {
    return !this.throttled && outboxBytes < START_PATHS_BELOW_BYTES
  }

  /** The last third is for the batches that are already on the workers. */
  mayTrace(outboxBytes: number): boolean {
    return outboxBytes < (this.#limitBytes * 2) / 3
  }

  /** Call it at each ping. @returns how many bytes of the outbox to give up */
  bytesToShed(outboxBytes: number): number {
    const stuck = outboxBytes === this.#stuckBytes
    this.#stuckBytes = this.mayTrace(outboxBytes) ? undefined : outboxBytes
    return stuck ? outboxBytes / 2 : 0
  }

  /** Congestion ends at a lower mark than it starts, so that the mesh is not told at every packet. */
  observe(outboxBytes: number): void {
    if (outboxBytes !== this.#stuckBytes) this.#stuckBytes = undefined
    const congested = outboxBytes > this.#limitBytes / (this.#congested ? 8 : 3)
    if (congested !== this.#congested) this.#onCongestion(congested)
    this.#congested = congested
  }
}
