import { ROUTINGS } from '@idlelight/protocol/work'
import * as fc from 'fast-check'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { rotation } from '../../src/geometry/affine.ts'
import { normalize } from '../../src/geometry/vector.ts'
import { frameScene } from '../../src/index.ts'
import * as build from './build-scene.ts'
import { randomScene } from './random-scene.ts'
import { assertNear, meanOf, render } from './render.ts'

const { ball, cameraAt, conductor, cube, dielectric, diffuse, glowing, made, placed, sceneOf, sky, square } =
  build
const distance = (a, b) => Math.hypot(...a.rgb.map((value, index) => value - b.rgb[index]))

/** Balls under a ceiling light so wide that bounces and light samples share it, and find it in other cells. */
function litRoom(lobe, film = {}) {
  const balls = [-1.5, 0, 1.5].flatMap((x) =>
    [-0.4, 1.2].map((z) => ball(6, made(lobe), placed([x, x / 2, z], 0.5))),
  )
  const ceiling = square(glowing(2, { flipped: true }), placed([0, 0, 2], 3))
  return sceneOf({
    shapes: [square(made(diffuse(0.7)), placed([0, 0, -1], 3)), ceiling, ...balls],
    film: { samplesPerPixel: 256, maxDepth: 8, ...film },
  })
}

test('rays are exact until they are forwarded', async () => {
  const scene = litRoom(dielectric(0.1), { samplesPerPixel: 16 })
  const kept = await render(scene, { codec: 'uniquant', cells: 4, holders: 1 })
  assert.equal(kept.sums, (await render(scene, { codec: 'raw' })).sums)
})

for (const routing of ROUTINGS) {
  // With room for a whole small scene in the shell, no ray would travel.
  const cut = { codec: 'uniquant', cells: 8, routing, sharedBytes: 20_000 }

  for (const [name, lobe] of Object.entries({
    paint: diffuse(0.8),
    glass: dielectric(0),
    metal: conductor(0.02),
  })) {
    test(`uniquant and raw agree within noise on ${name}, by ${routing}`, async () => {
      const scene = litRoom(lobe)
      const [rounded, raw] = [await render(scene, cut), await render(scene, { codec: 'raw' })]
      const noise = distance(await render(scene, { codec: 'raw', seed: 1 }), raw)
      assert.ok(distance(rounded, raw) > 0 && distance(rounded, raw) < 0.3 * noise)
      assertNear(meanOf(rounded), meanOf(raw), 0.001)
    })
  }

  test(`no light leaks into a closed room at its portals, by ${routing}`, async () => {
    const white = made(diffuse(0.95))
    for (const toWorld of [undefined, rotation(37, normalize([1, 2, 3]))]) {
      // The things outside put portals along the walls, and cells beyond them.
      const outside = [-1.5, 1.5].flatMap((x) => [-1.5, 1.5].map((y) => cube(white, placed([x, y, 0], 0.5))))
      const scene = sceneOf({
        shapes: [cube(white, toWorld), ball(3, white, placed([-0.3, 0, 0], 0.2)), ...outside],
        lights: [sky(1e6)],
        camera: cameraAt([0.2, 0.1, 0], [1, 1, 1], { fovDegrees: 100 }),
        film: { maxDepth: 40, samplesPerPixel: 256 },
      })
      const picture = await render(scene, { ...cut, cells: 16 })
      assert.ok(picture.forwards > 20_000, `${picture.forwards} forwards`)
      assert.is(meanOf(picture), 0)
    }
  })

  test(`even the coarsest rounding sends no ray back and forth, by ${routing}`, async () => {
    const uniquant = { grouping: 'none', diffuseBits: 8, specularBits: 8 }
    const property = fc.asyncProperty(randomScene, fc.integer({ min: 2, max: 9 }), async (scene, cells) => {
      const { forwards, rays, droppedSamples } = await render(scene, { ...cut, cells, uniquant })
      assert.ok(forwards <= rays * cells)
      assert.is(droppedSamples, 0)
    })
    await fc.assert(property, { seed: 99, numRuns: 40, endOnFailure: true })
  })
}

test('every grouping and quantiser gives the picture, from large groups and from groups of one', async () => {
  const scene = litRoom(conductor(0.2), { width: 8, height: 8, samplesPerPixel: 32 })
  const raw = await render(scene, { codec: 'raw' })
  const noise = distance(await render(scene, { codec: 'raw', seed: 1 }), raw)
  for (const grouping of ['spherical', 'fibonacci', 'fibonacci-table', 'none']) {
    for (const quantiser of ['octahedral', 'fibonacci']) {
      const uniquant = { grouping, quantiser, diffuseBits: 31, specularBits: 32 }
      for (const tasks of [{}, { tile: 1, samples: 1 }]) {
        const picture = await render(scene, {
          codec: 'uniquant',
          cells: 4,
          routing: 'portals',
          uniquant,
          ...tasks,
        })
        assert.ok(distance(picture, raw) < 0.2 * noise, `${grouping}, ${quantiser}`)
      }
    }
  }
})

test('a bounce is small on its portal, and larger after a mirror', async () => {
  const bytesPerBounce = async (lobe, uniquant) => {
    // With no light there is no shadow ray, and the camera's own cell is the first holder's.
    const scene = sceneOf({
      shapes: [ball(8, made(lobe))],
      camera: cameraAt([-0.5, -0.5, -0.5], [-1, -1, -1]),
    })
    const { groupBytes, forwards } = await render(scene, {
      codec: 'uniquant',
      cells: 2,
      routing: 'portals',
      uniquant,
    })
    return groupBytes / forwards
  }
  const [paint, mirror] = [diffuse(0.9), build.mirror(0.9)]
  const [paintBytes, mirrorBytes] = [await bytesPerBounce(paint), await bytesPerBounce(mirror)]
  assert.ok(paintBytes < 19 && mirrorBytes < 19, `${paintBytes} and ${mirrorBytes}`)
  assertNear((await bytesPerBounce(paint, { diffuseBits: 24 })) - paintBytes, 1, 0.02)
  assertNear((await bytesPerBounce(mirror, { specularBits: 32 })) - mirrorBytes, 1, 0.02)
  assert.is(await bytesPerBounce(mirror, { diffuseBits: 24 }), mirrorBytes)
})

test('rounding at birth shows what the mapping gains', async () => {
  const scene = litRoom(dielectric(0), { samplesPerPixel: 16 })
  const raw = await render(scene, { codec: 'raw' })
  const errorOf = async (grouping) =>
    distance(
      await render(scene, { codec: 'uniquant', uniquant: { grouping, specularBits: 16, atBirth: true } }),
      raw,
    )
  const [mapped, plain] = [await errorOf('fibonacci'), await errorOf('none')]
  assert.ok(mapped > 0 && mapped < plain / 3, `${mapped} and ${plain}`)
})

test('a width that no ray has room for is refused', () => {
  const options = { codec: 'uniquant', uniquant: { specularBits: 33 } }
  assert.throws(() => frameScene(litRoom(diffuse(1)), options), /from 8 to 32, not 33/)
})

test.run()
