import type { Capacity } from '@idlelight/protocol/mesh'

/** Volunteers come and go in bursts, as after a restart, and a cut takes long. */
export const SETTLE_MS = 3000

/** How a job's present cut is faring. */
export type Standing = 'running' | 'too large' | 'other'

/** Says when a job whose cells are the coordinator's choice should be cut again. It has no I/O and no timer. */
export class CutWatch {
  /** The fleet that each job was last cut for, and whether that fleet could hold it. */
  readonly #jobs = new Map<string, { fleet: string; held: boolean }>()
  #fleet = ''
  #changedAtMs = 0

  watch(job: string, fleet: Capacity[], held: boolean): void {
    this.#jobs.set(job, { fleet: keyOf(fleet), held })
  }

  forget(job: string): void {
    this.#jobs.delete(job)
  }

  /**
   * Those that the fleet cannot hold, and those that run on a cut that was only a last resort.
   * They are not watched any more. One that has no standing has ended.
   */
  takeDue(fleet: Capacity[], nowMs: number, standingOf: (job: string) => Standing | undefined): string[] {
    if (this.#jobs.size === 0) return []
    const key = keyOf(fleet)
    if (key !== this.#fleet) [this.#fleet, this.#changedAtMs] = [key, nowMs]
    const due: string[] = []
    for (const [job, { fleet: cutFor, held }] of this.#jobs) {
      const standing = standingOf(job)
      const isPoor = standing === 'too large' || (standing === 'running' && !held)
      if (isPoor && cutFor !== key && nowMs - this.#changedAtMs >= SETTLE_MS) due.push(job)
      if (!standing || due.includes(job)) this.forget(job)
    }
    return due
  }
}

function keyOf(fleet: Capacity[]): string {
  return fleet
    .map((it) => `${it.memoryBytes} ${it.overheadBytes} ${it.sceneCopies}`)
    .sort()
    .join()
}
