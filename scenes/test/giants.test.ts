import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { sceneBox } from '../src/cut/bounds.ts'
import { partition } from '../src/cut/partition.ts'
import { listOwners } from '../src/cut/primitives.ts'
import { Scanner } from '../src/files/scanner.ts'
import { translation } from '../src/geometry/affine.ts'
import { toImage, toRaster } from '../src/image/raster.ts'

/** `count` copies of one small triangle. */
function prototypeOf(count) {
  const positions = Float32Array.of(0, 0, 0, 0.1, 0, 0, 0, 0.1, 0)
  const indices = new Uint32Array(3 * count).map((_, corner) => corner % 3)
  return { shapes: [{ kind: 'mesh', positions, indices, material: { lobes: [] }, flipped: false }] }
}

function cellSizes(instances, cellCount) {
  const scene = { shapes: [], instances }
  return partition(listOwners(scene), sceneBox(scene), cellCount).cells.map((cell) => cell.ids.length)
}

test('a sample of many instances balances them, and misses no rare prototype', () => {
  const prototype = prototypeOf(1)
  const row = Array.from({ length: 150_000 }, (_, x) => ({ prototype, toWorld: translation([x, 0, 0]) }))
  for (const size of cellSizes(row, 3)) assert.ok(Math.abs(size - 50_000) < 2500, `${size}`)

  // It weighs as much as half of the row, at whose low end it stands.
  const heavy = { prototype: prototypeOf(200_000), toWorld: translation([0, 0, 0]) }
  const [below] = cellSizes(row.toSpliced(7, 0, heavy), 2)
  assert.ok(Math.abs(below - 37_500) < 2500, `${below}`)
})

test('a scanner that remembers words never takes one for another', () => {
  // Far more than it remembers.
  const words = ['é', ...Array.from({ length: 2000 }, (_, index) => `w${index}`)]
  const scanner = new Scanner(Buffer.from(words.map((word) => `${word} "${word}"`).join(' ')), 'words')
  for (const word of words) assert.equal([scanner.word(), scanner.string()], [word, word])
})

test('decoded bytes become an image without a copy, and its luma leaves them alone', () => {
  const pixels = Buffer.from([255, 0, 0, 0, 255, 0])
  const raster = toRaster(2, 1, pixels, 3)
  assert.is(toImage(raster, 'srgb').texels.buffer, pixels.buffer)
  assert.is(toImage(raster, 'srgb-luma').channels, 1)
  assert.equal([...pixels], [255, 0, 0, 0, 255, 0])
})

test.run()
