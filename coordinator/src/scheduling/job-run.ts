import type { Manifest, Task } from '@idlelight/protocol'
import type { Capacity, Contact, CoordinatorMessage } from '@idlelight/protocol/mesh'
import { Holdings } from './holdings.ts'
import type { Lease, Leases } from './leases.ts'
import type { Capacities, Placement } from './placement.ts'
import type { TaskQueue } from './task-queue.ts'
import { roomForLeases, taskPaths } from './task-sizing.ts'

/** How long the first tasks wait for volunteers that are still loading, once the others cover the scene. */
const START_GRACE_MS = 1000

export interface Volunteer {
  contact: Contact
  capacity: Capacity
}

export interface QueuedJob {
  id: string
  name: string
  manifest: Manifest
  view: Uint8Array
  tasks: TaskQueue
}

/** The scheduler's whole view of the world, so that it can run on virtual time and virtual volunteers. */
export interface World {
  /** Monotonic. */
  nowMs(): number
  send(member: number, message: CoordinatorMessage): void
  /** The first task is about to be leased, `deliveryMs` after the cells were first placed. */
  onBegin(job: string, deliveryMs: number): void
  onDrop(job: string, attemptCount: number): void
}

export interface RunContext {
  world: World
  /** Those that are available. */
  volunteers: Map<number, Volunteer>
  leases: Leases
  nextRevision: () => number
}

/** One job while the fleet works on it: its cells go out, then its tasks. */
export class JobRun {
  readonly job: QueuedJob
  placement: Placement = new Map()
  readonly #context: RunContext
  readonly #holdings: Holdings
  readonly #placedAtMs: number
  #fleet: Capacities = new Map()
  #holdingsChanged = false
  /** Set while every cell has a holder. */
  #coveredAtMs?: number
  #begun = false

  constructor(job: QueuedJob, context: RunContext) {
    this.job = job
    this.#context = context
    this.#holdings = new Holdings(job.manifest, context.nextRevision)
    this.#placedAtMs = context.world.nowMs()
  }

  cellsOf(member: number): number[] | undefined {
    return this.#holdings.members.get(member)?.ready
  }

  place(placement: Placement, fleet: Capacities): void {
    for (const member of this.#holdings.members.keys()) if (!placement.has(member)) this.dismiss(member)
    this.placement = placement
    this.#fleet = fleet
    this.#holdingsChanged = true
  }

  confirm(member: number, revision: number): boolean {
    this.#holdingsChanged = true
    return this.#holdings.confirm(member, revision)
  }

  /** Takes back a member's cells and tasks. Its peers give up whatever else it had touched. */
  dismiss(member: number): void {
    if (!this.#holdings.members.delete(member)) return
    this.drop(this.#context.leases.ownedBy(member))
    this.#context.world.send(member, { type: 'unassign' })
    this.#holdingsChanged = true
  }

  /** Their tasks go back whole, to be leased again under new numbers. */
  drop(leases: Lease[]): void {
    if (leases.length === 0) return
    for (const lease of leases) {
      this.#context.leases.end(lease)
      this.job.tasks.putBack(lease.task)
    }
    const attempts = leases.map((lease) => lease.attempt)
    for (const member of this.#holdings.members.keys()) {
      this.#context.world.send(member, { type: 'drop', attempts })
    }
    this.#context.world.onDrop(this.job.id, leases.length)
  }

  end(): void {
    this.drop(this.#context.leases.all)
    this.place(new Map(), new Map())
  }

  advance(): void {
    const nowMs = this.#context.world.nowMs()
    this.drop(this.#context.leases.all.filter((lease) => lease.expiresAtMs <= nowMs))
    if (this.#holdingsChanged) this.#publishHoldings(nowMs)
    if (this.#coveredAtMs === undefined) return
    if (!this.#begun) {
      if (!this.#holdings.settled && nowMs < this.#coveredAtMs + START_GRACE_MS) return
      this.#begun = true
      this.#context.world.onBegin(this.job.id, nowMs - this.#placedAtMs)
    }
    this.#lease(nowMs)
  }

  /** Routes go first: a volunteer must know where a cell has gone before it lets go of it. */
  #publishHoldings(nowMs: number): void {
    const { world, volunteers } = this.#context
    this.#holdingsChanged = false
    const reassigned = this.#holdings.approach(this.placement, this.#fleet)
    const { holders } = this.#holdings
    const roster = [...volunteers.values()].map((volunteer) => volunteer.contact)
    for (const member of volunteers.keys()) world.send(member, { type: 'routes', roster, holders })
    for (const member of reassigned) world.send(member, this.#assignment(member))
    this.#coveredAtMs = holders.every((members) => members.length > 0)
      ? (this.#coveredAtMs ?? nowMs)
      : undefined
  }

  #assignment(member: number): CoordinatorMessage {
    const { id, name, view, manifest } = this.job
    const { assigned, revision } = this.#holdings.members.get(member)!
    const cells = assigned.map((index) => ({ index, ...manifest.cells[index] }))
    return { type: 'assign', revision, job: { id, name, view, common: manifest.common }, cells }
  }

  /** Deals tasks round like cards, so that a small frame is shared too. */
  #lease(nowMs: number): void {
    const { world, leases } = this.#context
    const hands = [...this.#fleet]
      .filter(([member]) => this.cellsOf(member)?.length)
      .map(([member, { threads }]) => {
        const dealt: { attempt: number; task: Task }[] = []
        return { member, threads, room: roomForLeases(leases.ownedBy(member), threads), dealt }
      })
    const fleetThreads = hands.reduce((sum, hand) => sum + hand.threads, 0)
    for (let round = 0; hands.some((hand) => hand.room > round); round++) {
      for (const { member, room, dealt } of hands) {
        const task = room > round && this.job.tasks.take(taskPaths(this.job.tasks.pendingPaths, fleetThreads))
        if (task) dealt.push({ attempt: leases.grant(member, task, nowMs).attempt, task })
      }
    }
    for (const { member, dealt } of hands) {
      if (dealt.length > 0) world.send(member, { type: 'lease', leases: dealt })
    }
  }
}
