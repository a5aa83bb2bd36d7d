import {
  BIN_COUNT,
  facingDirection,
  FIRST_OPENING_BIN,
  Guide,
  PIXELS_PER_BLOCKED,
  TILE_COUNT,
} from '@idlelight/tracer/layout'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { summedAreas } from '../../src/cut/summed-areas.ts'
import { compose, rotation, scaling } from '../../src/geometry/affine.ts'
import { rangeOf } from '../../src/geometry/sub-mesh.ts'
import { LINE_NUMBERS, openShareOf, readLessons } from '../../src/guide/lessons.ts'
import { findOpenings } from '../../src/guide/openings.ts'
import { leafAt, leavesOf } from '../../src/guide/regions.ts'
import { writeGuide } from '../../src/guide/write-guide.ts'
import { cutScene, frameScene, learnGuide, learningFrames, withGuide } from '../../src/index.ts'
import * as build from './build-scene.ts'
import { REJECTION, sphereSurprise } from './chi-square.ts'
import { learn, lessonSums } from './learn.ts'
import { probeOf } from './probe.ts'
import { assertNear, meanOf, render } from './render.ts'

const { diffuse, made, placed, sceneOf, square } = build
const paint = made(diffuse(0.4))
const random = build.seededRandom(3)
const image = {
  width: 48,
  height: 24,
  channels: 1,
  encoding: 'float',
  texels: new Float32Array(1152).map(() => 0.5 + random()),
}
const film = { width: 64, height: 64, samplesPerPixel: 16 }

/** A box whose lid leaves a gap along one side. */
function roomUnder(lights, more = []) {
  const box = build.cube(paint)
  const walls = { ...box, indices: box.indices.filter((_, at) => at < 6 || at >= 12) }
  const lid = square(paint, compose(placed([-0.1, 0, 1]), scaling([0.9, 1, 1])))
  return sceneOf({
    shapes: [walls, lid, ...more],
    lights,
    film,
    camera: build.cameraAt([0, -0.9, 0], [0, 0, -0.8], { fovDegrees: 90 }),
  })
}

const guideOf = async (scene) => learn(scene, await cutScene(scene, 1), {})

async function noiseOf(scene, guide) {
  const [a, b] = [await render(scene, { guide, seed: 1 }), await render(scene, { guide, seed: 2 })]
  const variance = a.rgb.reduce((sum, value, at) => sum + (value - b.rgb[at]) ** 2, 0)
  return { mean: meanOf(a) + meanOf(b), cost: variance * a.rays }
}

const lamp = square(build.glowing(20), compose(placed([-0.5, 0, 0.9], 0.05), rotation(180, [1, 0, 0])))
const sun = { kind: 'distant', towardLight: [0.5, 0, 1], irradiance: [1, 1, 1], widthDegrees: 5 }
const ROOMS = {
  'an even sky': { scene: roomUnder([build.sky(10)]), gain: 8 },
  'a map': { scene: roomUnder([build.sky(10, { image })]), gain: 6 },
  'a map, a sun and a lamp': { scene: roomUnder([build.sky(40, { image }), sun], [lamp]), gain: 1.1 },
}
for (const [name, { scene, gain }] of Object.entries(ROOMS)) {
  test(`in a room under ${name}, a guide keeps the light and takes noise away`, async () => {
    const [plain, guided] = [await noiseOf(scene), await noiseOf(scene, await guideOf(scene))]
    assertNear(guided.mean, plain.mean, 0.025)
    assert.ok(plain.cost > gain * guided.cost, `the gain is ${plain.cost / guided.cost}`)
  })
}

test('where a lamp or a sun in the map gives most of the light, there is no guide', async () => {
  assert.is(await guideOf(roomUnder([build.sky(2, { image })], [lamp])), undefined)
  const texels = new Float32Array(512 * 256).fill(1).map((it, at) => (at === 512 * 10 ? 2e6 : it))
  const sunny = { ...image, width: 512, height: 256, texels }
  assert.is(await guideOf(roomUnder([build.sky(1, { image: sunny })])), undefined)
})

/** Lessons from all over a room, which reached the sky through one of two windows in a recess. */
function lessonsThrough(windows) {
  const count = 4000
  const lines = new Float32Array(LINE_NUMBERS * count)
  for (let lesson = 0; lesson < count; lesson++) {
    const origin = [random(), random(), random()].with(lesson % 3, Math.round(random()))
    const [x, z] = windows[lesson % 2].map((it) => it + 0.1 * (random() - 0.5))
    const step = [x - origin[0], 1.1 - origin[1], z - origin[2]]
    lines.set([...origin, ...step.map((it) => it / Math.hypot(...step)), 26], LINE_NUMBERS * lesson)
  }
  const bins = Uint16Array.from({ length: count }, () => 128 * random())
  return { count, lines, bins, weights: new Float32Array(count).fill(1) }
}

test('openings are found where the lines of the lessons meet, though no lesson lies there', () => {
  const windows = [
    [0.2, 0.3],
    [0.8, 0.4],
  ]
  const lessons = lessonsThrough(windows)
  const { clouds, shares } = findOpenings(lessons, [rangeOf(0, lessons.count)])
  const taken = windows.map(([x, z]) =>
    shares.reduce((sum, share, at) => {
      const [cloudX, cloudY, cloudZ] = clouds[at % clouds.length].numbers
      return Math.hypot(cloudX - x, cloudY - 1.1, cloudZ - z) < 0.1 ? sum + share / lessons.count : sum
    }, 0),
  )
  for (const share of taken) assert.ok(share > 0.4, `the windows' clouds take ${taken.join(' and ')}`)
})

test('guided samples have the density that a bounce works out', async () => {
  const sky = build.sky(10, { image })
  // The probe has no room around it, and so looks the guide up at another place. Any region will do.
  const open = sceneOf({ lights: [sky] })
  const probe = await probeOf(open, withGuide(frameScene(open), await guideOf(roomUnder([sky]))))
  probe.standAt(0, 0, 0)
  probe.face(0, 0, 1)
  const draw = (index) => (probe.seed(index, 0), probe.drawLight(), probe.vectors)
  assert.ok(sphereSurprise(draw, probe.lightDensity, { side: 32, steps: 16 }) < REJECTION)
  const unguided = await probeOf(open)
  assert.ok(sphereSurprise(draw, unguided.lightDensity, { side: 32, steps: 16 }) > REJECTION)
})

test('the pixels that keep their blocked samples stand for all of them', async () => {
  const scene = roomUnder([build.sky(10, { image })])
  const frame = learningFrames(scene, { size: { width: 160, height: 160 } }).at(-1)
  const sums = await lessonSums(await cutScene(scene, 1), frame)
  const { count, blocked } = readLessons(sums, frame.width)
  assert.ok(openShareOf(sums) < 0.2)
  assertNear(count / (count + PIXELS_PER_BLOCKED * blocked.count), openShareOf(sums), 0.05)
})

test('a guided picture is the same for any cut', async () => {
  const scene = roomUnder([build.sky(40, { image }), sun], [lamp])
  const options = { guide: await guideOf(scene), samplesPerPixel: 2 }
  assert.equal(
    (await render(scene, { ...options, cells: 5, routing: 'portals' })).sums,
    (await render(scene, options)).sums,
  )
})

const EVEN_PARTS = new Float64Array(BIN_COUNT)
  .fill(1, 0, TILE_COUNT)
  .fill(TILE_COUNT, TILE_COUNT, FIRST_OPENING_BIN)

/** With the same advice for every region. */
function evenGuide({ rays = [1, 1, 1, 1], floor = 0, tree = {} }) {
  return writeGuide(
    tree,
    [],
    new Map(leavesOf(tree).map((leaf) => [leaf, { parts: EVEN_PARTS, rays, floor }])),
  )
}

for (const count of [1, 2, 64, 65, 192]) {
  test(`the kernel finds the region that a walk down a tree of ${count} does`, async () => {
    const scene = roomUnder([build.sky(1)])
    const anywhere = () => [...[0, 1, 2].map(() => 2 * random() - 1), Math.floor(128 * random())]
    const coordinatesIn = ({ vectors }) =>
      Float32Array.of(...vectors.subarray(0, 3), ...vectors.subarray(4, 7))
    const plain = await probeOf(scene)
    const tree = {}
    for (let leaves = 1; leaves < count; leaves++) {
      plain.findRegion(...anywhere())
      const [coordinates, axis] = [coordinatesIn(plain), Math.floor(6 * random())]
      const position = coordinates[axis] + (axis < 3 && leaves % 2 ? 0.5 : 0)
      leafAt(tree, coordinates, 0).cut = { axis, position, below: {}, above: {} }
    }
    const breadthFirst = [tree]
    for (const { cut } of breadthFirst) if (cut) breadthFirst.push(cut.below, cut.above)
    const numbered = breadthFirst.filter(({ cut }) => !cut)
    const probe = await probeOf(scene, withGuide(frameScene(scene), evenGuide({ tree })))
    for (let trial = 0; trial < 20_000; trial++) {
      const found = probe.findRegion(...anywhere())
      assert.is(found, numbered.indexOf(leafAt(tree, coordinatesIn(probe), 0)))
    }
  })
}

for (const [name, { scene }] of Object.entries(ROOMS)) {
  test(`under ${name}, a floor spares dim shadow rays, keeps the light, and the bits for any cut`, async () => {
    const rays = [8, 8, 8, 8]
    const all = await render(scene, { guide: evenGuide({ rays }) })
    const guide = evenGuide({ rays, floor: 8 / frameScene(scene).radiancePerUnit })
    const some = await render(scene, { guide })
    assert.ok(some.rays < 0.8 * all.rays, `${some.rays} rays of ${all.rays} are left`)
    assertNear(meanOf(some), meanOf(all), 0.025)
    assert.equal(
      (await render(scene, { guide, samplesPerPixel: 1, cells: 5, routing: 'portals' })).sums,
      (await render(scene, { guide, samplesPerPixel: 1 })).sums,
    )
  })
}

test('a stored guide that has no floors traces every shadow ray', async () => {
  const { scene } = ROOMS['a map']
  const stored = evenGuide({ floor: 1e30 }).slice(0, -4)
  new DataView(stored.buffer).setUint32(Guide.offsets.hasFloors, 0, true)
  assert.equal(
    (await render(scene, { guide: stored })).sums,
    (await render(scene, { guide: evenGuide({}) })).sums,
  )
})

for (const rays of [
  [0.5, 0.5, 0.5, 0.5],
  [8, 8, 8, 8],
  [1, 1 / 8, 1 / 4, 1 / 8],
  [2, 8, 1, 4],
]) {
  test(`${rays.join(', ')} shadow rays for a path's surfaces keep the light, and the bits for any cut`, async () => {
    const scene = roomUnder([build.sky(40, { image }), sun], [lamp])
    const guide = evenGuide({ rays })
    const [plain, guided] = [await render(scene), await render(scene, { guide })]
    assertNear(meanOf(guided), meanOf(plain), 0.025)
    assert.is(guided.rays > plain.rays, rays[1] > 1)
    const options = { guide, samplesPerPixel: 1 }
    assert.equal(
      (await render(scene, { ...options, cells: 5, routing: 'portals' })).sums,
      (await render(scene, options)).sums,
    )
  })
}

test('an open sky gets no guide, and nonsense from a volunteer gives one that can be rendered', async () => {
  const outside = sceneOf({
    shapes: [square(paint, placed([0, 0, 0], 9)), build.cube(paint)],
    lights: [build.sky(1)],
    film,
  })
  assert.is(await guideOf(outside), undefined)
  const noise = new BigInt64Array(new Uint32Array(24_000).map(() => random() * 2 ** 32).buffer)
  const { droppedSamples } = await render(outside, { guide: learnGuide(noise, 40, 1), samplesPerPixel: 1 })
  assert.is(droppedSamples, 0)
})

test('among ten thousand emitting triangles, 16 samples find the few that matter', async () => {
  const side = 70
  const shapes = Array.from({ length: side * side }, (_, at) => {
    const [x, y] = [at % side, Math.floor(at / side)].map((step) => 3 * (step - (side - 1) / 2))
    return square(build.glowing(100), compose(placed([x, y, 1], 0.05), rotation(180, [1, 0, 0])))
  })
  const floor = square(paint, placed([0, 0, 0], 500))
  const camera = build.cameraAbove([0, 0, 0.5], 1.5)
  const scene = sceneOf({ shapes: [floor, ...shapes], camera, film: { maxDepth: 1, samplesPerPixel: 16 } })
  const [a, b] = [await render(scene, { seed: 1 }), await render(scene, { seed: 2 })]
  // All of the lamps' light comes down on the floor.
  assertNear(meanOf(a), (0.4 * 100 * 0.1 ** 2) / 3 ** 2, 0.06)
  const deviation = Math.sqrt(
    a.rgb.reduce((sum, it, at) => sum + (it - b.rgb[at]) ** 2, 0) / 2 / a.rgb.length,
  )
  // Chosen by power alone, it would be about ten times the mean.
  assert.ok(deviation < 0.4 * meanOf(a), `it is ${deviation / meanOf(a)} of the mean`)
})

test('a summed-area table gives back a dim cell beside a sun', () => {
  const weights = new Float32Array(64 * 32).fill(1)
  ;[weights[0], weights[5]] = [1e6, 0]
  const sums = summedAreas(weights, 64, 32)
  const cell = (x, y) =>
    sums[65 * y + x] - sums[65 * y + x + 1] - sums[65 * y + x + 65] + sums[65 * y + x + 66]
  assertNear(cell(63, 31) / cell(0, 0), 1e-6, 1e-3)
  assert.is(cell(5, 0), 0)
})

test('a facing is near its normal, and is the same in the kernel and in a guide', async () => {
  const probe = await probeOf(sceneOf({}))
  for (let trial = 0; trial < 5000; trial++) {
    const raw = [random(), random(), random()].map((it) => it - 0.5)
    const normal = raw.map((it) => it / Math.hypot(...raw))
    const direction = facingDirection(probe.face(...normal))
    assert.ok(Math.hypot(...direction.map((it, axis) => it - probe.vectors[axis])) < 1e-6)
    assert.ok(Math.hypot(...direction.map((it, axis) => it - normal[axis])) < 0.45)
  }
})

test.run()
