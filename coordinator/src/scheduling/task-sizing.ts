import { pathCount } from '@idlelight/protocol'
import { Rate } from './rate.ts'
import type { Seat } from './team.ts'

/** Also a newcomer's first task. */
const LEAST_TASK_PATHS = 4096
/** The first tiles may be empty sky, so a quick task proves only so much. */
const GROWTH = 4
const MOST_TASK_SECONDS = 2
const LEAST_TASK_SECONDS = 0.1
/** Tasks shrink so that each volunteer always has about this many still to come, and all finish together. */
const TASKS_TO_COME = 4
/** An attempt stays open until its longest path has ended, which may be many links later. */
const OPEN_PER_THREAD = 48
const OPEN_AT_FIRST = 6
/** Where rays travel, the first results may take a second, however small their tasks. */
const OPEN_AT_FIRST_IF_CUT = 32
/** About one thread's. Across a slow link, the first results say more about the link than about the volunteer. */
const USUAL_PATHS_PER_MS = 400
const SPARE_LEASES = 8

/** How fast one volunteer gets through one job's tasks. */
export class Pace {
  results = 0
  largestPaths = 0
  /** When it last delivered, or got work after having none. */
  sinceMs = 0
  readonly #paths = new Rate(4000)

  get pathsPerSecond(): number | undefined {
    return this.#paths.perSecond
  }

  noteResult(paths: number, nowMs: number): void {
    this.#paths.add(paths, nowMs - this.sinceMs)
    this.sinceMs = nowMs
    this.results++
    this.largestPaths = Math.max(this.largestPaths, paths)
  }
}

/** How work is cut up and handed out. The simulator compares this with plainer ways. */
export interface Sizing {
  /** @param secondsLeft how long the fleet needs for the tasks that nobody has yet */
  taskPaths(pace: Pace, secondsLeft: number): number
  racesStragglers: boolean
}

function taskSeconds(secondsLeft: number): number {
  return Math.min(Math.max(secondsLeft / TASKS_TO_COME, LEAST_TASK_SECONDS), MOST_TASK_SECONDS)
}

export const BY_SPEED: Sizing = {
  taskPaths: ({ pathsPerSecond = 0, largestPaths }, secondsLeft) =>
    Math.max(Math.min(pathsPerSecond * taskSeconds(secondsLeft), GROWTH * largestPaths), LEAST_TASK_PATHS),
  racesStragglers: true,
}

/** Tasks leave a few places for audits and races. */
export function mostLeases(threads: number): number {
  return OPEN_PER_THREAD * threads + SPARE_LEASES
}

/** Whether its workers might run dry before another lease could reach them. */
export function wantsTask({ volunteer, pace, leases }: Seat, secondsLeft: number, isCut: boolean): boolean {
  const { capacity, roundTripMs } = volunteer
  const earned = (isCut ? OPEN_AT_FIRST_IF_CUT : OPEN_AT_FIRST) + 2 * pace.results
  if (leases.size >= Math.min(OPEN_PER_THREAD * capacity.threads, earned)) return false
  const unstarted = [...leases].filter((lease) => !lease.started)
  const paths = unstarted.reduce((sum, lease) => sum + pathCount(lease.piece.task), 0)
  const seconds = taskSeconds(secondsLeft) / 4 + (2 * roundTripMs) / 1000
  return (
    unstarted.length < 2 ||
    paths < Math.max(seconds * (pace.pathsPerSecond ?? 0), USUAL_PATHS_PER_MS * roundTripMs)
  )
}
