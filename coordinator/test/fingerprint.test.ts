import { tmpdir } from 'node:os'
import { MeshStore } from '@idlelight/scenes'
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

test('images in a store are told apart by their texels, which stay on disk', async () => {
  using store = new MeshStore(tmpdir(), { residentBytes: 0 })
  const images = []
  for (const texel of [1, 2, 1]) {
    images.push(
      await store.keepImage({
        width: 1,
        height: 1,
        channels: 1,
        encoding: 'srgb8',
        texels: Uint8Array.of(texel),
      }),
    )
  }
  const [one, two, oneAgain] = images.map(fingerprint)
  assert.equal([one === two, one === oneAgain, store.spilledBytes], [false, true, 2])
})

test.run()
