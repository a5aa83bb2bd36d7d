import type { JobStore } from './storage/job-store.ts'
import type { GrowInput } from './workers/grow-guide.ts'
import { KeptWorker } from './workers/kept-worker.ts'

/** Long enough for volunteers to load a scene, or to render a frame of an animation. */
const IDLE_MS = 60_000

/** Turns each finished round of learning into a guide, away from the network thread. */
export class Tutor {
  readonly #store: JobStore
  readonly #worker = new KeptWorker<GrowInput, Uint8Array | undefined>('grow-guide.ts', IDLE_MS)
  readonly #closing = new AbortController()
  readonly #growing = new Map<string, Promise<unknown>>()

  constructor(store: JobStore) {
    this.#store = store
  }

  /** The worker loads its code while the volunteers load their cells. If it cannot, `conclude` will say so. */
  expect(): void {
    this.#worker.ask(undefined, this.#closing.signal).catch(() => {})
  }

  /** Stores what the job's round has taught. @returns false if it was dismissed meanwhile */
  async conclude(job: string): Promise<boolean> {
    const round = this.#store.learning.roundOf(job)!
    const sums = this.#store.tiles.sums(round.sheet, round.frame)
    const growing = this.#worker.ask(
      { sums, width: round.frame.width, round: round.number },
      this.#closing.signal,
      [sums.buffer as ArrayBuffer],
    )
    this.#growing.set(job, growing)
    await growing.catch(() => {})
    if (this.#growing.get(job) !== growing) return false
    const guide = await growing
    this.dismiss(job)
    this.#store.work.passRound(job, round.sheet, guide ?? round.guide)
    return true
  }

  dismiss(job: string): void {
    this.#growing.delete(job)
  }

  close(): void {
    this.#growing.clear()
    this.#closing.abort()
    void this.#worker.stop()
  }
}
