// Groups that real tracers made, damaged and given to the real kernel.
import assert from 'node:assert/strict'
import { pathCount } from '@idlelight/protocol/work'
import * as fc from 'fast-check'
import { EDGE_FLOATS, EDGES, mutate } from '../../../protocol/test/fuzz/mutate.ts'
import { cutScene, frameScene } from '../../src/index.ts'
import { randomScene } from '../rendering/random-scene.ts'
import { holderOf } from '../rendering/render.ts'

const CELLS = 4
const MAX_DEPTH = 10
/** A ray and its shadow ray may each cross every cell at every bounce. */
const MAX_HOPS = 2 * CELLS * (MAX_DEPTH + 2)

const CODINGS = [
  { codec: 'lattice' },
  { codec: 'raw' },
  { codec: 'uniquant' },
  { codec: 'uniquant', uniquant: { grouping: 'spherical', quantiser: 'fibonacci' } },
  { codec: 'uniquant', uniquant: { grouping: 'none', diffuseBits: 8, specularBits: 32 } },
]

const task = { x: 0, y: 0, width: 6, height: 5, firstSample: 0, sampleCount: 2 }
const cameraWork = { task, cameraPaths: { first: 0, count: pathCount(task) }, groups: [] }

/** Two volunteers with every other cell each, what they send each other, and what each makes of `cameraWork`. */
async function fleetOf(scene, cut, coding) {
  const frame = frameScene(scene, { ...coding, size: task, maxDepth: MAX_DEPTH })
  const tracers = [
    await holderOf(cut, frame, (cell) => cell % 2 === 0),
    await holderOf(cut, frame, (cell) => cell % 2 === 1),
  ]
  const calm = tracers.map((tracer) => tracer.trace([cameraWork])[0])
  const groups = calm.flatMap((result) => result.groups)
  for (const group of groups)
    groups.push(...tracers[group.cell % 2].trace([{ task, groups: [group] }])[0].groups)
  return { tracers, calm, groups }
}

const fleets = []
for (const [index, scene] of (await fc.sample(randomScene, { seed: 3, numRuns: 4 })).entries()) {
  const cut = await cutScene(scene, CELLS, {
    routing: index % 2 ? 'proxies' : 'portals',
    sharedBytes: 20_000,
  })
  for (const coding of CODINGS) fleets.push(await fleetOf(scene, cut, coding))
}

/** Fields are packed with no regard for bytes. */
function withBits(random, intact) {
  const bytes = intact.slice()
  const [float] = new Uint32Array(Float32Array.of(random.pick(EDGE_FLOATS)).buffer)
  const [pattern, width] = random.oneIn(2)
    ? [float, random.pick([32, 96])]
    : [random.pick([0, -1]), 1 + random.below(100)]
  const start = random.below(8 * bytes.length)
  for (let at = start; at < start + width; at++) {
    bytes[at >> 3] = (bytes[at >> 3] & ~(1 << (at & 7))) | (((pattern >>> (at - start)) & 1) << (at & 7))
  }
  return bytes
}

const DAMAGE = [
  (random, { bytes }) => ({ bytes: mutate(random, bytes) }),
  (random, { bytes }) => ({ bytes: withBits(random, bytes) }),
  (random, { bytes }) => ({ bytes: withBits(random, withBits(random, bytes)) }),
  (random) => ({ bytes: random.bytes(0, 48), rayCount: 1 }),
  (random) => ({ cell: random.below(CELLS + 1) }),
  (random, { rayCount }) => ({ rayCount: random.pick([rayCount - 1, rayCount + 1, ...EDGES]) }),
  // From another scene, and perhaps in another codec.
  (random, group) => random.pick(random.pick(fleets).groups) ?? group,
]

export function generate(random) {
  const fleet = fleets.indexOf(random.pick(fleets.filter(({ groups }) => groups.length > 0)))
  const intact = random.pick(fleets[fleet].groups)
  const group = { ...intact, ...random.pick(DAMAGE)(random, intact) }
  return { fleet, group, receiver: (group.cell + Number(random.oneIn(4))) % 2 }
}

export function check({ fleet, group, receiver }) {
  const { tracers, calm } = fleets[fleet]
  const [result, beside] = tracers[receiver].trace([{ task, groups: [group] }, cameraWork])
  assert.deepEqual(
    [beside.tile, beside.rays],
    [calm[receiver].tile, calm[receiver].rays],
    'It spoiled its batch',
  )
  if (!result.malformed) followRays(tracers, result)
  assert.deepEqual(tracers[receiver].trace([cameraWork]), [calm[receiver]], 'It spoiled the next batch')
  return result.malformed ? 'malformed' : 'traced'
}

/** What an honest volunteer sends on must decode, or it would be blamed, and must come to an end. */
function followRays(tracers, first) {
  for (let results = [first], hops = 0; results.length > 0; hops++) {
    assert.ok(hops <= MAX_HOPS, 'Its rays travel for ever')
    for (const { malformed, tile } of results) {
      assert.ok(!malformed, 'It was passed on as a malformed group')
      assert.ok(tile.pixels.every((pixel) => pixel < task.width * task.height))
    }
    results = results
      .flatMap(({ groups }) => groups)
      .flatMap((group) => tracers[group.cell % 2].trace([{ task, groups: [group] }]))
  }
}
