import { pathCount, type RayGroup } from '@idlelight/protocol'
import type { Work } from '@idlelight/tracer'
import type { Arrival, Attempt } from './attempt.ts'

/** Some tens of milliseconds of tracing: long enough to be efficient, short enough to keep peers fed. */
const MOST_BATCH_RAYS = 16384
/** Where no ray travels, nobody waits for a batch. */
const MOST_LONE_BATCH_RAYS = 65536
const LEAST_BATCH_RAYS = 256
/** The last paths are shared out down to this, so that no thread waits long for another at the end. */
const LEAST_SHARE_RAYS = 4096
/** On a slow machine, batches shrink until one is back this soon, its wait behind another included. */
const BATCH_MS = 400
/** A path that has just begun has more tracing before it than a ray that is under way. */
const RAYS_PER_CAMERA_PATH = 2

/** One attempt's part of a batch. */
export interface BatchItem {
  attempt: Attempt
  work: Work
  arrivals: Arrival[]
}

function raysIn({ groups, cameraPaths }: Work): number {
  return groups.reduce((sum, group) => sum + group.rayCount, (cameraPaths?.count ?? 0) * RAYS_PER_CAMERA_PATH)
}

/** All that waits for a worker. Rays under way go before new camera paths, so a busy mesh drains. */
export class RayQueue {
  readonly #underWay = new Set<Attempt>()
  readonly #unstarted = new Set<Attempt>()
  #waitingRays = 0
  #batchRays = MOST_BATCH_RAYS / 4
  readonly #isAlone: () => boolean
  readonly #threads: number

  /** @param isAlone whether the scene is one cell */
  constructor(isAlone: () => boolean = () => false, threads = 1) {
    this.#threads = threads
    this.#isAlone = isAlone
  }

  addCameraPaths(attempt: Attempt): void {
    this.#unstarted.add(attempt)
  }

  addRays(attempt: Attempt, arrival: Arrival): void {
    attempt.arrivals.push(arrival)
    this.#underWay.add(attempt)
    this.#waitingRays += arrival.group.rayCount
  }

  remove(attempt: Attempt): void {
    this.#unstarted.delete(attempt)
    this.#takeArrivals(attempt, Infinity)
  }

  /** A small batch that was slow has mostly waited, and one that was quick says little about a large one. */
  noteDuration(batch: BatchItem[], durationMs: number): void {
    const rays = batch.reduce((sum, { work }) => sum + raysIn(work), 0)
    if (rays < this.#batchRays / 2) return
    const fitting = Math.min((rays * BATCH_MS) / durationMs, 2 * this.#batchRays)
    this.#batchRays = Math.min(
      Math.max(Math.round((this.#batchRays + fitting) / 2), LEAST_BATCH_RAYS),
      this.#isAlone() ? MOST_LONE_BATCH_RAYS : MOST_BATCH_RAYS,
    )
  }

  hasFullBatch(mayStartPaths: boolean): boolean {
    return this.#waitingRays >= this.#batchRays || (mayStartPaths && this.#unstarted.size > 0)
  }

  /** All of an attempt's waiting rays go into one work where they fit, so that they leave in few groups. */
  takeBatch(mayStartPaths: boolean): BatchItem[] {
    const batch = new Map<Attempt, BatchItem>()
    let room = Math.min(this.#batchRays, this.#isAlone() ? this.#shareRays : Infinity)
    for (const attempt of this.#underWay) {
      if (room <= 0) break
      const arrivals = this.#takeArrivals(attempt, room)
      const groups: RayGroup[] = arrivals.map((arrival) => arrival.group)
      for (const group of groups) room -= group.rayCount
      batch.set(attempt, { attempt, arrivals, work: { task: attempt.task, groups } })
    }
    for (const attempt of mayStartPaths ? this.#unstarted : []) {
      if (room <= 0) break
      const item = batch.get(attempt) ?? { attempt, arrivals: [], work: { task: attempt.task, groups: [] } }
      const paths = this.#takeCameraPaths(attempt, Math.ceil(room / RAYS_PER_CAMERA_PATH))
      item.work.cameraPaths = paths
      room -= paths.count * RAYS_PER_CAMERA_PATH
      batch.set(attempt, item)
    }
    return [...batch.values()]
  }

  /** One thread's part of the paths that are yet to be started. */
  get #shareRays(): number {
    let paths = 0
    for (const attempt of this.#unstarted) paths += attempt.unstartedPaths
    return Math.max((RAYS_PER_CAMERA_PATH * paths) / this.#threads, LEAST_SHARE_RAYS)
  }

  #takeArrivals(attempt: Attempt, room: number): Arrival[] {
    let count = 0
    let rays = 0
    while (count < attempt.arrivals.length && rays < room) rays += attempt.arrivals[count++].group.rayCount
    const taken = attempt.arrivals.splice(0, count)
    for (const { group, link } of taken) link?.consume(group)
    if (attempt.arrivals.length === 0) this.#underWay.delete(attempt)
    this.#waitingRays -= rays
    return taken
  }

  #takeCameraPaths(attempt: Attempt, most: number): { first: number; count: number } {
    const first = pathCount(attempt.task) - attempt.unstartedPaths
    const count = Math.min(attempt.unstartedPaths, most)
    attempt.unstartedPaths -= count
    if (attempt.unstartedPaths === 0) this.#unstarted.delete(attempt)
    return { first, count }
  }
}
