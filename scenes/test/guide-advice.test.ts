import { BIN_COUNT, PIXELS_PER_BLOCKED } from '@idlelight/tracer/layout'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { rangeOf } from '../src/geometry/sub-mesh.ts'
import { importanceOf } from '../src/guide/importance.ts'
import { AXES } from '../src/guide/lessons.ts'
import { floorOf, rayCountsFor } from '../src/guide/ray-counts.ts'
import { writeGuide } from '../src/guide/write-guide.ts'

const COUNT = 8000

/** For two regions with the same lessons. The second one has all the blocked samples. */
function rayCounts(weightsByStage, blockedCount) {
  const [below, above] = [0, 1].map((half) => ({
    members: rangeOf(0, COUNT).filter((it) => it % 2 === half),
  }))
  const tree = { members: rangeOf(0, COUNT), cut: { axis: 0, position: 1, below, above } }
  const bounces = Uint8Array.from({ length: COUNT }, (_, lesson) => (lesson >> 1) % 4)
  const counts = rayCountsFor(tree, {
    count: COUNT,
    bounces,
    weights: Float32Array.from(bounces, (stage) => weightsByStage[stage]),
    blocked: { count: blockedCount, coordinates: new Float32Array(AXES * blockedCount).fill(2) },
  })
  return [counts.get(below), counts.get(above)]
}

test('a stage gets shadow rays in proportion to what they bring, within limits', () => {
  assert.equal(rayCounts([1000, 8, 2, 0.001], 0)[0], [8, 4, 1, 1 / 8])
})

test('a region where one sample in sixteen arrives gets a quarter of the rays', () => {
  const [open, blind] = rayCounts([4, 4, 4, 4], (15 * COUNT) / 2 / PIXELS_PER_BLOCKED)
  assert.equal(
    open,
    blind.map((rays) => 4 * rays),
  )
})

test("a region's floor is below what its rays bring, however dark it is", () => {
  const floorAt = (light, rays) =>
    floorOf({ bounces: [0, 5], brought: [light, light] }, { members: [0, 1] }, [rays, 1, 1, rays])
  assert.ok(floorAt(64, 1) > 16 && floorAt(64, 1) < 64)
  assert.is(floorAt(1 / 64, 1), floorAt(64, 1) / 4096)
  assert.is(floorAt(64, 4), floorAt(64, 1) / 4)
})

test('a lesson counts beside the light around its pixel', () => {
  const [width, height] = [128, 64]
  const pixels = rangeOf(0, width * height)
  const weights = Float32Array.from(pixels, (pixel) => (pixel % width < 16 ? 100 : 1))
  const importance = importanceOf(weights, pixels, { width, height })
  const ratio = importance[0] / importance[width - 1]
  assert.ok(ratio > 1 && ratio < 2, `a hundred times the light counts ${ratio} times as much`)
})

test('a stored guide with one number of rays for a region keeps its meaning', () => {
  const region = { members: new Uint32Array() }
  const parts = new Float64Array(BIN_COUNT).fill(1)
  for (const rays of [0.5, 1, 8]) {
    const guide = writeGuide(
      region,
      [],
      new Map([[region, { parts, rays: [rays, rays, rays, rays], floor: 0 }]]),
    )
    assert.is(new Uint16Array(guide.buffer).at(-3), 2 * rays)
  }
})

test.run()
