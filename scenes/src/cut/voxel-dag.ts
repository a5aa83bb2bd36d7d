// A sparse voxel DAG: a tree whose equal subtrees are stored once (Kämpe and others, 2013). A node has 64
// children where theirs has 8, so that the kernel can test a ray against all of them with a few masks.
import { BRICK_SIDE, type VoxelGrid } from './voxel-grid.ts'

/** As the `Proxy` record describes it. */
export interface VoxelDag {
  words: Uint32Array
  root: number
  topLevel: number
}

/** Nothing, if no voxel is set. */
export function buildDag({ bricks, side }: VoxelGrid): VoxelDag | undefined {
  const words: number[] = []
  const known = new Map<string, number>()

  /** The node's place in `words`, or -1 if it is empty. Its corner is counted in bricks. */
  function nodeAt(x: number, y: number, z: number, level: number): number {
    const step = BRICK_SIDE ** (level - 1)
    const node = [0, 0]
    for (let child = 0; child < 64; child++) {
      const cx = x + step * (child & 3)
      const cy = y + step * ((child >> 2) & 3)
      const cz = z + step * (child >> 4)
      if (cx >= side || cy >= side || cz >= side) continue
      if (level === 1) {
        const brick = 2 * (cx + side * (cy + side * cz))
        if ((bricks[brick] | bricks[brick + 1]) === 0) continue
        node.push(bricks[brick], bricks[brick + 1])
      } else {
        const place = nodeAt(cx, cy, cz, level - 1)
        if (place < 0) continue
        node.push(place)
      }
      node[child >> 5] |= 1 << (child & 31)
    }
    if (node.length === 2) return -1
    const key = node.join()
    const place = known.get(key) ?? words.push(...node) - node.length
    known.set(key, place)
    return place
  }

  let topLevel = 1
  while (BRICK_SIDE ** topLevel < side) topLevel++
  const root = nodeAt(0, 0, 0, topLevel)
  return root < 0 ? undefined : { words: Uint32Array.from(words), root, topLevel }
}
