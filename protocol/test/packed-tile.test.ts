import * as fc from 'fast-check'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { packTile, unpackTile } from '../src/mesh/index.ts'

const task = { width: 64, height: 64 }
const sum = fc.integer({ min: 1, max: 64 }).chain((bits) => {
  const half = 2n ** BigInt(bits - 1)
  return fc.bigInt({ min: -half, max: half - 1n })
})
const litPixels = fc.uniqueArray(fc.tuple(fc.nat(4095), sum, sum, sum), { selector: ([pixel]) => pixel })

test('a tile keeps all 64 bits of its sums', async () => {
  const roundTrip = (lit) => {
    lit.sort(([a], [b]) => a - b)
    const tile = {
      pixels: Uint16Array.from(lit, ([pixel]) => pixel),
      sums: BigInt64Array.from(lit.flatMap(([, ...sums]) => sums)),
    }
    assert.equal(unpackTile(packTile(tile), task), tile)
  }
  await fc.assert(fc.property(litPixels, roundTrip), { seed: 1, numRuns: 500 })
})

test('a pixel takes one byte and three times those of its widest sum', () => {
  const tile = { pixels: Uint16Array.of(0, 2), sums: BigInt64Array.of(127n, -128n, 0n, 128n, -1n, 1n) }
  assert.equal([...packTile(tile)], [0, 127, 128, 0, 9, 128, 0, 255, 255, 1, 0])
})

test('a tile that is cut short or leaves its task is refused', () => {
  const packed = packTile({ pixels: Uint16Array.of(4095), sums: BigInt64Array.of(1n, 2n, 3n) })
  assert.throws(() => unpackTile(packed.subarray(0, -1), task), /cut short/)
  assert.throws(() => unpackTile(packed.subarray(0, 1), task), /outside/)
  assert.throws(() => unpackTile(packed, { width: 63, height: 65 }), /outside/)
})

test.run()
