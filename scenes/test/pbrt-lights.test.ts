import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { png } from './image-files.ts'
import { assertClose, assertRefused, importWorld } from './scene-folder.ts'

const FILES = { 'map.png': await png([255, 0, 51, 0, 0, 51], 2) }

async function lightOf(body) {
  const { lights, warnings } = await importWorld(body, FILES)
  return { ...lights[0], warnings }
}

test('a point light adds "from" after the transform', async () => {
  const { position, intensity } = await lightOf(`Translate 1 0 0 Scale 5 5 5
    LightSource "point" "point from" [ 0 2 0 ] "rgb I" [ 1 2 3 ] "rgb scale" [ 2 2 1 ]`)
  assert.equal(
    [position, intensity],
    [
      [1, 2, 0],
      [2, 4, 3],
    ],
  )
})

test('a spot light is transformed whole', async () => {
  const light = await lightOf(
    'Rotate 90 0 0 1 Scale 2 2 2 LightSource "spot" "point from" [ 1 0 0 ] "point to" [ 4 0 4 ]',
  )
  assertClose([...light.position, ...light.direction], [0, 2, 0, 0, 0.6, 0.8])
  assert.equal([light.innerDegrees, light.outerDegrees], [25, 30])
})

test('a distant light points back at "from"', async () => {
  assertClose((await lightOf('Translate 9 9 9 LightSource "distant"')).towardLight, [0, 0, -1])
  await assertRefused(() => lightOf('LightSource "distant" "point to" [ 0 0 0 ]'), /has no direction/)
})

test('an environment takes a PNG as linear, as pbrt-v3 does', async () => {
  const { kind, image, radiance, toWorld, warnings } = await lightOf(`Rotate -90 1 0 0
    LightSource "exinfinite" "string mapname" "map.png" "rgb L" [ 2 2 2 ] "integer nsamples" 8`)
  assert.equal([kind, image.encoding, radiance, warnings], ['environment', 'linear8', [2, 2, 2], []])
  assertClose(toWorld, [1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0])
})

test('an area light lasts until its block ends, and needs no material', async () => {
  const { shapes, warnings } = await importWorld(`AttributeBegin Material "none"
      AreaLightSource "area" "rgb L" [ 1 2 3 ] "rgb scale" [ 2 2 2 ] "bool twosided" "true" Shape "disk"
    AttributeEnd Shape "disk"`)
  assert.equal(
    shapes.map(({ emission }) => emission),
    [{ radiance: [2, 4, 6], twoSided: true }, undefined],
  )
  assert.equal([shapes[0].material.lobes, warnings], [[], []])
})

test('lights shaped by a map take its mean colour, with a warning', async () => {
  for (const [type, kind] of [
    ['goniometric', 'point'],
    ['projection', 'spot'],
  ]) {
    const light = await lightOf(`LightSource "${type}" "string mapname" "map.png"`)
    assert.equal([light.kind, light.warnings.length], [kind, 1])
    assertClose(light.intensity, [0.5, 0, 0.2])
  }
})

test('an unknown light is ignored with a warning', async () => {
  const { kind, warnings } = await lightOf('LightSource "sun" "float turbidity" 3')
  assert.equal([kind, warnings.length], [undefined, 1])
  assert.match(warnings[0], /^scene.pbrt:1: LightSource "sun" is not point, spot, distant/)
})

test.run()
