import { asError, type Capacity, type MessageOf, type Share, unpackTile } from '@idlelight/protocol/mesh'
import type { NodeSummary } from './http/schemas.ts'
import { Fleet, type FleetOptions, type Visit, type WorkMessage } from './mesh/fleet.ts'
import { Traffic } from './mesh/traffic.ts'
import { Scheduler, type Wait } from './scheduling/scheduler.ts'
import { TaskQueue } from './scheduling/task-queue.ts'
import type { Contribution, JobStore, Tally } from './storage/job-store.ts'

const PING_INTERVAL_MS = 2000
const TICK_INTERVAL_MS = 250

export interface DispatcherOptions {
  store: JobStore
  version: string
  admit: FleetOptions['admit']
  /** No job starts until this many volunteers have been there at once. */
  quorum: number
  warn: (text: string) => void
}

/** Connects the scheduler to the real world: the fleet's messages, the clock and the database. */
export class Dispatcher {
  readonly fleet: Fleet
  readonly traffic = new Traffic()
  readonly #quorate = Promise.withResolvers<void>()
  readonly #store: JobStore
  readonly #warn: (text: string) => void
  readonly #scheduler: Scheduler
  readonly #timers: NodeJS.Timeout[]
  /** For each job that has begun, how far its time and the traffic have been counted. */
  readonly #counted = new Map<string, { atMs: number; wireBytes: number }>()
  #quorum: number
  #advancing?: NodeJS.Immediate
  #closed = false

  constructor({ store, quorum, ...options }: DispatcherOptions) {
    const nowMs = (): number => performance.now()
    this.#store = store
    this.#quorum = quorum
    if (quorum === 0) this.#quorate.resolve()
    this.#warn = options.warn
    this.fleet = new Fleet({
      ...options,
      nowMs,
      onAvailability: (visit) => this.#setAvailability(visit),
      onMessage: (visit, message) => this.#receive(visit, message),
    })
    this.#scheduler = new Scheduler({
      nowMs,
      send: (member, message) => this.fleet.send(member, message),
      onBegin: (job, deliveryMs) => this.#begin(job, deliveryMs),
      onDrop: (job, reassigned) => this.#record(() => store.count(job, { reassigned })),
    })
    this.#timers = [
      setInterval(() => this.fleet.ping(this.#scheduler.oldestAttempt), PING_INTERVAL_MS),
      setInterval(() => this.#advanceSoon(), TICK_INTERVAL_MS),
    ]
  }

  get nodes(): NodeSummary[] {
    return this.fleet.list((member) => this.#scheduler.cellsOf(member))
  }

  get capacities(): Capacity[] {
    return this.#scheduler.capacities
  }

  /** Resolves once jobs may start, or never will. */
  get quorate(): Promise<void> {
    return this.#quorate.promise
  }

  waitOf(job: string): Wait | undefined {
    return this.#scheduler.waitOf(job)
  }

  /** Queues all of a prepared job that has not been committed. */
  enqueue(id: string): void {
    const { manifest, frame } = this.#store.prepared(id)
    const tasks = new TaskQueue(frame, this.#store.tiles.committedTasks(id))
    this.#scheduler.addJob({ id, name: this.#store.get(id)!.name, manifest, view: frame.view, tasks })
    this.#advanceSoon()
  }

  /** The priority of a job that is queued has changed. */
  reprioritise(id: string): void {
    this.enqueue(id)
  }

  withdraw(job: string): void {
    this.#scheduler.removeJob(job)
    this.#counted.delete(job)
    this.#advanceSoon()
  }

  close(): void {
    this.#closed = true
    this.#quorate.resolve()
    clearImmediate(this.#advancing)
    for (const timer of this.#timers) clearInterval(timer)
  }

  /** Once for all the events of a turn. */
  #advanceSoon(): void {
    if (this.#closed || this.#quorum > 0) return
    this.#advancing ??= setImmediate(() => {
      this.#advancing = undefined
      this.#scheduler.advance()
    })
  }

  #setAvailability({ member, peerId, host, offer, available }: Visit): void {
    if (this.#closed || !offer) return
    if (available) {
      this.#scheduler.join({
        contact: { member, peerId, host, ports: offer.ports },
        capacity: offer.capacity,
      })
    } else this.#scheduler.leave(member)
    if (this.#quorum > 0 && this.capacities.length >= this.#quorum) {
      this.#quorum = 0
      this.#quorate.resolve()
    }
    this.#advanceSoon()
  }

  #receive({ member }: Visit, message: WorkMessage): void {
    if (this.#closed) return
    this.#advanceSoon()
    switch (message.type) {
      case 'heartbeat':
        return this.#scheduler.renew(member, message.attempts)
      case 'holding':
        return this.#confirmHolding(member, message)
      case 'trouble':
        return this.#scheduler.reportTrouble(member, message.job, message.reason)
      case 'started':
        return this.#scheduler.markStarted(member, message.attempts)
      case 'abandon':
        return this.#scheduler.abandon(message.attempts)
      case 'congestion':
        return this.#scheduler.setCongested(member, message.congested)
      case 'result':
        return this.#commit(member, message)
    }
  }

  #confirmHolding(member: number, { revision, peakBytes }: MessageOf<'holding'>): void {
    const job = this.#scheduler.runningJob
    if (!job || !this.#scheduler.confirmHolding(member, revision)) return
    for (const it of this.#contributions([{ member, rays: 0, peakBytes }])) {
      this.#record(() => this.#store.credit(job.id, it))
    }
  }

  #begin(job: string, deliveryMs: number): void {
    const atMs = this.#counted.get(job)?.atMs
    if (atMs === undefined) this.#record(() => this.#store.count(job, { prepareMs: deliveryMs }))
    this.#counted.set(job, { atMs: atMs ?? performance.now(), wireBytes: this.traffic.bytes })
  }

  #commit(member: number, { attempt, tile, shares }: MessageOf<'result'>): void {
    const [lease] = this.#scheduler.leasesOf(member, [attempt])
    const job = this.#scheduler.runningJob?.id
    if (!lease || job === undefined) return
    const sums = unpackTile(tile, lease.task)
    // If this fails, the lease runs out and the task is rendered again.
    this.#record(() => {
      this.#store.commit(job, lease.task, sums, this.#tally(job, shares), this.#contributions(shares))
      this.#scheduler.complete(lease)
      if (this.#store.get(job)?.stage === 'done') this.withdraw(job)
    })
  }

  #tally(job: string, shares: Share[]): Tally {
    const before = this.#counted.get(job)!
    // A download that is under way may be counted out a little before it is counted in.
    const now = { atMs: performance.now(), wireBytes: Math.max(this.traffic.bytes, before.wireBytes) }
    this.#counted.set(job, now)
    const total = (field: keyof Share): number => shares.reduce((sum, share) => sum + share[field], 0)
    return {
      droppedSamples: total('droppedSamples'),
      forwards: total('forwards'),
      packetBytes: total('packetBytes'),
      wireBytes: total('wireBytes') + now.wireBytes - before.wireBytes,
      renderMs: now.atMs - before.atMs,
    }
  }

  #contributions(shares: Pick<Share, 'member' | 'rays' | 'peakBytes'>[]): Contribution[] {
    return shares.flatMap(({ member, rays, peakBytes }) => {
      const visit = this.fleet.visitOf(member)
      return visit?.offer
        ? [{ volunteer: visit.peerId, name: visit.offer.name, kind: visit.offer.kind, rays, peakBytes }]
        : []
    })
  }

  /** A database that cannot be written, on a full disk say, is no fault of the volunteer that brought the news. */
  #record(write: () => void): void {
    try {
      write()
    } catch (error) {
      this.#warn(`Cannot write to the database: ${asError(error).message}`)
    }
  }
}
