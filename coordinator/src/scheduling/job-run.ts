import { asError, type MessageOf, unpackTile } from '@idlelight/protocol/mesh'
import { AuditDesk } from '../audit/audit-desk.ts'
import type { Auditor } from '../audit/auditor.ts'
import type { Reputations } from '../audit/reputations.ts'
import { Crew } from './crew.ts'
import { Dealer } from './dealer.ts'
import type { Lease, Leases } from './leases.ts'
import { partsOf } from './parts.ts'
import type { Sizing } from './task-sizing.ts'
import type { Seat } from './team.ts'
import type { Volunteer } from './volunteer.ts'
import type { Commit, QueuedJob, World } from './world.ts'

const BALANCE_PERIOD_MS = 6000
/** A frame that is about to end would not earn a download back. */
const LEAST_SECONDS_TO_BALANCE = 10
/** A turn lasts at least so many times the load that began it, or jobs could take turns at loading. */
const TURN_PER_LOAD = 2

export interface RunContext {
  world: World
  leases: Leases
  reputations: Reputations
  sizing: Sizing
  nextRevision: () => number
}

/** One job while volunteers work on it: its cells go out, then its tasks, and its results come back. */
export class JobRun {
  readonly job: QueuedJob
  /** All who have been given to it. Some may be sitting an audit out. */
  readonly volunteers = new Set<Volunteer>()
  readonly #context: RunContext
  readonly #auditor: Auditor
  readonly #crew: Crew
  readonly #dealer: Dealer
  readonly #desk: AuditDesk
  /** Results that could not be stored, and why. Their owners send them again. */
  readonly #unstored = new Map<Lease, string>()
  /** Cells that members still have in memory. Each is offered to the first plan only. */
  readonly #inherited: Map<number, number[]>
  readonly #placedAtMs: number
  #balancedAtMs?: number
  #chargedFromMs = Infinity

  constructor(
    job: QueuedJob,
    auditor: Auditor,
    context: RunContext,
    inherited = new Map<number, number[]>(),
  ) {
    this.#inherited = inherited
    this.job = job
    this.#context = context
    this.#auditor = auditor
    this.#crew = new Crew({ ...context, job, run: context.nextRevision() })
    this.#dealer = new Dealer({ ...context, job, auditor, crew: this.#crew })
    this.#desk = new AuditDesk({
      ...context,
      job,
      auditor,
      crew: this.#crew,
      dealer: this.#dealer,
      volunteers: this.volunteers,
    })
    this.#placedAtMs = context.world.nowMs()
  }

  /** Whether its volunteers' time counts toward its submitter's share. */
  get isCharged(): boolean {
    return this.#context.world.nowMs() >= this.#chargedFromMs
  }

  /** How many results it has had. Nothing while none is due, or while one team's stall would not stop it. */
  get results(): number | undefined {
    const isCut = this.job.manifest.cells.length > 1 && this.#crew.teams.size === 1
    return isCut && this.#dealer.pieces.size > 0 && this.storageError === undefined
      ? this.#dealer.results
      : undefined
  }

  get storageError(): string | undefined {
    for (const [lease, error] of this.#unstored) {
      if (lease.piece.leases.has(lease)) return error
      this.#unstored.delete(lease)
    }
    return undefined
  }

  /** Whether every sample is committed, and has passed its audits. */
  get finished(): boolean {
    return this.job.tasks.pendingPaths === 0 && this.#dealer.pieces.size === 0 && this.#auditor.satisfied
  }

  get seats(): Seat[] {
    return [...this.#crew.seats.values()]
  }

  seatOf(member: number): Seat | undefined {
    return this.#crew.seats.get(member)
  }

  admit(volunteer: Volunteer): void {
    this.volunteers.add(volunteer)
    this.#desk.noteCrewChange()
  }

  dismiss(volunteer: Volunteer): void {
    this.volunteers.delete(volunteer)
    this.#desk.noteCrewChange()
    const seat = this.seatOf(volunteer.member)
    if (seat) this.#unseat(seat)
  }

  end(): void {
    for (const volunteer of this.volunteers) this.dismiss(volunteer)
    this.#context.world.records.noteStop(this.job.id)
  }

  confirm(seat: Seat, { revision, peakBytes }: MessageOf<'holding'>): void {
    if (!this.#crew.confirm(seat, revision)) return
    for (const cell of seat.ready) seat.volunteer.cached.add(this.job.manifest.cells[cell].geometry.hash)
    this.#context.world.records.noteHolding(this.job.id, seat.volunteer, peakBytes)
  }

  markStarted(seat: Seat, attempts: number[]): void {
    for (const lease of this.#ownedAmong(seat, attempts)) lease.started = true
    this.#dealer.wake(seat)
  }

  /** Anyone that an attempt may have passed through may know that it has lost something. */
  abandon(attempts: number[]): void {
    this.#dealer.drop(
      this.#context.leases.find(attempts).filter((lease) => this.#dealer.pieces.has(lease.piece)),
    )
  }

  /** A result for any attempt but a live one of this owner's counts for nothing. */
  receive(owner: Seat, { attempt, tile: packed, shares }: MessageOf<'result'>): void {
    const { world, reputations } = this.#context
    const [lease] = this.#ownedAmong(owner, [attempt])
    if (!lease) return
    const { task, audit } = lease.piece
    const parts = partsOf(lease, shares, (member) => {
      const seat = this.seatOf(member)
      return this.job.manifest.cells.length > 1 && seat?.team === owner.team ? seat : undefined
    })
    if (!parts || parts.some(({ key }) => reputations.quarantineOf(key))) return this.#dealer.drop([lease])
    const commit: Commit = { task, tile: unpackTile(packed, task), parts }
    if (audit) {
      world.records.noteAudit(this.job.id, task, commit.parts)
      this.#dealer.complete(lease)
      return this.#auditor.compare(audit, commit.tile, commit.parts)
    }
    if (this.job.tasks.wants?.(task) === false) return this.#dealer.drop([lease])
    commit.exhibit = this.#auditor.draw(commit)
    try {
      world.records.commit(this.job.id, commit)
    } catch (error) {
      if (this.#unstored.size === 0) world.warn(`Cannot write to the database: ${asError(error).message}`)
      this.#unstored.set(lease, asError(error).message)
      return
    }
    this.#dealer.complete(lease)
    this.job.tasks.noteCommit?.(task)
    reputations.noteSuccess(owner.volunteer.key)
    this.#auditor.sample(commit)
  }

  /** Does what time alone calls for. It looks at every volunteer, so a few times a second is enough. */
  tick(): void {
    const nowMs = this.#context.world.nowMs()
    this.#dealer.measureFleet()
    // A team's grace for slow loaders ends by time.
    for (const seat of this.#crew.seats.values()) if (seat.leases.size === 0) this.#dealer.wake(seat)
    if (this.storageError !== undefined) return
    this.#dropStuck()
    this.#dealer.race((seat, audit) => this.#desk.mayTake(seat, audit))
    this.#dealer.send()
    if (this.#balancedAtMs === undefined || nowMs < this.#balancedAtMs + BALANCE_PERIOD_MS) return
    if (this.job.manifest.cells.length > 1 && this.#dealer.secondsLeft > LEAST_SECONDS_TO_BALANCE) {
      this.#crew.balance(nowMs - this.#balancedAtMs)
    }
    this.#balancedAtMs = nowMs
  }

  /** @returns false if its volunteers can no longer hold the scene */
  advance(): boolean {
    if (this.#dealer.isRendered) this.#auditor.close(this.#desk)
    const seated = this.#desk.chooseSeated()
    if (seated) this.#seat(seated)
    if (this.volunteers.size === 0 || !this.#crew.arrange()) return false
    for (const team of this.#crew.publish()) for (const seat of team.seats) this.#dealer.wake(seat)
    this.#desk.deal()
    if (this.storageError === undefined && !this.#desk.hasBench) this.#dealer.dealTasks()
    if (this.#balancedAtMs === undefined && this.#dealer.pieces.size > 0) this.#begin()
    this.#dealer.send()
    return true
  }

  #begin(): void {
    const { world } = this.#context
    this.#balancedAtMs = world.nowMs()
    const deliveryMs = world.nowMs() - this.#placedAtMs
    this.#chargedFromMs = world.nowMs() + TURN_PER_LOAD * deliveryMs
    world.records.noteBegin(this.job.id, deliveryMs)
  }

  #seat(volunteers: Set<Volunteer>): void {
    for (const seat of this.#crew.seats.values()) if (!volunteers.has(seat.volunteer)) this.#unseat(seat)
    for (const volunteer of volunteers)
      if (!this.seatOf(volunteer.member)) this.#crew.add(volunteer, this.#inherited.get(volunteer.member))
    this.#inherited.clear()
  }

  /** Takes back its cells and tasks. Its peers give up whatever else it had touched. */
  #unseat(seat: Seat): void {
    this.#dealer.drop([...seat.leases])
    this.#crew.remove(seat)
  }

  #dropStuck(): void {
    const stuck = this.#dealer.dropStuck()
    // With several cells, the fault may be any holder's.
    if (this.job.manifest.cells.length > 1) return
    for (const key of new Set(stuck.map((lease) => lease.owner.volunteer.key))) {
      this.#context.reputations.noteFailure(key, 'It does not finish its tasks.')
    }
  }

  #ownedAmong(seat: Seat, attempts: number[]): Lease[] {
    return this.#context.leases.find(attempts).filter((lease) => lease.owner === seat)
  }
}
