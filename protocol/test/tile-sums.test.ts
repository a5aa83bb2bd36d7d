import * as fc from 'fast-check'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { TileSums } from '../src/index.ts'

const EDGES = [0n, -1n, 2n ** 31n, 2n ** 32n - 1n, 2n ** 63n - 1n, -(2n ** 63n)]
const sum = fc.oneof(fc.constantFrom(...EDGES), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n))
const pixel = fc.tuple(sum, sum, sum)

test('sums add as 64-bit integers, with their carries, and only at their pixels', async () => {
  await fc.assert(
    fc.property(pixel, pixel, (own, added) => {
      const tile = new TileSums(BigInt64Array.of(...own, ...own))
      tile.add({ pixels: Uint16Array.of(1), sums: BigInt64Array.of(0n, ...added).subarray(1) })
      assert.equal([...tile.sums], [...own, ...own.map((it, at) => BigInt.asIntN(64, it + added[at]))])
    }),
    { seed: 1, numRuns: 500 },
  )
})

test.run()
