// Scenes whose right answer is one number, whatever their size.
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { compose, rotation, scaling } from '../../src/geometry/affine.ts'
import * as build from './build-scene.ts'
import { assertNear, meanOf, render } from './render.ts'

const {
  ball,
  cameraAt,
  cube,
  dielectric,
  diffuse,
  glowing,
  made,
  mirror,
  placed,
  quadric,
  sceneOf,
  sky,
  translucent,
} = build

const LOSSLESS = {
  'white paint': [diffuse(1)],
  'a mirror': [mirror(1)],
  glass: [dielectric(0)],
  paper: [diffuse(0.5), translucent(0.5)],
  'a blend': [diffuse(0.3), mirror(0.3), translucent(0.4)],
}

/** A sphere, a mesh and a stretched instance that all light each other. */
function groupOf(appearance, size) {
  const at = (position, radius) =>
    placed(
      position.map((value) => value * size),
      radius * size,
    )
  const toWorld = compose(at([0, 0, 1], 0.5), compose(rotation(25, [0.6, 0, 0.8]), scaling([1.5, 1, -0.5])))
  return {
    shapes: [
      quadric('sphere', appearance, at([-0.6, 0, 0], 0.55)),
      ball(8, appearance, at([0.6, 0, 0], 0.55)),
    ],
    instances: [{ prototype: { shapes: [cube(appearance)] }, toWorld }],
    camera: cameraAt([0, -3 * size, size], [0, 0, 0.4 * size]),
  }
}

for (const size of [0.001, 1, 1000]) {
  for (const [name, lobes] of Object.entries(LOSSLESS)) {
    test(`${name} vanishes under an even sky, at scale ${size}`, async () => {
      const scene = sceneOf({
        ...groupOf(made(...lobes), size),
        lights: [sky(1)],
        film: { maxDepth: 300, samplesPerPixel: 256 },
      })
      const picture = await render(scene, { cells: 3 })
      assertNear(meanOf(picture), 1, 0.005)
      assert.ok(picture.rays > 1.4 * 16 * 16 * 256, 'the shapes are in view')
      assert.is(picture.droppedSamples, 0)
    })
  }

  for (const [name, shapeOf] of Object.entries({ sphere: (...rest) => quadric('sphere', ...rest), cube })) {
    test(`the inside of a glowing ${name} sums its bounces, at scale ${size}`, async () => {
      const walls = shapeOf(glowing(1, { ...made(diffuse(0.5)), flipped: true }), placed([size, 0, 0], size))
      const scene = sceneOf({ shapes: [walls], camera: cameraAt([1.2 * size, 0, 0], [0, size, 0]) })
      for (const [maxDepth, expected] of [
        [0, 1],
        [1, 1.5],
        [2, 1.75],
        [60, 2],
      ]) {
        assertNear(
          meanOf(await render(scene, { maxDepth, cells: 2 })),
          expected,
          0.005,
          `the picture at depth ${maxDepth}`,
        )
      }
    })
  }
}

test('rough surfaces lose a little and make nothing', async () => {
  const perfect = (alpha) => build.conductor(alpha, 0, 1e4)
  const cases = [
    [perfect(0.01), 0.99],
    [perfect([0.1, 0.3]), 0.85],
    [dielectric(0.1), 0.85],
    [diffuse(1, 20), 0.85],
  ]
  for (const [lobe, least] of cases) {
    const scene = sceneOf({
      ...groupOf(made(lobe), 1),
      lights: [sky(1)],
      film: { maxDepth: 100, samplesPerPixel: 256 },
    })
    const mean = meanOf(await render(scene))
    assert.ok(mean > least && mean < 1.002, `a ${lobe.kind} lobe gives ${mean}`)
  }
})

test('every pixel filter keeps an even sky even', async () => {
  const filters = [
    { kind: 'triangle' },
    { kind: 'gaussian', alpha: 2 },
    { kind: 'mitchell', b: 1 / 3, c: 1 / 3 },
    { kind: 'sinc', tau: 3 },
  ]
  for (const filter of filters) {
    const film = { filter: { ...filter, radiusX: 2, radiusY: 3 }, samplesPerPixel: 256, scale: 3 }
    assertNear(meanOf(await render(sceneOf({ lights: [sky(0.5)], film }))), 1.5, 0.005, filter.kind)
  }
})

test('the sums have room for a sun and digits for starlight', async () => {
  for (const radiance of [2e9, 1e-5]) {
    const scene = sceneOf({
      shapes: [cube(made(diffuse(1)))],
      lights: [sky(radiance)],
      film: { width: 2, height: 2, samplesPerPixel: 65_536 },
    })
    assertNear(meanOf(await render(scene)), radiance, 0.005)
  }
})

test.run()
