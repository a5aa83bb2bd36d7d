// Lights, cameras and textures against what they should give on paper.
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { compose, IDENTITY, rotation, scaling } from '../../src/geometry/affine.ts'
import { frameScene } from '../../src/index.ts'
import * as build from './build-scene.ts'
import { assertNear, meanOf, render } from './render.ts'

const {
  cameraAbove,
  cameraAt,
  constant,
  diffuse,
  glowing,
  gray,
  made,
  placed,
  quadric,
  sceneOf,
  sky,
  square,
} = build
const floor = square(made(diffuse(1)), placed([0, 0, 0], 100))
const overhead = { kind: 'distant', towardLight: [0, 0, 1], irradiance: gray(Math.PI) }
const uvMapping = { kind: 'uv', transform: IDENTITY }

/** The irradiance at a point of a white floor. */
async function irradianceAt([x, y], { shapes = [], lights = [] }) {
  const scene = sceneOf({
    shapes: [floor, ...shapes],
    lights,
    camera: cameraAbove([x, y, 0.1], 0.001),
    film: { maxDepth: 1 },
  })
  return Math.PI * meanOf(await render(scene, { cells: 2 }))
}

/** A 2 by 2 picture of the unit square's middle, lit so that a pixel is its albedo. Its left is +x. */
async function albedos(shapes, more = {}) {
  const film = { width: 2, height: 2, maxDepth: 1, filter: { kind: 'box', radiusX: 0.001, radiusY: 0.001 } }
  const { rgb } = await render(
    sceneOf({ shapes, lights: [overhead], camera: cameraAbove([0, 0, 5], 1), film, ...more }),
  )
  const [upperRight, upperLeft, lowerRight, lowerLeft] = [0, 3, 6, 9].map(
    (index) => Math.round(100 * rgb[index]) / 100,
  )
  return [upperLeft, upperRight, lowerLeft, lowerRight]
}

test('a point light falls off with the square of the distance', async () => {
  const lights = [{ kind: 'point', position: [0, 0, 4], intensity: gray(50) }]
  assertNear(await irradianceAt([3, 0], { lights }), (50 / 25) * 0.8, 0.002)
})

test('a spot light is full inside, fades and ends', async () => {
  const lights = [
    {
      kind: 'spot',
      position: [0, 0, 1],
      direction: [0, 0, -2],
      intensity: gray(1),
      innerDegrees: 30,
      outerDegrees: 60,
    },
  ]
  const ramp = (Math.SQRT1_2 - 0.5) / (Math.sqrt(0.75) - 0.5)
  assertNear(await irradianceAt([0, 0], { lights }), 1, 0.002)
  assertNear(await irradianceAt([1, 0], { lights }), (ramp ** 4 * Math.SQRT1_2) / 2, 0.005)
  assert.is(await irradianceAt([2, 0], { lights }), 0)
})

test('spheres and disks give their textbook irradiance, from their front only', async () => {
  const above = placed([0, 0, 2])
  assertNear(
    await irradianceAt([0, 0], { shapes: [quadric('sphere', glowing(1), above)] }),
    Math.PI / 4,
    0.005,
  )
  assertNear(
    await irradianceAt([0, 0], { shapes: [quadric('disk', glowing(1, { flipped: true }), above)] }),
    Math.PI / 5,
    0.005,
  )
  assert.is(await irradianceAt([0, 0], { shapes: [quadric('disk', glowing(1), above)] }), 0)
})

test('a tiny lamp far away keeps its strength', async () => {
  const shapes = [quadric('sphere', glowing(1e10), placed([0, 0, 100], 0.001))]
  assertNear(await irradianceAt([0, 0], { shapes }), Math.PI, 0.005)
})

test('lights of all kinds add up', async () => {
  const lights = [overhead, { kind: 'point', position: [0, 0, 1], intensity: gray(2) }, sky(0.25), sky(0.25)]
  assertNear(await irradianceAt([0, 0], { lights }), 1.5 * Math.PI + 2, 0.01)
})

test("a map's top row is up, and its left edge turns from +x to +y", async () => {
  const texels = Float32Array.from({ length: 32 * 16 }, (_, index) =>
    Number(index % 32 < 8 && index < 32 * 8),
  )
  const lights = [sky(1, { image: { width: 32, height: 16, channels: 1, encoding: 'float', texels } })]
  const seen = async (target) =>
    meanOf(await render(sceneOf({ lights, camera: cameraAt([0, 0, 0], target, { fovDegrees: 5 }) })))
  assert.equal([await seen([1, 1, 1]), await seen([1, -1, 1]), await seen([1, 1, -1])], [1, 0, 0])
  assertNear(await irradianceAt([0, 0], { lights }), Math.PI / 4, 0.01)
})

test('an image is the right way up, and decoded from sRGB', async () => {
  const image = {
    width: 2,
    height: 2,
    channels: 1,
    encoding: 'srgb8',
    texels: Uint8Array.of(255, 188, 124, 0),
  }
  const texture = { kind: 'image', image, mapping: uvMapping, wrap: 'repeat', luminance: false }
  assert.equal(await albedos([square(made(diffuse(texture)))]), [1, 0.5, 0.2, 0])

  const shifted = { kind: 'uv', transform: placed([0.5, 0, 0]) }
  const wrapped = (wrap) => albedos([square(made(diffuse({ ...texture, mapping: shifted, wrap })))])
  assert.equal(await wrapped('repeat'), [0.5, 1, 0, 0.2])
  assert.equal(await wrapped('clamp'), [0.5, 0.5, 0, 0])
  assert.equal(await wrapped('black'), [0.5, 0, 0, 0])
})

const checker = (a, b) => ({
  kind: 'checker',
  a: constant(a),
  b: constant(b),
  mapping: { kind: 'uv', transform: scaling([2, 2, 1]) },
})

test('textures combine', async () => {
  const mixed = { kind: 'mix', a: constant(0.2), b: constant(1), amount: checker(0.25, 1) }
  assert.equal(
    await albedos([square(made(diffuse({ kind: 'product', a: mixed, b: constant(0.5) })))]),
    [0.5, 0.2, 0.2, 0.5],
  )
})

test('alpha cuts holes for all rays, and shadow alpha for shadows only', async () => {
  const sheet = (more) => ({ ...square(made(diffuse(0.5)), placed([0, 0, 1])), ...more })
  assert.equal(await albedos([floor, sheet({ alpha: checker(0, 1) })]), [0.5, 1, 1, 0.5])
  assert.equal(await albedos([floor, sheet({ shadowAlpha: checker(0, 1) })]), [0.5, 0.5, 0.5, 0.5])
  assert.equal(
    await albedos([floor, sheet({ shadowAlpha: checker(0, 1) })], { camera: cameraAbove([0, 0, 0.5], 1) }),
    [0, 1, 1, 0],
  )
})

test('smooth normals and bumps tilt the shading', async () => {
  const normals = Float32Array.from({ length: 12 }, (_, index) => [0.6, 0, 0.8][index % 3])
  assert.equal(await albedos([{ ...square(made(diffuse(1))), normals }]), [0.8, 0.8, 0.8, 0.8])

  // The height rises by 1.5 across the square, which is 2 wide.
  const image = {
    width: 64,
    height: 1,
    channels: 1,
    encoding: 'float',
    texels: new Float32Array(64).map((_, column) => (1.5 * column) / 64),
  }
  const bump = { kind: 'image', image, mapping: uvMapping, wrap: 'clamp', luminance: false }
  const lights = [{ ...overhead, towardLight: [-0.6, 0, 0.8] }]
  assert.equal(
    await albedos([square({ material: { lobes: [diffuse(1)], bump }, flipped: false })], { lights }),
    [1, 1, 1, 1],
  )
})

test('smooth surfaces reflect by Fresnel, head on', async () => {
  const reflectance = async (lobe) => {
    const shapes = [square(made(lobe)), square(made(), placed([0, 0, -1], 9))]
    return meanOf(
      await render(
        sceneOf({
          shapes,
          lights: [sky(1)],
          camera: cameraAbove([0, 0, 5], 0.5),
          film: { samplesPerPixel: 256 },
        }),
      ),
    )
  }
  assertNear(await reflectance(build.dielectric(0)), 0.04, 0.01)
  assertNear(await reflectance(build.conductor(0, 0.5, 2)), (0.25 + 4) / (2.25 + 4), 0.002)
})

test('an instance looks like its shapes, also when mirrored', async () => {
  const glass = made(build.dielectric(0.2))
  const toWorld = compose(rotation(30, [0, 0.6, 0.8]), scaling([-0.9, 0.5, 0.7]))
  const shared = { lights: [sky(0.2), overhead], film: { samplesPerPixel: 1024, width: 8, height: 8 } }
  const shapesAt = (transform, flipped) => [
    build.cube({ ...glass, flipped }, transform),
    quadric('cylinder', made(diffuse(0.5)), compose(transform, placed([2, 0, 0], 0.5))),
  ]
  const direct = await render(sceneOf({ ...shared, shapes: shapesAt(toWorld, true) }))
  const instanced = await render(
    sceneOf({ ...shared, instances: [{ prototype: { shapes: shapesAt(IDENTITY, false) }, toWorld }] }),
  )
  for (const half of [(x) => x < 4, (x) => x >= 4])
    assertNear(meanOf(instanced, 0, half), meanOf(direct, 0, half), 0.02)
})

test('a thin lens is sharp at its focus and blurred elsewhere', async () => {
  const blurredPixels = async (focalDistance) => {
    const camera = cameraAt([0, 0, 4], [0, 0, 0], { lensRadius: 0.5, focalDistance, fovDegrees: 20 })
    const { rgb } = await render(sceneOf({ shapes: [square(glowing(1), placed([5, 0, 0], 5))], camera }))
    return rgb.filter((value) => value > 0.01 && value < 0.99).length / (3 * 16)
  }
  assert.is(await blurredPixels(4), 0)
  assert.ok((await blurredPixels(2)) >= 10)
})

test('a crop window is that part of the picture', async () => {
  const scene = sceneOf({
    shapes: [square(glowing(1), placed([-1, 1, 0]))],
    camera: cameraAbove([0, 0, 1], 1),
  })
  const part = await render({ ...scene, film: { ...scene.film, crop: [0.5, 1, 0, 0.5] } })
  assert.equal([part.width, part.height, meanOf(part), meanOf(await render(scene))], [8, 8, 1, 0.25])
})

test('settings past the limits are refused by name', () => {
  const scene = sceneOf({})
  assert.throws(
    () => frameScene(scene, { samplesPerPixel: 70_000 }),
    /samples a pixel must be a whole number from 1 to 65536, not 70000/,
  )
  assert.throws(() => frameScene(scene, { size: { width: 0, height: 5 } }), /width must be/)
  assert.throws(() => frameScene(scene, { maxDepth: 1.5 }), /maximum depth/)
})

test.run()
