import { test } from 'uvu'
import * as assert from 'uvu/assert'
import {
  compose,
  IDENTITY,
  rotation,
  transformPoint,
  transformVector,
  translation,
} from '../../src/geometry/affine.ts'
import { normalize, subtract, vectorAt } from '../../src/geometry/vector.ts'
import * as build from './build-scene.ts'
import { probeOf } from './probe.ts'
import { assertNear, meanOf, render } from './render.ts'

const { ball, cameraAt, cube, diffuse, made, placed, quadric, sceneOf, sky, square } = build
const askew = rotation(37, normalize([1, 2, 3]))

test('no ray that is aimed at an edge or a vertex leaves a closed mesh', async () => {
  const random = build.seededRandom(3)
  for (const size of [0.001, 1, 1000]) {
    const center = [3 * size, -2 * size, size]
    const shape = ball(12, made(), compose(placed(center, size), askew))
    const probe = await probeOf(sceneOf({ shapes: [shape] }))
    let leaks = 0
    for (let ray = 0; ray < 100_000; ray++) {
      const first = 3 * Math.floor((random() * shape.indices.length) / 3)
      const [a, b] = [0, 1].map((step) =>
        vectorAt(shape.positions, shape.indices[first + ((ray + step) % 3)]),
      )
      const along = ray % 4 === 0 ? 0 : random()
      const origin = center.map((value) => Math.fround(value + size * (random() - 0.5)))
      probe.standAt(...origin)
      leaks += Number(
        probe.look(
          ...normalize(
            subtract(
              a.map((value, axis) => value + along * (b[axis] - value)),
              origin,
            ),
          ),
        ) === 0,
      )
    }
    assert.is(leaks, 0)
  }
})

test('a ray along an axis finds the very edge of a box', async () => {
  const probe = await probeOf(sceneOf({ shapes: [cube(made(), placed([1000, 0, 0]))] }))
  for (const [x, y] of [
    [999, 0],
    [1001, 0],
    [1000, 1],
    [1001, -1],
    [1000, 0],
  ]) {
    probe.standAt(x, y, 5)
    assert.is(probe.look(0, 0, -1), 4)
  }
})

const white = made(diffuse(0.95))
const ROOMS = {
  'a box': { shapes: [cube(white)] },
  'a tilted box': { shapes: [cube(white, askew)] },
  'an instanced box': {
    instances: [
      {
        prototype: { shapes: [cube(white, placed([40, 0, 0]))] },
        toWorld: compose(askew, translation([-40, 0, 0])),
      },
    ],
  },
  'a sphere': { shapes: [quadric('sphere', white)] },
  'a smooth-shaded ball': { shapes: [{ ...ball(5, white), normals: ball(5, white).positions }] },
}
for (const [name, room] of Object.entries(ROOMS)) {
  test(`${name} stays dark inside under a bright sky`, async () => {
    const lights = [sky(1e6), { kind: 'distant', towardLight: [1, 2, 3], irradiance: [1e6, 1e6, 1e6] }]
    const scene = sceneOf({
      ...room,
      lights,
      camera: cameraAt([0.2, 0.1, 0], [1, 1, 1], { fovDegrees: 100 }),
      film: { maxDepth: 40, samplesPerPixel: 256 },
    })
    const picture = await render(scene, { cells: 4, holders: 1 })
    assert.ok(picture.rays > 1_000_000)
    assert.is(meanOf(picture), 0)
  })
}

test('a corner stays dark where every ray lands within rounding of it', async () => {
  const corner = [1, 1, 1]
  for (const toWorld of [IDENTITY, askew]) {
    const camera = cameraAt([0, 0, 0], transformPoint(toWorld, corner), { fovDegrees: 0.002 })
    const picture = await render(
      sceneOf({
        shapes: [cube(white, toWorld)],
        lights: [sky(1e6)],
        camera,
        film: { maxDepth: 8, samplesPerPixel: 256 },
      }),
    )
    assert.is(meanOf(picture), 0)
  }
})

/** A ball and a cube, 4 cm across, in sun and sky, on a plane that reaches `half` metres each way. */
function stillLife(half, toWorld) {
  const at = (position, size) => compose(toWorld, placed(position, size))
  const paint = made(diffuse(0.6))
  return sceneOf({
    shapes: [
      square(paint, at([0, 0, 0], half)),
      ball(12, paint, at([-0.025, 0, 0.02], 0.02)),
      cube(paint, at([0.025, 0, 0.02], 0.02)),
    ],
    lights: [
      sky(0.3),
      { kind: 'distant', towardLight: transformVector(toWorld, [1, 0.5, 0.7]), irradiance: [3, 3, 3] },
    ],
    camera: {
      ...cameraAt([0, 0, 0], [0, 0, 1]),
      toWorld: compose(toWorld, cameraAt([0, -0.12, 0.12], [0, 0, 0.01]).toWorld),
    },
    film: { width: 32, height: 32, samplesPerPixel: 256 },
  })
}

test('a 4 cm object looks the same on a 10 km plane as on a table', async () => {
  // These numbers are exact in 32 bits, so the tilted plane passes through the same points at both sizes.
  const tilted = [0.75, -0.5, 0.4375, 0, 0.625, 0.75, -0.25, 0, -0.1875, 0.4375, 0.875, 0]
  for (const toWorld of [IDENTITY, tilted]) {
    const [table, plain] = [
      await render(stillLife(8, toWorld)),
      await render(stillLife(5000, toWorld), { cells: 4 }),
    ]
    assertNear(meanOf(plain), meanOf(table), 0.002)
    const worst = Math.max(...table.rgb.map((value, index) => Math.abs(value - plain.rgb[index])))
    assert.ok(worst < 0.03, `a pixel differs by ${worst}`)
    assert.ok(Math.min(...plain.rgb) < 0.3 * Math.max(...plain.rgb), 'the shadows are there')
  }
})

test('a 10 km plane does not shadow itself, even in a grazing sun', async () => {
  for (const toWorld of [IDENTITY, askew]) {
    const sun = {
      kind: 'distant',
      towardLight: transformVector(toWorld, [Math.sqrt(1 - 0.02 ** 2), 0, 0.02]),
      irradiance: [100, 100, 100],
    }
    const camera = cameraAt(transformPoint(toWorld, [3000, 0, 0.1]), transformPoint(toWorld, [3000, 0.1, 0]))
    const { rgb } = await render(
      sceneOf({
        shapes: [square(made(diffuse(1)), compose(toWorld, placed([0, 0, 0], 5000)))],
        lights: [sun],
        camera,
      }),
    )
    for (const value of rgb) assertNear(value, 2 / Math.PI, 0.002)
  }
})

test.run()
