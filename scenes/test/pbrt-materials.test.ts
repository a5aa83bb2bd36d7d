import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { assertClose, importWorld } from './scene-folder.ts'

/** The alpha that pbrt-v3's default roughness of 0.1 stands for. */
const ALPHA = 0.4618

/** Lobes with each constant as its red channel, rounded, and each other texture as its kind. */
function outline({ lobes }) {
  const brief = (field) =>
    field.kind === 'constant' ? Number(field.value[0].toFixed(4)) : (field.kind ?? field)
  return lobes.map((lobe) =>
    Object.fromEntries(Object.entries(lobe).map(([name, field]) => [name, brief(field)])),
  )
}

async function lobesOf(material) {
  const { shapes, warnings } = await importWorld(`Texture "f" "float" "checkerboard"
    Texture "c" "spectrum" "checkerboard" ${material} Shape "sphere"`)
  assert.equal(warnings, [])
  return outline(shapes[0].material)
}

const diffuse = (color) => ({ kind: 'diffuse', color, sigmaDegrees: 0 })
const dielectric = (reflect, transmit, eta, alphaU, alphaV = alphaU) => ({
  kind: 'dielectric',
  reflect,
  transmit,
  eta,
  alphaU,
  alphaV,
})

test("each material has pbrt-v3's default lobes", async () => {
  const defaults = {
    matte: [diffuse(0.5)],
    mirror: [{ kind: 'mirror', color: 0.9 }],
    glass: [dielectric(1, 1, 1.5, 0)],
    plastic: [diffuse(0.25), dielectric(0.25, 0, 0.6667, ALPHA)],
    uber: [diffuse(0.25), dielectric(0.25, 0, 1.5, ALPHA)],
    metal: [{ kind: 'conductor', color: 1, eta: 0.2, k: 3.905, alphaU: 0.1389, alphaV: 0.1389 }],
    substrate: [{ kind: 'coated', weight: 1, diffuse: 0.5, specular: 0.5, alphaU: ALPHA, alphaV: ALPHA }],
    translucent: [
      diffuse(0.125),
      { kind: 'translucent', color: 0.125 },
      dielectric(0.125, 0.125, 1.5, ALPHA),
    ],
  }
  for (const [type, lobes] of Object.entries(defaults))
    assert.equal(await lobesOf(`Material "${type}"`), lobes)
  assert.equal(await lobesOf(''), [diffuse(0.5)])
})

test('roughness is remapped unless told not to be, and only glass is ever smooth', async () => {
  const alphas = async (material) => {
    const { alphaU, alphaV } = (await lobesOf(`Material ${material}`)).at(-1)
    return [alphaU, alphaV]
  }
  const raw = '"bool remaproughness" "false"'
  assert.equal(await alphas(`"metal" "float roughness" 0 ${raw}`), [0.001, 0.001])
  assert.equal(await alphas(`"metal" "float roughness" 0.2 "float uroughness" 0.3 ${raw}`), [0.3, 0.2])
  assert.equal(await alphas(`"uber" "float roughness" 0.2 "float uroughness" 0.3 ${raw}`), [0.3, 0.3])
  assert.equal(await alphas('"glass" "float uroughness" 0.1'), [ALPHA, 0.0473])
  assert.equal(await alphas(`"glass" ${raw}`), [0, 0])
  assert.equal(await alphas('"plastic" "texture roughness" "f"'), ['pbrt-roughness', 'pbrt-roughness'])
})

test("uber's opacity scales its lobes and lets the rest straight through", async () => {
  const lobes = await lobesOf(`Material "uber" "rgb Ks" [ 0 0 0 ] "rgb Kr" [ 1 1 1 ] "rgb Kt" [ 0.5 0.5 0.5 ]
    "float index" 1.25 "rgb opacity" [ 0.8 0.8 0.8 ]`)
  assert.equal(lobes, [diffuse(0.2), dielectric(0.8, 0.4, 1.25, 0), dielectric(0, 0.2, 1, 0)])
  assert.equal((await lobesOf('Material "uber" "texture opacity" "c"')).at(-1), dielectric(0, 'mix', 1, 0))
})

test('black lobes are dropped, and negative colours are black', async () => {
  assert.equal(await lobesOf('Material "plastic" "color Ks" [ 0 -1 0 ]'), [diffuse(0.25)])
  assert.equal(await lobesOf('Material "matte" "rgb Kd" [ 0 0 0 ]'), [])
})

test("a mix weighs its first material by the amount, and takes that one's bump", async () => {
  const { shapes } = await importWorld(`Texture "f" "float" "checkerboard"
    MakeNamedMaterial "a" "string type" "matte" "texture bumpmap" "f"
    MakeNamedMaterial "b" "string type" "mirror"
    Material "mix" "string namedmaterial1" "a" "string namedmaterial2" "b" "rgb amount" [ 0.2 0.2 0.2 ]
    Shape "sphere"`)
  assert.equal(outline(shapes[0].material), [diffuse(0.1), { kind: 'mirror', color: 0.72 }])
  assert.is(shapes[0].material.bump.kind, 'checker')
})

test("a shape's parameters replace its material's, for that shape alone", async () => {
  const { shapes, warnings } = await importWorld(`Shape "sphere" "rgb Kd" [ 0.1 0.1 0.1 ]
    Material "matte" "rgb Kd" [ 0.2 0.2 0.2 ] "float sigma" 120
    Shape "sphere" "rgb Kd" [ 0.3 0.3 0.3 ] Shape "sphere" "float radius" 2`)
  const rough = (color) => [{ ...diffuse(color), sigmaDegrees: 90 }]
  assert.equal(
    shapes.map(({ material }) => outline(material)),
    [[diffuse(0.1)], rough(0.3), rough(0.2)],
  )
  assert.equal(warnings, [])
})

test('equal materials are one object', async () => {
  const { shapes } = await importWorld(`Material "plastic" Shape "sphere" Material "glass" Shape "sphere"
    Material "plastic" "rgb Kd" [ 1 0 0 ] Shape "sphere" "rgb Kd" [ 0.25 0.25 0.25 ]`)
  assert.is(shapes[0].material, shapes[2].material)
  assert.is.not(shapes[0].material, shapes[1].material)
})

test('names end with their attribute block', async () => {
  const { shapes, warnings } = await importWorld(`MakeNamedMaterial "m" "string type" "mirror"
    AttributeBegin AttributeBegin
      MakeNamedMaterial "m" "string type" "glass" MakeNamedMaterial "inner" "string type" "metal"
      Texture "t" "spectrum" "checkerboard"
      AttributeBegin NamedMaterial "m" Shape "sphere" AttributeEnd
    AttributeEnd AttributeEnd
    NamedMaterial "m" NamedMaterial "inner" Shape "sphere"
    Material "matte" "texture Kd" "t" Shape "sphere"`)
  assert.equal(
    shapes.map(({ material }) => material.lobes[0].kind),
    ['dielectric', 'mirror', 'diffuse'],
  )
  assert.equal(warnings, [
    'scene.pbrt:7: there is no material "inner"; the current one is kept',
    'scene.pbrt:8: there is no spectrum texture "t"; "Kd" keeps its default',
  ])
})

test('an unsupported material gets its nearest lobes and one warning', async () => {
  const cases = [
    ['"disney" "rgb color" [ 0.7 0 0 ] "float metallic" 1 "float sheen" 1', ['conductor'], 0.7],
    ['"kdsubsurface" "rgb Kd" [ 0.3 0 0 ] "rgb mfp" [ 1 1 1 ]', ['diffuse', 'dielectric'], 0.3],
    ['"subsurface" "rgb sigma_a" [ 1 1 1 ] "rgb sigma_s" [ 15 15 15 ]', ['diffuse', 'dielectric'], 0.6],
    ['"fourier" "string bsdffile" "paint.bsdf"', ['diffuse', 'dielectric'], 0.5],
    ['"hair" "rgb color" [ 0.4 0 0 ]', ['diffuse', 'dielectric'], 0.4],
    ['"velvet" "rgb Kd" [ 0.2 0 0 ]', ['diffuse'], 0.2],
  ] as const
  for (const [material, kinds, red] of cases) {
    const { shapes, warnings } = await importWorld(`Material ${material} Shape "sphere"`)
    const lobes = outline(shapes[0].material)
    assert.equal([lobes.map(({ kind }) => kind), lobes[0].color, warnings.length], [kinds, red, 1])
    assert.match(warnings[0], `scene.pbrt:1: the material ${material.split(' ')[0]} is not`)
  }
})

test('colours in other forms come within 1% of the tabulated CIE observer', async () => {
  const files = { 'flat.spd': '# nm value\r\n400 2\r\n700 2\r\n' }
  const colorOf = async (value) =>
    (await importWorld(`Material "matte" ${value} Shape "sphere"`, files)).shapes[0].material.lobes[0].color
      .value
  assertClose(await colorOf('"xyz Kd" [ 0.95047 1 1.08883 ]'), [1, 1, 1], 1e-4)
  assertClose(await colorOf('"blackbody Kd" [ 6500 1 ]'), [0.922, 0.87, 0.915], 0.009)
  assertClose(await colorOf('"blackbody Kd" [ 2700 10 ]'), [5.335, 2.216, 0.529], 0.05)
  assertClose(await colorOf('"spectrum Kd" [ 550 1 ]'), [1.202, 0.946, 0.907], 0.009)
  assertClose(await colorOf('"spectrum Kd" "flat.spd"'), [2.405, 1.892, 1.815], 0.018)
  const [red, green, blue] = await colorOf('"spectrum Kd" [ 700 1  590 0  600 1 ]')
  assert.ok(red > 0.5 && green === 0 && blue === 0, 'unsorted samples of a deep red')
})

test.run()
