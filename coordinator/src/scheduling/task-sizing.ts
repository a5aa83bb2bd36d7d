import type { Lease } from './leases.ts'

const MOST_TASK_PATHS = 65536
const LEAST_TASK_PATHS = 4096
/** Tasks shrink so that each thread always has about this many still to come, and all finish together. */
const TASKS_TO_COME_PER_THREAD = 8
/** Enough that a worker finds its next task there, and does not wait for a round trip. */
const UNSTARTED_PER_THREAD = 3
/** An attempt stays open until its longest path has ended, which may be many links later. */
const OPEN_PER_THREAD = 48

export function taskPaths(pendingPaths: number, fleetThreads: number): number {
  const paths = pendingPaths / (fleetThreads * TASKS_TO_COME_PER_THREAD)
  return Math.min(Math.max(paths, LEAST_TASK_PATHS), MOST_TASK_PATHS)
}

export function roomForLeases(owned: Lease[], threads: number): number {
  const unstarted = owned.filter((lease) => !lease.started).length
  return Math.min(UNSTARTED_PER_THREAD * threads - unstarted, OPEN_PER_THREAD * threads - owned.length)
}
