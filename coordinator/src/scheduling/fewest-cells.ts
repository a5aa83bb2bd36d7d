/** Chooses how to cut a scene for a fleet. Every try is a whole cut, so arithmetic rules most counts out first. */
import { cellBytes, type Manifest, MAX_CELLS, MB, roomBytes } from '@idlelight/protocol'
import type { Capacity } from '@idlelight/protocol/mesh'
import { canHold } from './placement.ts'

/** Finer cells than these pack the fleet hardly any tighter. */
const MOST_CELLS_PER_VOLUNTEER = 4
/** After so many tries that did not fit, the steps from one count to the next double. */
const CAREFUL_TRIES = 4
/** The estimate may be this much too high, and must not rule out a count that fits. */
const ESTIMATE_MARGIN = 1.5
const LEAST_SHARED_BYTES = 1 * MB
const MOST_SHARED_BYTES = 32 * MB

export interface SceneSize {
  estimatedBytes: number
  /** Whatever the memory. */
  leastCells: number
}

/** @param sharedBytes what the shell and the proxies may take on every volunteer */
export type Cut = (cellCount: number, sharedBytes?: number) => Promise<Manifest>

/**
 * If nothing fits, the answer is a cell for each volunteer with the least shell. That cut does not depend on
 * the grants and is always tried, so the grant that it needs is sure to be enough.
 */
export async function cutIntoFewest(
  fleet: Capacity[],
  { estimatedBytes, leastCells }: SceneSize,
  cut: Cut,
): Promise<Manifest> {
  if (fleet.length <= 1) return cut(leastCells)
  const rooms = fleet.map(roomBytes)
  const sharedBytes = sharedBytesWithin(Math.max(...rooms))
  const mostCells = Math.min(MOST_CELLS_PER_VOLUNTEER * fleet.length, MAX_CELLS)
  let known = { commonBytes: 0, sceneBytes: estimatedBytes / ESTIMATE_MARGIN }
  for (
    let count = leastCells, tries = 0;
    count <= mostCells;
    count += 2 ** Math.max(0, tries - CAREFUL_TRIES)
  ) {
    const places = rooms.map((room) => Math.floor(((room - known.commonBytes) * count) / known.sceneBytes))
    if (places.reduce((sum, it) => sum + Math.max(it, 0), 0) < count) continue
    const manifest = await (count === 1 ? cut(1) : cut(count, sharedBytes))
    if (canHold(manifest, fleet)) return manifest
    known = { commonBytes: manifest.common.byteLength, sceneBytes: cellBytes(manifest.cells) }
    tries++
  }
  return cut(Math.min(Math.max(fleet.length, leastCells), MAX_CELLS), LEAST_SHARED_BYTES)
}

/** Up to a quarter of the room. A power of two, so that like fleets share their cuts. */
function sharedBytesWithin(room: number): number {
  return Math.min(2 ** Math.floor(Math.log2(Math.max(room / 4, LEAST_SHARED_BYTES))), MOST_SHARED_BYTES)
}
