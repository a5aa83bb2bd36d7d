import { tmpdir } from 'node:os'
import { cellBytes } from '@idlelight/protocol'
import * as fc from 'fast-check'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { compose, IDENTITY, rotation } from '../../src/geometry/affine.ts'
import { cutScene, MeshStore } from '../../src/index.ts'
import * as build from './build-scene.ts'
import { meanOf, render } from './render.ts'

const { diffuse, placed, sceneOf, square } = build

// No texel is black, as a tile that a cell lacks would read.
const [width, height] = [4300, 4000]
const random = build.seededRandom(2)
const texels = new Uint8Array(width * height).map(() => 60 + 190 * random())
const image = { width, height, channels: 1, encoding: 'linear8', texels }
const textureWith = (transform, wrap = 'repeat') => ({
  kind: 'image',
  image,
  mapping: { kind: 'uv', transform },
  wrap,
  luminance: false,
})
const overhead = { kind: 'distant', towardLight: [0, 0, 1], irradiance: build.gray(Math.PI) }

function floorScene(appearance, more = {}) {
  return sceneOf({
    shapes: [square(appearance)],
    lights: [overhead],
    camera: build.cameraAbove([0, 0, 1], 1),
    film: { width: 64, height: 64, samplesPerPixel: 16 },
    ...more,
  })
}

test('one huge image on two triangles is shared out among the cells', async () => {
  const scene = floorScene(build.made(diffuse(textureWith(IDENTITY, 'clamp'))))
  const { manifest } = await cutScene(scene, 16)
  for (const cell of manifest.cells)
    assert.ok(cellBytes([cell]) < 0.2 * texels.length, `a cell has ${cellBytes([cell])} bytes`)
  assert.ok(manifest.common.byteLength < 100_000)
})

test('an image that lies on disk gives the same cells, and is never read back whole', async () => {
  const floats = {
    ...image,
    width: 2100,
    height: 2050,
    encoding: 'float',
    texels: Float32Array.from(texels.subarray(0, 2100 * 2050)),
  }
  const cellsWith = async (image) =>
    (await cutScene(floorScene(build.made(diffuse({ ...textureWith(IDENTITY), image }))), 3)).manifest
  for (const original of [image, floats]) {
    using store = new MeshStore(tmpdir(), { residentBytes: 0 })
    const kept = await store.keepImage(original)
    const expected = await cellsWith(original)
    assert.equal(await cellsWith(kept), expected)

    await store.keepImage({ ...image, width: 1, height: 1, texels: Uint8Array.of(1) })
    assert.is(store.spilledBytes, original.texels.byteLength)
    assert.equal(await cellsWith(kept), expected)
    // Reading it whole would have pushed the other one out.
    assert.is(store.spilledBytes, original.texels.byteLength)
    assert.is(Buffer.compare(new Uint8Array(kept.texels.buffer), new Uint8Array(original.texels.buffer)), 0)
  }
})

test('a tiled image shows the texels that it had', async () => {
  const film = { width: 1, height: 1, samplesPerPixel: 1 }
  for (const [column, row] of [
    [0, 0],
    [511, 512],
    [4299, 3999],
    [2048, 1535],
  ]) {
    const camera = build.cameraAbove([(2 * column + 1) / width - 1, 1 - (2 * row + 1) / height, 1], 1e-7)
    const picture = await render(floorScene(build.made(diffuse(textureWith(IDENTITY))), { camera, film }), {
      codec: 'raw',
    })
    assert.is(Math.round(255 * meanOf(picture)), texels[row * width + column])
  }
})

test('cells have every tile that they read, however the image is mapped', async () => {
  const mapping = fc.record({
    degrees: fc.constantFrom(0, 90, 27),
    size: fc.constantFrom(0.3, 1, -1.7),
    shift: fc.constantFrom(0, 0.12, -0.6, 3),
    wrap: fc.constantFrom('repeat', 'clamp', 'black'),
    use: fc.constantFrom('color', 'bump', 'alpha'),
  })
  const property = fc.asyncProperty(
    mapping,
    fc.integer({ min: 2, max: 12 }),
    async ({ degrees, size, shift, wrap, use }, cells) => {
      const texture = textureWith(
        compose(placed([shift, shift, 0], size), rotation(degrees, [0, 0, 1])),
        wrap,
      )
      const material = {
        lobes: [diffuse(use === 'color' ? texture : 0.5)],
        bump: use === 'bump' ? texture : undefined,
      }
      const scene = floorScene({ material, flipped: false, alpha: use === 'alpha' ? texture : undefined })
      const [whole, cut] = [
        await render(scene, { tile: 64 }),
        await render(scene, { cells, holders: 2, tile: 64 }),
      ]
      assert.ok(Buffer.from(cut.sums.buffer).equals(Buffer.from(whole.sums.buffer)), 'the sums differ')
    },
  )
  await fc.assert(property, { seed: 8, numRuns: 20, endOnFailure: true })
})

test.run()
