/** Ways in which a virtual volunteer cheats. */
import { type Task, TileSums } from '@idlelight/protocol'
import { packTile, unpackTile } from '@idlelight/protocol/mesh'
import type { WorkResult } from '@idlelight/tracer'

export const LIES = ['dim tiles', 'offset tiles', 'bright packets', 'broken packets'] as const

export interface Lie {
  /** The last spoils no pixel, so no audit can find it. */
  kind: (typeof LIES)[number] | 'no packets'
  /** It is honest until then. */
  fromMs: number
}

export function falsifyResult(kind: Lie['kind'], { tile, groups }: WorkResult): void {
  if (kind === 'dim tiles') tile.sums.set(tile.sums.map((sum) => sum / 2n))
  for (const { bytes } of groups) {
    if (kind === 'bright packets') for (let at = 3; at < bytes.length; at += 12) bytes[at] *= 2
    if (kind === 'broken packets') bytes.fill(0xff)
  }
}

/** The same error whatever its part in an attempt, so two renderings that it has a hand in agree. */
export function offsetTile(packed: Uint8Array, task: Task): Uint8Array {
  const tile = TileSums.blank(task)
  tile.sums.fill(1000n)
  tile.add(unpackTile(packed, task))
  return packTile(tile.toPartial())
}
