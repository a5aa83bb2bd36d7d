import { join } from 'node:path'
import { compileProbe } from '@idlelight/tracer/probe'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { cutScene, frameScene } from '../../src/index.ts'
import { cube, made, sceneOf, seededRandom } from './build-scene.ts'
import { assertNear, memoryOf } from './render.ts'

const scene = sceneOf({ shapes: [cube(made())] })
const start = await compileProbe(join(import.meta.dirname, 'kernel/unit-vectors.ts'))
const coder = start((await memoryOf(await cutScene(scene, 1))).reserveWorkspace(), frameScene(scene).view)

const GROUPINGS = { spherical: [true, false], fibonacci: [false, false], table: [false, true] }

/** Even over the two caps around the poles that together cover `share` of the sphere. */
function vectors(count, share = 1) {
  const random = seededRandom(count)
  return Array.from({ length: count }, (_, index) => {
    const [z, angle] = [1 - share * random(), 2 * Math.PI * random()]
    const radius = Math.sqrt(1 - z * z)
    return [radius * Math.cos(angle), radius * Math.sin(angle), index % 2 ? z : -z]
  })
}
const even = vectors(20_000)
/** Poles, seams, and the octahedron's corners and edges. */
const awkward = Array.from({ length: 27 }, (_, index) =>
  [1, 3, 9].map((digit) => (Math.floor(index / digit) % 3) - 1),
).filter((vector) => vector.some(Boolean))

function errorsOf(set, keyBits, codeBits, grouping, fibonacciCodes = false) {
  coder.configure(keyBits, codeBits, ...GROUPINGS[grouping], fibonacciCodes)
  const errors = set.map((vector) => coder.errorOf(...vector))
  return { mean: errors.reduce((sum, error) => sum + error) / errors.length, most: Math.max(...errors) }
}

test('the search finds the nearest Fibonacci point, at the poles too', () => {
  for (let bits = 1; bits <= 11; bits++) {
    coder.configure(bits, 16, false, false, false)
    for (const vector of [...vectors(500), ...vectors(500, Math.min(1, 60 / 2 ** bits))])
      assert.is(coder.keyOf(...vector), coder.nearestKeyOf(...vector))
  }
})

test('alone, each quantiser has its known error, which halves with every two bits', () => {
  for (const bits of [8, 15, 16, 24, 33, 45]) {
    const scale = 2 ** (8 - bits / 2)
    assertNear(errorsOf(even, 0, bits, 'fibonacci').mean, 0.337 * scale, 0.02, `octahedral ${bits}`)
    assertNear(errorsOf(even, 0, bits, 'fibonacci', true).mean, 0.302 * scale, 0.02, `Fibonacci ${bits}`)
  }
})

test('16 bits in 2^13 Fibonacci groups are 60 times as exact', () => {
  for (const grouping of ['fibonacci', 'table'])
    assertNear(errorsOf(even, 13, 16, grouping).mean, 0.0056, 0.1, grouping)
})

test('no vector falls outside its cap, whatever the grouping and the number of groups', () => {
  for (const grouping of Object.keys(GROUPINGS)) {
    for (let keyBits = 0; keyBits <= 16; keyBits++) {
      const set = [...vectors(2000), ...vectors(2000, Math.min(1, 20 / 2 ** keyBits)), ...awkward]
      for (const fibonacciCodes of [false, true]) {
        const { mean, most } = errorsOf(set, keyBits, 29 - keyBits, grouping, fibonacciCodes)
        assert.ok(mean < 0.008 && most < 0.05, `${grouping}, ${keyBits} key bits: ${mean}, ${most}`)
      }
    }
  }
})

test.run()
