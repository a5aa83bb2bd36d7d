import { KB } from '@idlelight/protocol'

/** What a further replica is reckoned to cost an attempt: one more partial tile, and smaller packets. */
const NEW_REPLICA_BYTES = 32 * KB
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2

export interface Replica {
  member: number
  speed: number
  /** Rays from this volunteer that its workers have yet to take. They pile up when it is busy with anyone's. */
  backlogBytes: number
}

/**
 * Attempts are spread over a cell's holders by their speeds. Each keeps to its own until another would get
 * to its rays sooner.
 */
export function chooseReplica(replicas: Replica[], attempt: number, current?: number): number {
  const own = replicas.find((it) => it.member === current) ?? drawBySpeed(replicas, attempt)
  const waitAt = (it: Replica): number => (it.backlogBytes + (it === own ? 0 : NEW_REPLICA_BYTES)) / it.speed
  return replicas.reduce((best, it) => (waitAt(it) < waitAt(best) ? it : best), own).member
}

function drawBySpeed(replicas: Replica[], attempt: number): Replica {
  let lot = ((attempt * GOLDEN_RATIO) % 1) * replicas.reduce((sum, it) => sum + it.speed, 0)
  return replicas.find((it) => (lot -= it.speed) < 0) ?? replicas[0]
}
