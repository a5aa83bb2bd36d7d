import { MB, type RayGroup } from '@idlelight/protocol'
import {
  asError,
  type LedgerMessage,
  type Link,
  type MessageOf,
  type PacketGroup,
  ProtocolError,
  type VolunteerMessage,
} from '@idlelight/protocol/mesh'
import type { WorkResult } from '@idlelight/tracer'
import type { Admission } from './admission.ts'
import { Attempt } from './attempt.ts'
import type { Meter } from './meter.ts'
import type { Peers } from './peers.ts'
import type { ProgressMeter } from './progress-meter.ts'
import { type BatchItem, RayQueue } from './ray-queue.ts'
import { chooseReplica } from './replicas.ts'
import type { Roster } from './roster.ts'
import { Settlement } from './settlement.ts'
import type { Scene, Tracers } from './surroundings.ts'

/** One batch to trace and one to follow, so that a worker never waits for the network thread. */
const BATCHES_PER_THREAD = 2
/** A team's every member may have one lease, however tight the memory. */
const LEAST_ATTEMPT_ROOM_BYTES = 16 * MB

export interface ExchangeOptions {
  self: number
  run: number
  threads: number
  memoryBytes: number
  scene: Scene
  peers: Peers
  roster: Roster
  meter: Meter
  progress: ProgressMeter
  admission: Admission
  nowMs: () => number
  /** For each cell, the volunteers that hold it. */
  holders(): number[][]
  toCoordinator(message: VolunteerMessage): void
  /** A batch is back, so `advance` has more to do. */
  onTraced(rays: number): void
  onFailure(error: Error): void
}

/** One job's rays on one volunteer: in from leases and links, through the workers, and out to other cells. */
export class Exchange {
  readonly #options: ExchangeOptions
  readonly #attempts = new Map<number, Attempt>()
  readonly #queue: RayQueue
  readonly #settlement: Settlement
  /** A peer may describe an attempt after we have dropped it. It must not come back to life. */
  readonly #dropped = new Set<number>()
  #oldestAttempt = 0

  constructor(options: ExchangeOptions) {
    this.#options = options
    this.#queue = new RayQueue(() => options.holders().length === 1, options.threads)
    this.#settlement = new Settlement({
      ...options,
      attempts: this.#attempts,
      abandon: (attempt) => this.abandon((it) => it === attempt),
      toPeer: (member, message) => options.peers.linkTo(member).send(message),
    })
  }

  get ownedAttempts(): number[] {
    return [...this.#attempts.values()].filter((attempt) => attempt.ownership).map((attempt) => attempt.id)
  }

  own(leases: MessageOf<'lease'>['leases']): void {
    const { self } = this.#options
    for (const { attempt: id, task } of leases) {
      const attempt = new Attempt(id, task, self, self)
      this.#attempts.set(id, attempt)
      this.#queue.addCameraPaths(attempt)
    }
  }

  receiveRays(from: number, link: Link, groups: PacketGroup[]): void {
    for (const group of groups) {
      const attempt = this.#attempts.get(group.attempt)
      if (!attempt) {
        link.consume(group)
        continue
      }
      attempt.counts.add(from, 'received', group.rayCount)
      this.#options.progress.noteArrival(from, group)
      this.#queue.addRays(attempt, { group, link })
    }
  }

  receiveMessage(from: number, message: LedgerMessage): void {
    if (message.type !== 'describe') return this.#settlement.receive(from, message)
    const { attempt: id, task, owner } = message
    const known = this.#attempts.get(id)
    // Or a peer could spoil an attempt, by describing it falsely, without appearing in its ledger.
    if (known && !known.matches(owner, task)) this.abandon((it) => it === known)
    if (known || this.#dropped.has(id) || id < this.#oldestAttempt || owner === this.#options.self) return
    // The coordinator leases no more than there is room for, but a peer may describe what it likes.
    const { self, scene, memoryBytes } = this.#options
    const roomBytes = Math.max(memoryBytes - scene.byteLength, LEAST_ATTEMPT_ROOM_BYTES)
    if (this.#attemptBytes < roomBytes) this.#attempts.set(id, new Attempt(id, task, owner, self))
    else this.#options.toCoordinator({ type: 'abandon', attempts: [id] })
  }

  /** Forgets attempts that the coordinator has dropped. */
  drop(ids: number[]): void {
    for (const id of ids) {
      this.#dropped.add(id)
      const attempt = this.#attempts.get(id)
      if (!attempt) continue
      this.#attempts.delete(id)
      this.#queue.remove(attempt)
      for (const link of this.#options.peers.links) link.discard(id)
    }
  }

  /** No attempt before this one is alive anywhere, so none of them needs to be remembered. */
  forgetBefore(oldestAttempt: number): void {
    this.#oldestAttempt = oldestAttempt
    this.drop([...this.#attempts.keys()].filter((id) => id < oldestAttempt))
    for (const id of this.#dropped) if (id < oldestAttempt) this.#dropped.delete(id)
  }

  /** Gives up attempts that may have lost something. Keeping the rest of one would darken the picture. */
  abandon(hasLost: (attempt: Attempt) => boolean): void {
    const attempts = [...this.#attempts.values()].filter(hasLost).map((attempt) => attempt.id)
    if (attempts.length === 0) return
    this.drop(attempts)
    this.#options.toCoordinator({ type: 'abandon', attempts })
  }

  /** Youngest first, so that the oldest attempts always get through. */
  shed(bytes: number): void {
    const { peers } = this.#options
    const keptBytes = peers.outboxBytes - bytes
    const queued = new Set(peers.links.flatMap((link) => link.queuedAttempts))
    for (const id of [...queued].sort((a, b) => b - a)) {
      if (peers.outboxBytes > keptBytes) this.abandon((attempt) => attempt.id === id)
    }
  }

  /** Does all that the events since the last call have made possible. */
  advance(mayTrace = true): void {
    const { scene } = this.#options
    // While a cell has no holder, tracing would only make rays that have nowhere to go.
    const covered = this.#options.holders().every((members) => members.length > 0)
    if (scene.pool && covered && mayTrace) this.#feed(scene.pool)
    this.#settlement.report()
  }

  get #attemptBytes(): number {
    let bytes = 0
    for (const attempt of this.#attempts.values()) bytes += attempt.byteLength
    return bytes
  }

  #noteMemory(): void {
    const { scene, peers, meter } = this.#options
    meter.noteMemory(scene.byteLength + peers.inboxBytes + peers.outboxBytes + this.#attemptBytes)
  }

  #feed(pool: Tracers): void {
    const { admission, peers } = this.#options
    if (!admission.mayTrace(peers.outboxBytes)) return
    const mayStartPaths = admission.mayStartPaths(peers.outboxBytes)
    while (pool.leastBacklog < BATCHES_PER_THREAD) {
      // While every worker has something to do, a few rays do better to wait for more.
      if (pool.leastBacklog > 0 && !this.#queue.hasFullBatch(mayStartPaths)) return
      const batch = this.#queue.takeBatch(mayStartPaths)
      if (batch.length === 0) return
      this.#trace(pool, batch).catch((error: unknown) => this.#options.onFailure(asError(error)))
    }
  }

  async #trace(pool: Tracers, batch: BatchItem[]): Promise<void> {
    for (const { attempt } of batch) attempt.tracing++
    const started = batch.filter(({ attempt, work }) => work.cameraPaths && attempt.unstartedPaths === 0)
    if (started.length > 0) {
      this.#options.toCoordinator({ type: 'started', attempts: started.map(({ attempt }) => attempt.id) })
    }
    const { progress, nowMs } = this.#options
    const startMs = nowMs()
    let rays = 0
    progress.startBatch()
    try {
      const results = await pool.trace(batch.map((item) => item.work))
      batch.forEach((item, index) => this.#absorb(item, results[index]))
      for (const result of results) rays += result.rays
    } finally {
      progress.endBatch(rays)
    }
    this.#queue.noteDuration(batch, nowMs() - startMs)
    this.#noteMemory()
    this.#options.onTraced(rays)
  }

  #absorb({ attempt, arrivals }: BatchItem, result: WorkResult): void {
    attempt.tracing--
    // Even if the attempt has been dropped: another witness has probably just done that.
    if (result.malformed)
      arrivals[result.soundGroups].link?.close(new ProtocolError('Its rays did not decode'))
    if (!this.#attempts.has(attempt.id)) return
    if (result.malformed || !result.groups.every((group) => this.#forward(attempt, group))) {
      return this.abandon((it) => it === attempt)
    }
    attempt.tile.add(result.tile)
    attempt.rays += result.rays
    attempt.droppedSamples += result.droppedSamples
    this.#settlement.touch(attempt)
  }

  /** @returns false if the rays have nowhere to go */
  #forward(attempt: Attempt, rays: RayGroup): boolean {
    const { self, scene, peers, roster, run } = this.#options
    const group = { ...rays, attempt: attempt.id }
    if (scene.cells.has(group.cell)) {
      // The cell was loaded while these rays were being traced.
      this.#queue.addRays(attempt, { group })
      return true
    }
    const holders = this.#options.holders()[group.cell]?.filter((member) => member !== self) ?? []
    if (holders.length === 0) return false

    const replicas = holders.map((member) => ({
      member,
      speed: roster.get(member)?.speed ?? 1,
      backlogBytes: peers.backlogBytesOf(member),
    }))
    const member = chooseReplica(replicas, attempt.id, attempt.routes.get(group.cell))
    attempt.routes.set(group.cell, member)
    const link = peers.linkTo(member)
    if (!attempt.counts.involves(member)) {
      link.send({
        type: 'describe',
        attempt: attempt.id,
        run,
        owner: attempt.owner,
        task: attempt.description,
      })
    }
    attempt.counts.add(member, 'sent', group.rayCount)
    link.enqueue(group)
    return true
  }
}
