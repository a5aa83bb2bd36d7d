import { randomInt } from 'node:crypto'
import type { Manifest } from '@idlelight/protocol'
import type { Capacity } from '@idlelight/protocol/mesh'
import { Bookkeeper } from './bookkeeper.ts'
import type { NodeSummary } from './http/schemas.ts'
import { Fleet, type FleetOptions, type Visit } from './mesh/fleet.ts'
import type { Permissions } from './mesh/gate.ts'
import { summariseNode } from './mesh/node-summary.ts'
import { Traffic } from './mesh/traffic.ts'
import type { Wait } from './scheduling/queue-entry.ts'
import { Scheduler, TICK_INTERVAL_MS } from './scheduling/scheduler.ts'
import { blobsOf, type JobStore } from './storage/job-store.ts'

/** A fault that lasts, such as a full disk, is met again at every tick. */
const REPEAT_WARNING_MS = 60_000
/** After a restart, so that the first volunteer to be back is not given the others' cells as well. */
const RETURN_GRACE_MS = 2000

export interface DispatcherOptions {
  store: JobStore
  version: string
  admit: FleetOptions['admit']
  /** No job starts until this many volunteers have been there at once. */
  quorum: number
  audits: boolean
  warn: (text: string) => void
}

/** Connects the scheduler to the real world: the fleet's messages, the clock and the database. */
export class Dispatcher implements Permissions {
  readonly fleet: Fleet
  readonly traffic = new Traffic()
  readonly #quorate = Promise.withResolvers<void>()
  readonly #store: JobStore
  readonly #books: Bookkeeper
  readonly #scheduler: Scheduler
  readonly #ticking: NodeJS.Timeout
  readonly #blobs = new WeakMap<Manifest, Set<string>>()
  readonly #opensAtMs: number
  #quorum: number
  #advancing?: NodeJS.Immediate
  #closed = false

  constructor({ store, quorum, audits, ...options }: DispatcherOptions) {
    const nowMs = (): number => performance.now()
    const warn = withoutRepeats(options.warn)
    this.#store = store
    this.#quorum = quorum
    if (quorum === 0) this.#quorate.resolve()
    const resumesCut = store
      .all()
      .some(({ id, stage }) => stage === 'ready' && store.prepared(id).manifest.cells.length > 1)
    this.#opensAtMs = resumesCut ? nowMs() + RETURN_GRACE_MS : 0
    this.fleet = new Fleet({
      ...options,
      onOffer: ({ member, peerId, host }, offer) =>
        this.#tell((it) => it.connect({ member, peerId, host }, offer)),
      onMessage: ({ member }, message) => this.#tell((it) => it.receive(member, message)),
      onEnd: ({ member }) => this.#tell((it) => it.disconnect(member)),
    })
    this.#books = new Bookkeeper(store, options.version, {
      nowMs,
      wallMs: Date.now,
      wireBytes: () => this.traffic.bytes,
      warn,
    })
    this.#scheduler = new Scheduler(
      {
        records: this.#books,
        nowMs,
        random: () => randomInt(2 ** 32) / 2 ** 32,
        send: (member, message) => this.fleet.send(member, message),
        expel: (member, reason) => this.fleet.cutOff(member, reason),
        warn,
      },
      { audits, quarantines: this.#books.quarantines },
    )
    this.#ticking = setInterval(() => this.#tell((it) => it.tick()), TICK_INTERVAL_MS)
  }

  get nodes(): NodeSummary[] {
    return this.fleet.visits.flatMap((visit) => summariseNode(visit, this.fleet, this.#scheduler) ?? [])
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
    this.#tell((it) => it.addJob(this.#books.load(id)))
  }

  /** The priority of a job that is queued has changed. */
  reprioritise(id: string): void {
    this.#tell((it) => it.setPriority(id, this.#store.get(id)!.priority))
  }

  withdraw(job: string): void {
    this.#tell((it) => it.removeJob(job))
  }

  /** Ends a volunteer's quarantine. */
  release(key: string): void {
    this.#store.work.release(key)
    this.#tell((it) => it.reputations.release(key))
  }

  isMember(peerId: string): boolean {
    return this.fleet.visitOf(peerId) !== undefined
  }

  mayRelay(from: string, to: string): boolean {
    const [first, second] = [this.fleet.visitOf(from), this.fleet.visitOf(to)]
    return Boolean(first && second && this.#scheduler.areTeammates(first.member, second.member))
  }

  mayRead(peerId: string, hash: string): boolean {
    const manifest = this.#about(peerId, ({ member }) => this.#scheduler.jobOf(member)?.manifest)
    if (manifest && !this.#blobs.has(manifest)) this.#blobs.set(manifest, new Set(blobsOf(manifest)))
    return manifest !== undefined && this.#blobs.get(manifest)!.has(hash)
  }

  noteReading(peerId: string): void {
    this.#about(peerId, ({ member }) => this.#scheduler.volunteerOf(member)?.noteSignOfLife())
  }

  close(): void {
    this.#closed = true
    this.#quorate.resolve()
    clearImmediate(this.#advancing)
    clearInterval(this.#ticking)
  }

  #about<T>(peerId: string, ask: (visit: Visit) => T): T | undefined {
    const visit = this.fleet.visitOf(peerId)
    return visit && ask(visit)
  }

  /** The scheduler advances once for all the events of a turn. */
  #tell(event: (scheduler: Scheduler) => void): void {
    if (this.#closed) return
    event(this.#scheduler)
    if (this.#quorum > 0 && this.capacities.length >= this.#quorum) {
      this.#quorum = 0
      this.#quorate.resolve()
    }
    if (this.#quorum > 0 || performance.now() < this.#opensAtMs) return
    this.#advancing ??= setImmediate(() => {
      this.#advancing = undefined
      this.#scheduler.advance()
    })
  }
}

function withoutRepeats(warn: (text: string) => void): (text: string) => void {
  let last = { text: '', atMs: 0 }
  return (text) => {
    if (text === last.text && performance.now() < last.atMs + REPEAT_WARNING_MS) return
    last = { text, atMs: performance.now() }
    warn(text)
  }
}
