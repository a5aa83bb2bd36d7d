import { createHash } from 'node:crypto'
import * as fc from 'fast-check'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { sceneBox } from '../../src/cut/bounds.ts'
import { partition } from '../../src/cut/partition.ts'
import { boxesOf, listOwners, wholeOf } from '../../src/cut/primitives.ts'
import { IDENTITY } from '../../src/geometry/affine.ts'
import { cutScene } from '../../src/index.ts'
import * as build from './build-scene.ts'
import { randomScene } from './random-scene.ts'
import { meanOf, memoryOf, render } from './render.ts'

const { ball, diffuse, made, placed, sceneOf, square } = build
const paint = made(diffuse(0.5))
const cellCount = fc.integer({ min: 2, max: 24 })
const seeded = { seed: 20_261, numRuns: Number(process.env.IDLELIGHT_RUNS ?? 120), endOnFailure: true }

function textured(byte, side = 64) {
  const image = {
    width: side,
    height: side,
    channels: 3,
    encoding: 'srgb8',
    texels: new Uint8Array(3 * side * side).fill(byte),
  }
  return made(
    diffuse({
      kind: 'image',
      image,
      mapping: { kind: 'uv', transform: IDENTITY },
      wrap: 'repeat',
      luminance: false,
    }),
  )
}

test('no cut, routing, holder, tile or codec trip changes a bit of a random scene', async () => {
  let [forwards, litScenes] = [0, 0]
  const fleet = fc.record({
    cells: cellCount,
    holders: fc.integer({ min: 1, max: 4 }),
    routing: fc.constantFrom('proxies', 'proxies', 'portals'),
    sharedBytes: fc.constantFrom(undefined, 0, 30_000),
    tile: fc.constantFrom(5, 16),
    samples: fc.constantFrom(3, 8),
  })
  const property = fc.asyncProperty(
    randomScene,
    fleet,
    fc.constantFrom('lattice', 'raw'),
    async (scene, options, codec) => {
      const [whole, cut] = [await render(scene, { codec }), await render(scene, { codec, ...options })]
      assert.ok(Buffer.from(cut.sums.buffer).equals(Buffer.from(whole.sums.buffer)), 'the sums differ')
      assert.equal([cut.rays, cut.droppedSamples], [whole.rays, 0])
      forwards += cut.forwards
      litScenes += Number(meanOf(whole) > 0)
    },
  )
  await fc.assert(property, seeded)
  assert.ok(
    forwards > 100_000 && litScenes > seeded.numRuns / 2,
    `${forwards} forwards and ${litScenes} lit scenes prove little`,
  )
})

test('cells fill the scene exactly, and each holds all that touches it', async () => {
  const volumeOf = ({ low, high }) => (high[0] - low[0]) * (high[1] - low[1]) * (high[2] - low[2])
  const property = fc.property(randomScene, cellCount, (scene, count) => {
    const owners = listOwners(scene)
    const boxes = owners.flatMap((owner) => Array.from(boxesOf(wholeOf(owner))))
    const { box, cells } = partition(owners, sceneBox(scene), count)
    assert.is(cells.length, count)
    assert.ok(Math.abs(cells.reduce((sum, cell) => sum + volumeOf(cell.box), 0) / volumeOf(box) - 1) < 1e-9)
    for (const {
      box: { low, high },
      ids,
    } of cells) {
      const held = new Set(ids)
      const touches = (id) =>
        [0, 1, 2].every((axis) => boxes[6 * id + axis] <= high[axis] && boxes[6 * id + 3 + axis] >= low[axis])
      assert.ok(Array.from({ length: boxes.length / 6 }).every((_, id) => held.has(id) || !touches(id)))
    }
  })
  await fc.assert(property, seeded)
})

test('blobs are named by their content, and come out the same every time', async () => {
  const property = fc.asyncProperty(randomScene, cellCount, async (scene, count) => {
    const { manifest, blobs } = await cutScene(scene, count)
    for (const { hash, byteLength } of [
      manifest.common,
      ...manifest.cells.flatMap((cell) => [cell.geometry, ...cell.images]),
    ]) {
      assert.equal(
        [createHash('sha256').update(blobs.get(hash)).digest('hex'), blobs.get(hash).length],
        [hash, byteLength],
      )
    }
    assert.equal(
      (await cutScene({ ...scene, camera: build.cameraAt([9, 9, 9], [0, 0, 0]) }, count)).manifest,
      manifest,
    )
  })
  await fc.assert(property, { ...seeded, numRuns: 20 })
})

test('where faces coincide, the one that came first wins', async () => {
  const faces = Array.from({ length: 40 }, (_, index) => square(build.glowing(index + 1)))
  const scene = sceneOf({ shapes: faces, camera: build.cameraAbove([0, 0, 1], 0.9) })
  for (const cells of [1, 5]) assert.is(meanOf(await render(scene, { cells })), 1)
})

test('one large mesh is cut into cells of about equal bytes', async () => {
  const scene = sceneOf({ shapes: [ball(100, paint)] })
  const whole = (await cutScene(scene, 1)).manifest.cells[0].geometry.byteLength
  for (const count of [3, 8]) {
    const largest = Math.max(
      ...(await cutScene(scene, count)).manifest.cells.map((cell) => cell.geometry.byteLength),
    )
    assert.ok(
      largest < (1.2 * whole) / count,
      `the largest of ${count} cells has ${largest} of ${whole} bytes`,
    )
  }
})

test('a cell carries only the images that it uses, and they count in the balance', async () => {
  const shapes = [
    square(textured(1, 512), placed([-9, 0, 0])),
    ...[0, 3, 6].map((x) => ball(12, textured(2 + x), placed([x, 0, 0]))),
  ]
  const { cells } = (await cutScene(sceneOf({ shapes }), 2, { routing: 'portals' })).manifest
  assert.equal(
    cells.map((cell) => cell.images.length),
    [1, 3],
  )
  assert.ok(cells[0].geometry.byteLength < 2000, 'the large image has a cell to itself')
})

test('cells that differ only in their images stay different', async () => {
  const cuts = await Promise.all(
    [10, 200].map((byte) => cutScene(sceneOf({ shapes: [square(textured(byte))] }), 1)),
  )
  const [dark, light] = cuts.map((cut) => cut.manifest.cells[0])
  assert.is(dark.geometry.hash, light.geometry.hash)
  const memory = await memoryOf(cuts[0])
  const read = []
  await memory.loadCell(1, light, async ({ hash }) => (read.push(hash), cuts[1].blobs.get(hash)))
  assert.equal(read, [light.images[0].hash, light.geometry.hash])
})

test('instances stay instances', async () => {
  const prototype = { shapes: [ball(50, paint)] }
  const instances = Array.from({ length: 2000 }, (_, index) => ({
    prototype,
    toWorld: placed([3 * (index % 50), 3 * Math.floor(index / 50), 0]),
  }))
  const sizeOf = async (count) =>
    (await cutScene(sceneOf({ instances: instances.slice(0, count) }), 1)).manifest.cells[0].geometry
      .byteLength
  assert.ok((await sizeOf(2000)) - (await sizeOf(1)) < 2000 * 256)
})

test('an empty scene can be cut, and shows its sky', async () => {
  const instances = [{ prototype: { shapes: [] }, toWorld: IDENTITY }]
  assert.is(meanOf(await render(sceneOf({ instances, lights: [build.sky(2)] }), { cells: 3 })), 2)
})

test('a blob of another layout is refused with both versions', async () => {
  const cut = await cutScene(sceneOf({}), 1)
  cut.blobs.get(cut.manifest.common.hash)[0] = 99
  assert.match(
    await memoryOf(cut).catch((error) => error.message),
    /layout 99, and this tracer reads layout \d/,
  )
})

test.run()
