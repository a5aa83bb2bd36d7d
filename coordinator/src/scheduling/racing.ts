/** At the end of a frame, volunteers with nothing to do take up the tasks of those that would keep it waiting. */
import { pathCount } from '@idlelight/protocol'
import type { Piece } from './leases.ts'
import type { Seat } from './team.ts'

/** Estimates are rough, and a race costs the loser's work. */
const LEAST_GAIN_MS = 500
const MOST_RUNNERS = 3

function durationMs(seat: Seat, piece: Piece): number | undefined {
  const { pathsPerSecond } = seat.pace
  return pathsPerSecond ? (1000 * pathCount(piece.task)) / pathsPerSecond : undefined
}

/** How long each piece will yet take. One that is overdue is expected to take as long again. */
function forecast(seats: Seat[], nowMs: number): Map<Piece, number> {
  const leftMs = new Map<Piece, number>()
  for (const seat of seats) {
    const elapsedMs = nowMs - seat.pace.sinceMs
    let queuedMs = 0
    let firstLeftMs: number | undefined
    for (const { piece } of seat.leases) {
      const ownMs = durationMs(seat, piece) ?? 0
      if (firstLeftMs === undefined) firstLeftMs = Math.abs(ownMs - elapsedMs)
      else queuedMs += ownMs
      leftMs.set(piece, Math.min(firstLeftMs + queuedMs, leftMs.get(piece) ?? Infinity))
    }
  }
  return leftMs
}

export function races(
  seats: Seat[],
  nowMs: number,
  mayTake: (seat: Seat, piece: Piece) => boolean,
): [Seat, Piece][] {
  const entries: [Seat, Piece][] = []
  const stragglers = [...forecast(seats, nowMs)]
    .filter(([piece, leftMs]) => leftMs > LEAST_GAIN_MS && piece.leases.size < MOST_RUNNERS)
    .sort((a, b) => a[1] - b[1])
  let racers = seats
    .filter((seat) => seat.leases.size === 0 && seat.pace.pathsPerSecond)
    .sort((a, b) => b.pace.pathsPerSecond! - a.pace.pathsPerSecond!)
    .map((seat) => ({ seat, busyMs: 2 * seat.volunteer.roundTripMs }))
  while (racers.length > 0) {
    racers = racers.filter((racer) => {
      const at = stragglers.findLastIndex(([piece]) => mayTake(racer.seat, piece))
      if (at < 0) return false
      const [piece, leftMs] = stragglers[at]
      racer.busyMs += durationMs(racer.seat, piece)!
      if (1.5 * racer.busyMs + LEAST_GAIN_MS > leftMs) return false
      stragglers.splice(at, 1)
      entries.push([racer.seat, piece])
      return true
    })
  }
  return entries
}
