import { pathCount } from '@idlelight/protocol'
import type { Crew } from '../scheduling/crew.ts'
import type { Dealer } from '../scheduling/dealer.ts'
import { canHold } from '../scheduling/placement.ts'
import type { Seat } from '../scheduling/team.ts'
import type { Volunteer } from '../scheduling/volunteer.ts'
import type { QueuedJob, World } from '../scheduling/world.ts'
import type { Audit, Auditor } from './auditor.ts'
import type { Panels } from './inquiry.ts'

const NOBODY: ReadonlySet<string> = new Set()
/** Of so many drawn at random, the one that will be free first gets the audit. */
const CHOICES = 3

export interface DeskContext {
  job: QueuedJob
  world: World
  auditor: Auditor
  crew: Crew
  dealer: Dealer
  volunteers: ReadonlySet<Volunteer>
}

/** Finds volunteers for a job's audits. Where an audit must do without some, they sit out on the bench. */
export class AuditDesk implements Panels {
  readonly #context: DeskContext
  #bench = NOBODY
  #crewChanged = false
  /** The crew's seats, as an array to draw from. */
  #seats?: Seat[]
  #keys?: string[]

  constructor(context: DeskContext) {
    this.#context = context
  }

  get keys(): string[] {
    return (this.#keys ??= [...this.#context.volunteers].map((volunteer) => volunteer.key))
  }

  get hasBench(): boolean {
    return this.#bench.size > 0
  }

  noteCrewChange(): void {
    this.#crewChanged = true
    this.#seats = this.#keys = undefined
  }

  canSpare(keys: ReadonlySet<string>): boolean {
    if (this.canAvoid(keys)) return true
    return canHold(
      this.#context.job.manifest,
      this.#without(keys).map((volunteer) => volunteer.capacity),
    )
  }

  canAvoid(keys: ReadonlySet<string>): boolean {
    // What a bench makes possible ends with it.
    if (this.#context.job.manifest.cells.length > 1 && (this.hasBench || this.#context.crew.teams.size < 2))
      return false
    return this.#seated.some((seat) => this.#avoids(seat, keys))
  }

  mayTake(seat: Seat, { exhibit, absentees, owner }: Audit): boolean {
    if (owner !== undefined) return seat.volunteer.key === owner
    return absentees ? this.#avoids(seat, absentees) : seat.volunteer.key !== exhibit.original.keys[0]
  }

  /** @returns who should have a seat, if that may have changed */
  chooseSeated(): Set<Volunteer> | undefined {
    this.#context.auditor.inquire(this)
    const bench = this.#nextBench()
    if (bench === this.#bench && !this.#crewChanged) return undefined
    this.#bench = bench
    this.#crewChanged = false
    this.#seats = undefined
    return new Set(this.#without(bench))
  }

  deal(): void {
    const { auditor, dealer } = this.#context
    for (const audit of auditor.pending) {
      if (this.hasBench && audit.absentees !== this.#bench) continue
      const seat = this.#choose(audit)
      if (seat) {
        auditor.take(audit)
        dealer.dealAudit(seat, audit)
      } else if (!audit.absentees && !this.#seated.some((it) => this.mayTake(it, audit))) {
        auditor.giveUp(audit)
      }
    }
  }

  get #seated(): Seat[] {
    return (this.#seats ??= [...this.#context.crew.seats.values()])
  }

  #without(keys: ReadonlySet<string>): Volunteer[] {
    return [...this.#context.volunteers].filter((volunteer) => !keys.has(volunteer.key))
  }

  #avoids(seat: Seat, keys: ReadonlySet<string>): boolean {
    const hands = this.#context.job.manifest.cells.length === 1 ? [seat] : [...seat.team.seats]
    return hands.every(({ volunteer }) => !keys.has(volunteer.key))
  }

  /** A bench stays until its audits are back, and then the first audit that needs one has its turn. */
  #nextBench(): ReadonlySet<string> {
    const { auditor, dealer } = this.#context
    if (this.hasBench) {
      const audits = [...auditor.pending, ...[...dealer.pieces].map((piece) => piece.audit)]
      const isNeeded = audits.some((audit) => audit?.absentees === this.#bench)
      if (isNeeded && (!this.#crewChanged || this.canSpare(this.#bench))) return this.#bench
    }
    for (const audit of auditor.pending) {
      const { absentees } = audit
      if (!absentees || this.canAvoid(absentees)) continue
      if (this.canSpare(absentees)) return absentees
      auditor.giveUp(audit)
    }
    return NOBODY
  }

  /** Best is an owner whose rays will meet nobody who had a hand in the original. */
  #choose(audit: Audit): Seat | undefined {
    const { dealer, world } = this.#context
    const seats = this.#seated
    const involved = new Set(audit.exhibit.original.keys)
    const choices: Seat[] = []
    for (const isWanted of [(seat: Seat) => this.#avoids(seat, involved), () => true]) {
      const start = Math.floor(world.random() * seats.length)
      for (let step = 0; step < seats.length && choices.length < CHOICES; step++) {
        const seat = seats[(start + step) % seats.length]
        if (dealer.isReady(seat) && this.mayTake(seat, audit) && isWanted(seat)) choices.push(seat)
      }
      // An inquiry needs every owner to have its turn.
      if (choices.length > 0)
        return audit.inquiry ? choices[0] : choices.sort((a, b) => busySeconds(a) - busySeconds(b))[0]
    }
    return undefined
  }
}

function busySeconds({ leases, pace }: Seat): number {
  const paths = [...leases].reduce((sum, lease) => sum + pathCount(lease.piece.task), 1)
  return paths / (pace.pathsPerSecond ?? 1)
}
