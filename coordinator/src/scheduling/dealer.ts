import { pathCount, type Task } from '@idlelight/protocol'
import type { Audit, Auditor } from '../audit/auditor.ts'
import type { Crew } from './crew.ts'
import type { Lease, Leases, Piece } from './leases.ts'
import { races } from './racing.ts'
import { mostLeases, type Sizing, wantsTask } from './task-sizing.ts'
import type { Seat } from './team.ts'
import type { QueuedJob, World } from './world.ts'

/** Tasks take seconds. After one that takes this long it is doubled, so that any task is finished at last. */
const LEAST_PATIENCE_MS = 60_000

export interface DealerContext {
  job: QueuedJob
  world: World
  leases: Leases
  sizing: Sizing
  crew: Crew
  auditor: Auditor
}

/** Leases one job's tasks and audits to its crew, and takes them back. */
export class Dealer {
  /** Those that have a lease, oldest first. */
  readonly pieces = new Set<Piece>()
  results = 0
  readonly #context: DealerContext
  /** Those that may want a task. Nobody else is looked at, so dealing costs no more in a large fleet. */
  readonly #hungry = new Set<Seat>()
  readonly #hands = new Map<Seat, { attempt: number; task: Task }[]>()
  #fleetPathsPerSecond = 0
  #patienceMs = LEAST_PATIENCE_MS

  constructor(context: DealerContext) {
    this.#context = context
  }

  /** How long the crew needs for the tasks that nobody has yet. */
  get secondsLeft(): number {
    return this.#context.job.tasks.pendingPaths / (this.#fleetPathsPerSecond || 1)
  }

  /** Whether every task is committed. Audits may still be out. */
  get isRendered(): boolean {
    for (const piece of this.pieces) if (!piece.audit) return false
    return this.#context.job.tasks.pendingPaths === 0
  }

  wake(seat: Seat): void {
    this.#hungry.add(seat)
  }

  measureFleet(): void {
    this.#fleetPathsPerSecond = 0
    for (const { pace } of this.#context.crew.seats.values())
      this.#fleetPathsPerSecond += pace.pathsPerSecond ?? 0
  }

  /** Round like cards, so that a small frame is shared too. */
  dealTasks(): void {
    const { job, sizing } = this.#context
    // Whoever is added again comes round again, after the others.
    for (const seat of this.#hungry) {
      if (job.tasks.pendingPaths === 0) return
      this.#hungry.delete(seat)
      if (!this.isReady(seat) || !wantsTask(seat, this.secondsLeft, job.manifest.cells.length > 1)) continue
      this.#grant(seat, {
        task: job.tasks.take(sizing.taskPaths(seat.pace, this.secondsLeft))!,
        leases: new Set(),
      })
      this.#hungry.add(seat)
    }
  }

  dealAudit(seat: Seat, audit: Audit): void {
    this.#grant(seat, { task: audit.exhibit.task, audit, leases: new Set() })
  }

  race(mayAudit: (seat: Seat, audit: Audit) => boolean): void {
    const { job, world, crew, sizing } = this.#context
    if (job.tasks.pendingPaths > 0 || !sizing.racesStragglers) return
    const mayTake = (seat: Seat, { audit }: Piece): boolean =>
      this.isReady(seat) && (!audit || mayAudit(seat, audit))
    for (const [seat, piece] of races([...crew.seats.values()], world.nowMs(), mayTake))
      if (this.isReady(seat)) this.#grant(seat, piece)
  }

  /** Sends what has been dealt, in one message to each owner. */
  send(): void {
    for (const [seat, leases] of this.#hands)
      this.#context.world.send(seat.volunteer.member, { type: 'lease', leases })
    this.#hands.clear()
  }

  isReady(seat: Seat): boolean {
    const { volunteer, ready, leases, team } = seat
    if (volunteer.draining || this.#context.crew.seats.get(volunteer.member) !== seat) return false
    if (leases.size > 0 && !team.hasRoomForTiles) return false
    return ready.length > 0 && leases.size < mostLeases(volunteer.capacity.threads) && team.working
  }

  /** Its result has been taken, so any that raced it have lost. */
  complete(lease: Lease): void {
    const { owner, piece } = lease
    const nowMs = this.#context.world.nowMs()
    owner.pace.noteResult(pathCount(piece.task), nowMs)
    this.#patienceMs = Math.max(LEAST_PATIENCE_MS, 0.95 * this.#patienceMs, 2 * (nowMs - lease.grantedAtMs))
    this.#context.leases.end(lease)
    this.pieces.delete(piece)
    this.results++
    this.wake(owner)
    this.#revoke([...piece.leases])
  }

  /** A piece that has no attempt left goes back whole, to be leased again under a new number. */
  drop(leases: Lease[]): void {
    const { job, world, auditor } = this.#context
    this.#revoke(leases)
    const orphans = [...new Set(leases.map((lease) => lease.piece))].filter(
      (piece) => piece.leases.size === 0,
    )
    for (const piece of orphans) {
      this.pieces.delete(piece)
      if (piece.audit) auditor.putBack(piece.audit)
      else job.tasks.putBack(piece.task)
    }
    const taskCount = orphans.filter((piece) => !piece.audit).length
    if (taskCount > 0) world.records.noteDrops(job.id, taskCount)
  }

  /** @returns the leases that had taken too long */
  dropStuck(): Lease[] {
    const nowMs = this.#context.world.nowMs()
    const stuck: Lease[] = []
    for (const { leases } of this.pieces) {
      for (const lease of leases) if (nowMs - lease.grantedAtMs > lease.patienceMs) stuck.push(lease)
    }
    for (const { patienceMs } of stuck) this.#patienceMs = Math.max(this.#patienceMs, 2 * patienceMs)
    this.drop(stuck)
    return stuck
  }

  #grant(seat: Seat, piece: Piece): void {
    const { attempt } = this.#context.leases.grant(seat, piece, this.#context.world.nowMs(), this.#patienceMs)
    this.pieces.add(piece)
    const hand = this.#hands.get(seat) ?? []
    hand.push({ attempt, task: piece.task })
    this.#hands.set(seat, hand)
  }

  /** Any member of the owner's team may have rays of an attempt, unless the owner has the whole scene. */
  #revoke(leases: Lease[]): void {
    const { job, world } = this.#context
    for (const lease of leases) this.#context.leases.end(lease)
    for (const [owner, owned] of Map.groupBy(leases, (lease) => lease.owner)) {
      this.wake(owner)
      const attempts = owned.map((lease) => lease.attempt)
      for (const { volunteer } of job.manifest.cells.length > 1 ? owner.team.seats : [owner]) {
        world.send(volunteer.member, { type: 'drop', attempts })
      }
    }
  }
}
