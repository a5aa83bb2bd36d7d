import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { fingerprint } from '../src/storage/fingerprint.ts'

test('equal data has one fingerprint, and every difference gives another', () => {
  const shared = { texels: Uint8Array.of(1) }
  const variants = [
    [0, 1],
    [-0, 1],
    ['0', 1],
    Float32Array.of(0),
    Uint32Array.of(0),
    Uint32Array.of(0, 1).subarray(1),
    { a: 1, b: 2 },
    { a: { b: 2 } },
    { a: {}, b: 2 },
    [shared, shared],
    [shared, structuredClone(shared)],
  ]
  assert.is(new Set(variants.map(fingerprint)).size, variants.length)
  assert.equal(structuredClone(variants).map(fingerprint), variants.map(fingerprint))
})

test('a difference shows wherever it is among many small values', () => {
  const instances = (changed) =>
    Array.from({ length: 3000 }, (_, index) => ({ name: 'tree', at: [index, index === changed ? 1 : 0] }))
  const changes = [-1, 0, 585, 1500, 2999]
  assert.is(new Set(changes.map((changed) => fingerprint(instances(changed)))).size, changes.length)
})

test.run()
