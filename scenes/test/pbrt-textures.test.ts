import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { pfm, png } from './image-files.ts'
import { assertClose, assertRefused, importWorld } from './scene-folder.ts'

const FILES = { 'a.PNG': await png([255, 0, 0, 0, 0, 1], 2), 'a.pfm': pfm('PF\n1 1\n-1\n', [0.5, 1, 0]) }
const IMAGE = '"imagemap" "string filename" "a.PNG"'

/** Defines the texture "t" as the last of `directives`, and gives it to a material. */
async function textureOf(directives, type = 'spectrum') {
  const [parameter, field] = type === 'float' ? ['uroughness', 'alphaU'] : ['Kd', 'diffuse']
  const material = `Material "substrate" "bool remaproughness" "false" "texture ${parameter}" "t"`
  const { shapes, warnings } = await importWorld(`${directives} ${material} Shape "sphere"`, FILES)
  return { ...shapes[0].material.lobes[0][field], warnings }
}

test('an image keeps its bytes, with gamma by its extension', async () => {
  const { image, wrap, luminance, warnings } = await textureOf(
    `Texture "t" "color" ${IMAGE} "bool trilinear" "true"`,
  )
  assert.equal(image, {
    width: 2,
    height: 1,
    channels: 3,
    encoding: 'srgb8',
    texels: Uint8Array.of(255, 0, 0, 0, 0, 1),
  })
  assert.equal([wrap, luminance, warnings], ['repeat', false, []])
  assert.is((await textureOf(`Texture "t" "color" ${IMAGE} "bool gamma" "false"`)).image.encoding, 'linear8')

  const floats = 'Texture "t" "color" "imagemap" "string filename" "a.pfm"'
  assertClose((await textureOf(floats)).image.texels, [0.5, 1, 0])
  assertClose((await textureOf(`${floats} "bool gamma" true`)).image.texels, [0.21404, 1, 0])
})

test('a float image is the luminance before gamma, and zero only where it is black', async () => {
  const { image } = await textureOf(`Texture "t" "float" ${IMAGE}`, 'float')
  assert.equal([image.channels, image.encoding, [...image.texels]], [1, 'srgb8', [54, 1]])
  assert.is((await textureOf(`Texture "t" "float" ${IMAGE} "bool gamma" "false"`, 'float')).luminance, true)
})

test('textures of one file share its image', async () => {
  const { a, b } =
    await textureOf(`Texture "a" "color" ${IMAGE} Texture "b" "color" ${IMAGE} "string wrap" "clamp"
    Texture "t" "color" "scale" "texture tex1" "a" "texture tex2" "b"`)
  assert.is(a.image, b.image)
  assert.equal([a.wrap, b.wrap], ['repeat', 'clamp'])
})

test('each mapping has its transform', async () => {
  const cases = [
    ['"float uscale" 2 "float vscale" 3 "float vdelta" 4', 'uv', [2, 0, 0, 0, 0, 3, 0, 4, 0, 0, 0, 0]],
    [
      '"string mapping" "planar" "vector v2" [ 0 0 2 ] "float udelta" 4',
      'position',
      [1, 0, 0, 4, 0, 0, 2, 0, 0, 0, 0, 0],
    ],
    ['"string mapping" "spherical"', 'spherical', [1, 0, 0, -5, 0, 1, 0, 0, 0, 0, 1, 0]],
    ['"string mapping" "cylindrical"', 'cylindrical', [1, 0, 0, -5, 0, 1, 0, 0, 0, 0, 1, 0]],
    ['"integer dimension" 3', 'position', [1, 0, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0]],
  ] as const
  for (const [parameters, kind, transform] of cases) {
    const { mapping, a, b, warnings } = await textureOf(
      `Translate 5 0 0 Texture "t" "color" "checkerboard" ${parameters}`,
    )
    assert.equal([mapping.kind, a.value, b.value, warnings], [kind, [1, 1, 1], [0, 0, 0], []])
    assertClose(mapping.transform, transform)
  }
})

test('constants are folded', async () => {
  const folded = await textureOf(`Texture "c" "color" "constant" "rgb value" [ 1 2 4 ]
    Texture "s" "color" "scale" "texture tex1" "c" "rgb tex2" [ 2 2 2 ]
    Texture "t" "color" "mix" "texture tex2" "s" "float amount" 0.25`)
  assert.equal(folded.value, [0.5, 1, 2])
  const scaled = await textureOf(`Texture "i" "color" ${IMAGE} "float scale" 2
    Texture "t" "color" "scale" "rgb tex1" [ 1 2 3 ] "texture tex2" "i"`)
  assert.equal([scaled.kind, scaled.a.kind, scaled.b.value], ['product', 'image', [2, 4, 6]])
})

test('a bump may be scaled by a negative number', async () => {
  const body = `Texture "t" "float" ${IMAGE} "float scale" -0.5 Material "matte" "texture bumpmap" "t" Shape "disk"`
  assert.is((await importWorld(body, FILES)).shapes[0].material.bump.b.value[0], -0.5)
})

test('an unsupported texture becomes its mean, with one warning', async () => {
  const { value, warnings } = await textureOf(
    'Texture "t" "color" "bilerp" "rgb v00" [ 2 0 1 ] "float uscale" 2',
  )
  assert.equal(value, [1, 0.5, 0.75])
  assert.equal(warnings, ['scene.pbrt:1: Texture "bilerp" is not supported; using its mean value'])
})

test('a texture that doubles at every level is refused', async () => {
  const doubling = 'Texture "t" "color" "scale" "texture tex1" "t" "texture tex2" "t"\n'.repeat(60)
  await assertRefused(
    () => textureOf(`Texture "t" "color" "checkerboard" ${doubling}`),
    /too many parts in one texture: \d+, and the limit is 256/,
  )
})

test.run()
