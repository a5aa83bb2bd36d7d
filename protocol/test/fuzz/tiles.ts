import assert from 'node:assert/strict'
import { ProtocolError } from '../../src/mesh/errors.ts'
import { packTile, unpackTile } from '../../src/mesh/packed-tile.ts'
import { EDGES, looseVarint, mutate } from './mutate.ts'

export function generate(random) {
  const [width, height] = random.pick([
    [1, 1],
    [3, 2],
    [16, 16],
    [64, 64],
    [4096, 1],
  ])
  const task = { x: 0, y: 0, width, height, firstSample: 0, sampleCount: 1 }
  const pixels = Uint16Array.from(new Set(random.list(0, 8, () => random.below(width * height)))).sort()
  const sum = () => BigInt(random.pick(EDGES) * random.pick([1, -1, 1024]))
  const packed = packTile({ pixels, sums: BigInt64Array.from({ length: 3 * pixels.length }, sum) })
  if (random.oneIn(2)) return { task, packed: mutate(random, packed) }
  // One more pixel, at or about the tile's end.
  const dark = random.pick([
    ...EDGES,
    ...[1, 2].map((back) => Math.max(0, width * height - back - (pixels.at(-1) ?? 0))),
  ])
  const size = 1 + random.below(8)
  return {
    task,
    packed: Uint8Array.of(
      ...packed,
      ...looseVarint(random, 8 * dark + size - 1),
      ...random.bytes(3 * size, 3 * size),
    ),
  }
}

export function check({ task, packed }) {
  let tile
  try {
    tile = unpackTile(packed, task)
  } catch (error) {
    if (error instanceof ProtocolError) return 'refused'
    throw error
  }
  const { pixels, sums } = tile
  assert.ok(pixels.every((pixel, i) => pixel > (pixels[i - 1] ?? -1) && pixel < task.width * task.height))
  assert.equal(sums.length, 3 * pixels.length)
  assert.deepEqual(unpackTile(packTile(tile), task), tile)
  return 'accepted'
}
