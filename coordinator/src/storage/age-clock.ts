import type { DatabaseSync } from 'node:sqlite'

/**
 * The time by which stored things grow old. It starts at 0 with the database, or with its upgrade, and runs on
 * monotonic time, so that setting the system clock ages nothing.
 */
export class AgeClock {
  readonly #database: DatabaseSync
  readonly #offsetMs: number

  /** @param mostDowntimeMs only the system clock knows how long the coordinator was down: believe it this far */
  constructor(database: DatabaseSync, mostDowntimeMs: number) {
    this.#database = database
    const saved = database.prepare('SELECT ageMs, systemMs FROM clock').get() as Record<string, number>
    const downtimeMs = Math.min(Math.max(Date.now() - saved.systemMs, 0), mostDowntimeMs)
    this.#offsetMs = saved.ageMs + downtimeMs - performance.now()
  }

  get nowMs(): number {
    return performance.now() + this.#offsetMs
  }

  save(): void {
    this.#database.prepare('UPDATE clock SET ageMs = ?, systemMs = ?').run(this.nowMs, Date.now())
  }
}
