// Hits of one material are shaded four at a time, and a texture can give each of them other terms.
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { scaling } from '../../src/geometry/affine.ts'
import * as build from './build-scene.ts'
import { render } from './render.ts'

const { cameraAbove, conductor, constant, dielectric, diffuse, made, placed, principled, square } = build
const SIDE = 6
const mapping = { kind: 'uv', transform: scaling([SIDE, SIDE, 1]) }

/** Each takes a function that makes a texture of two values. */
const LOBES = {
  'Lambert beside Oren-Nayar and black': (pick) => [
    { ...diffuse(0.5), sigmaDegrees: pick(0, 40) },
    diffuse(pick(0.2, 0)),
  ],
  'a mirror beside rough metal': (pick) => [{ ...conductor(0), alphaU: pick(0, 0.3), alphaV: pick(0, 0.1) }],
  'clear glass beside rough': (pick) => [{ ...dielectric(0), alphaU: pick(0, 0.3), alphaV: pick(0, 0.3) }],
  'rough glass beside none': (pick) => [{ ...dielectric(0.2), eta: pick(1, 1.5) }],
  'a coat and a sheen beside neither': (pick) => [
    principled({ clearcoat: pick(0, 1), clearcoatRoughness: 0.3, sheenColor: pick(0.5, 0), roughness: 0.4 }),
  ],
  'a smooth thin wall beside a rough one': (pick) => [
    principled({
      transmission: 0.6,
      roughness: pick(0, 0.5),
      clearcoat: 1,
      clearcoatRoughness: pick(0.2, 0),
    }),
  ],
  'solid glass beside metal': (pick) => [
    principled({ transmission: 1, isSolid: true, metallic: pick(0, 1), roughness: pick(0.3, 0) }),
  ],
}

/** A square of the checker for each pixel, and a sample for each task, so that neighbours share a quad. */
async function sumsOf(lobes, order) {
  const pick = (...values) => ({
    kind: 'checker',
    a: constant(values[order[0]]),
    b: constant(values[order[1]]),
    mapping,
  })
  const scene = build.sceneOf({
    camera: cameraAbove([0, 0, 5], 1),
    film: { width: SIDE, height: SIDE, samplesPerPixel: 32, maxDepth: 1 },
    shapes: [square(made(...lobes(pick))), build.quadric('sphere', build.glowing(9), placed([2.5, 0, 3]))],
    lights: [build.sky(1)],
  })
  return (await render(scene, { samples: 1, passes: ['albedo'] })).sums
}

for (const [name, lobes] of Object.entries(LOBES)) {
  test(`${name}: each point has the bits that it has among its own kind`, async () => {
    const [mixed, first, second] = [
      await sumsOf(lobes, [0, 1]),
      await sumsOf(lobes, [0, 0]),
      await sumsOf(lobes, [1, 1]),
    ]
    const expected = first.map((sum, at) => {
      const pixel = Math.floor(at / 3) % SIDE ** 2
      return (pixel + Math.floor(pixel / SIDE)) % 2 === 0 ? sum : second[at]
    })
    assert.not.equal([...first], [...second])
    assert.equal([...mixed], [...expected])
  })
}

test.run()
