import { formatBytes } from '@idlelight/protocol'
import type { Capacity } from '@idlelight/protocol/mesh'
import { JobRun, type QueuedJob, type RunContext, type Volunteer, type World } from './job-run.ts'
import { type Lease, LEASE_MS, Leases } from './leases.ts'
import { type Capacities, grantNeededBytes, placeCells } from './placement.ts'

/** Why a job is not rendering. */
export interface Wait {
  cause: 'queue' | 'volunteers' | 'memory' | 'trouble'
  reason: string
}

interface QueueEntry {
  job: QueuedJob
  /** Members that could not work on it, and what they said. */
  troubles: Map<number, string>
  wait?: Wait
}

const IN_QUEUE: Wait = { cause: 'queue', reason: 'It is waiting for its turn.' }

/**
 * Decides which job runs, who holds its cells and who owns its tasks. It has no I/O and no timer: events
 * change its state, and `advance` acts on them.
 */
export class Scheduler {
  readonly #context: RunContext
  readonly #queue = new Map<string, QueueEntry>()
  readonly #congested = new Set<number>()
  #run?: JobRun
  #needsPlan = false
  #revision = 0

  constructor(world: World) {
    this.#context = {
      world,
      volunteers: new Map(),
      leases: new Leases(),
      nextRevision: () => ++this.#revision,
    }
  }

  get oldestAttempt(): number {
    return this.#context.leases.oldestAttempt
  }

  /** Of the volunteers that are available. */
  get capacities(): Capacity[] {
    return [...this.#context.volunteers.values()].map((volunteer) => volunteer.capacity)
  }

  get runningJob(): QueuedJob | undefined {
    return this.#run?.job
  }

  waitOf(job: string): Wait | undefined {
    return this.#run?.job.id === job ? undefined : (this.#queue.get(job)?.wait ?? IN_QUEUE)
  }

  /** The cells that a member has loaded, or nothing if it has no part in the running job. */
  cellsOf(member: number): number[] | undefined {
    return this.#run?.cellsOf(member)
  }

  /** A job that is here already keeps its place in the queue, and loses its attempts. */
  addJob(job: QueuedJob): void {
    if (this.#run?.job.id === job.id) this.#endRun()
    this.#queue.set(job.id, { job, troubles: new Map() })
    this.#needsPlan = true
  }

  removeJob(job: string): void {
    this.#queue.delete(job)
    if (this.#run?.job.id === job) this.#endRun()
    this.#needsPlan = true
  }

  join(volunteer: Volunteer): void {
    const { member } = volunteer.contact
    this.#context.volunteers.set(member, volunteer)
    this.#context.world.send(member, { type: 'throttle', throttled: this.#congested.size > 0 })
    this.#needsPlan = true
  }

  /** It has paused or disconnected. Leaving is not failing: no task has a limit on its attempts. */
  leave(member: number): void {
    this.setCongested(member, false)
    this.#context.volunteers.delete(member)
    this.#run?.dismiss(member)
    this.#needsPlan = true
  }

  /** @returns whether that is what the member should be holding now */
  confirmHolding(member: number, revision: number): boolean {
    return this.#run?.confirm(member, revision) ?? false
  }

  reportTrouble(member: number, job: string, reason: string): void {
    this.#queue.get(job)?.troubles.set(member, reason)
    this.#needsPlan = true
  }

  /** While anyone's outbox is filling up, nobody starts new paths. */
  setCongested(member: number, congested: boolean): void {
    const { volunteers, world } = this.#context
    const wasThrottled = this.#congested.size > 0
    if (congested && volunteers.has(member)) this.#congested.add(member)
    else this.#congested.delete(member)
    const throttled = this.#congested.size > 0
    if (throttled === wasThrottled) return
    for (const each of volunteers.keys()) world.send(each, { type: 'throttle', throttled })
  }

  renew(member: number, attempts: number[]): void {
    for (const lease of this.leasesOf(member, attempts)) {
      lease.expiresAtMs = this.#context.world.nowMs() + LEASE_MS
    }
  }

  markStarted(member: number, attempts: number[]): void {
    for (const lease of this.leasesOf(member, attempts)) lease.started = true
  }

  /** Anyone that an attempt has passed through may know that it has lost something. */
  abandon(attempts: number[]): void {
    this.#run?.drop(this.#context.leases.find(attempts))
  }

  /** Those of these attempts that are alive and this member's. A result for any other counts for nothing. */
  leasesOf(member: number, attempts: number[]): Lease[] {
    return this.#context.leases.find(attempts).filter((lease) => lease.owner === member)
  }

  /** Call it once the result is committed. */
  complete(lease: Lease): void {
    this.#context.leases.end(lease)
  }

  advance(): void {
    if (this.#needsPlan) this.#plan()
    this.#run?.advance()
  }

  /** The running job goes on while the fleet can hold it. Otherwise it is the turn of the first that fits. */
  #plan(): void {
    this.#needsPlan = false
    for (const entry of this.#queue.values()) entry.wait = undefined
    const running = this.#run && this.#queue.get(this.#run.job.id)
    if (running && this.#tryToRun(running)) return
    this.#endRun()
    for (const entry of this.#queue.values()) if (entry !== running && this.#tryToRun(entry)) return
  }

  #tryToRun(entry: QueueEntry): boolean {
    const fleet: Capacities = new Map()
    for (const [member, { capacity }] of this.#context.volunteers) {
      if (!entry.troubles.has(member)) fleet.set(member, capacity)
    }
    const placement = placeCells(entry.job.manifest, fleet, this.#run?.placement ?? new Map())
    if (!placement) {
      entry.wait = this.#explain(entry, fleet)
      return false
    }
    this.#run ??= new JobRun(entry.job, this.#context)
    this.#run.place(placement, fleet)
    return true
  }

  #explain({ job, troubles }: QueueEntry, fleet: Capacities): Wait {
    const trouble = [...troubles].find(([member]) => this.#context.volunteers.has(member))?.[1]
    if (trouble !== undefined) {
      return { cause: 'trouble', reason: `A volunteer could not render it: ${trouble}` }
    }
    if (fleet.size === 0) return { cause: 'volunteers', reason: 'No volunteer is available.' }
    const neededBytes = grantNeededBytes(job.manifest, fleet)
    const grants = [...fleet.values()].map((capacity) => capacity.memoryBytes)
    const [needed, least, missing] = [
      neededBytes,
      Math.min(...grants),
      grants.reduce((sum, grant) => sum + Math.max(neededBytes - grant, 0), 0),
    ].map(formatBytes)
    const where =
      fleet.size === 1
        ? `its one volunteer, which grants`
        : `each of ${fleet.size} volunteers, and one grants only`
    const remedy = 'Grant more --memory, run fewer --threads, or share it among more volunteers.'
    return {
      cause: 'memory',
      reason: `The scene needs ${needed} of memory on ${where} ${least}: ${missing} more in all. ${remedy}`,
    }
  }

  #endRun(): void {
    this.#run?.end()
    this.#run = undefined
  }
}
