import { truncateSync } from 'node:fs'
import { join } from 'node:path'
import { crc32, gzipSync } from 'node:zlib'
import { GB, MB } from '@idlelight/protocol'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { readBytes } from '../src/files/read-bytes.ts'
import { parsePlyHeader } from '../src/geometry/ply-header.ts'
import { decodeImage } from '../src/image/decode-image.ts'
import { findSceneFiles, importScene } from '../src/import-scene.ts'
import { Tally } from '../src/tally.ts'
import { pfm, png } from './image-files.ts'
import { render } from './rendering/render.ts'
import { assertRefused, importText, importWorld, writeFolder } from './scene-folder.ts'

const TRIANGLE = '"point P" [ 0 0 0  1 0 0  0 1 0 ]'
const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n')
const plyHeader = (vertices, faces) =>
  `ply\nformat binary_little_endian 1.0\nelement vertex ${vertices}\nelement face ${faces}\nend_header\n`

/** Files 0 to `depth`, of which each but the last includes the next. */
function nest(depth, times, last = '') {
  const text = (i) => (i < depth ? `Include "${i + 1}"\n`.repeat(times) : last)
  return Object.fromEntries(Array.from({ length: depth + 1 }, (_, i) => [i, text(i)]))
}

const SUMS = [
  ['triangles', 17, `Shape "trianglemesh" ${TRIANGLE} Shape "loopsubdiv" "integer levels" 2 ${TRIANGLE}`],
  ['triangles', 2 * 128 * 32, 'Shape "cone"'],
  [
    'triangles',
    3,
    `ObjectBegin "o" AreaLightSource "diffuse" Shape "trianglemesh" ${TRIANGLE} ObjectEnd ObjectInstance "o" ObjectInstance "o"`,
  ],
  ['vertices', 6, `Shape "trianglemesh" ${TRIANGLE} Shape "trianglemesh" ${TRIANGLE}`],
  ['shapes', 2, 'Shape "sphere" Shape "disk"'],
  ['instances', 2, 'ObjectBegin "o" Shape "disk" ObjectEnd ObjectInstance "o" ObjectInstance "o"'],
  ['lights', 2, 'LightSource "point" LightSource "distant"'],
  ['definitions', 3, 'Material "matte" CoordinateSystem "c" Texture "t" "float" "constant"'],
  ['texels', 4, lines(3, (i) => `Texture "t" "color" "imagemap" "string filename" "${i % 2}.pfm"`)],
  ['includes', 2, 'Include "part" Include "part"'],
  ['textBytes', 49 + 2 * 8, 'Include "part" Include "part"'],
]
for (const [total, sum, body] of SUMS) {
  test(`a scene with ${sum} ${total} passes at that limit, and not below it`, async () => {
    const map = pfm('Pf\n2 1\n-1\n', [1, 2])
    const files = { 's.pbrt': `WorldBegin ${body} WorldEnd`, part: 'Identity', '0.pfm': map, '1.pfm': map }
    const found = await findSceneFiles(join(writeFolder(files), 's.pbrt'))
    const within = (most) => importScene(found, undefined, new Tally({ [total]: most }))
    await within(sum)
    const [value, limit] = [sum, sum - 1].map((count) => count.toLocaleString('en'))
    await assertRefused(
      () => within(sum - 1),
      new RegExp(`^s.pbrt:1?\\d:\\d+: too many .*: ${value}, and the limit is ${limit}$`),
    )
  })
}

test('a PLY header may claim 50 million triangles, but not a billion', async () => {
  assert.is(parsePlyHeader(Buffer.from(plyHeader(150e6, 50e6)), 'm.ply').elements[1].count, 50e6)
  const load = (...counts) =>
    importWorld('Shape "plymesh" "string filename" "m.ply"', { 'm.ply': plyHeader(...counts) })
  await assertRefused(
    () => load(3, 1e9),
    /^m.ply:4: too many faces.*: 1,000,000,000, and the limit is 250,000,000$/,
  )
  await assertRefused(() => load(1e9, 1), /^m.ply:3: too many vertices/)
})

test('a million instances are allowed', async () => {
  const body = `ObjectBegin "o" Shape "disk" ObjectEnd ${'Include "row"\n'.repeat(1000)}`
  const { instances } = await importWorld(body, { row: 'ObjectInstance "o"\n'.repeat(1000) })
  assert.is(instances.length, 1e6)
})

test('includes that double 40 times are refused by their full count, which no reading could reach', async () => {
  await assertRefused(
    () => importWorld('Include "0"', nest(40, 2)),
    /^scene.pbrt: too many includes in all: 2,199,023,255,551, and the limit is 100,000$/,
  )
  await assertRefused(
    () => importWorld('Include "0"', nest(15, 2, `#${'-'.repeat(MB)}`)),
    /^scene.pbrt: too many bytes of scene text.*: 34,3[\d,]+, and the limit is 17,179,869,184$/,
  )
})

test('what follows WorldEnd is not counted, and a cycle is still named as one', async () => {
  const files = { ...nest(40, 2), part: 'Identity', end: 'WorldEnd', loop: 'Include "loop"' }
  const start = `WorldBegin ${'Include "part"\n'.repeat(400)}`
  await importText(`${start} Include "end" Include "0" ]`, files)
  await assertRefused(() => importText(`${start} Include "loop" WorldEnd`, files), /in a cycle/)
})

test('includes and blocks may nest deeply, up to their limits', async () => {
  await importWorld('Include "0"', nest(62, 1))
  await assertRefused(
    () => importWorld('Include "0"', nest(63, 1)),
    /^62:1:1: too many files.*: 65, and the limit is 64$/,
  )
  await importWorld('AttributeBegin\n'.repeat(10_000))
  for (const block of ['AttributeBegin', 'TransformBegin', 'AttributeBegin TransformEnd']) {
    await assertRefused(
      () => importWorld(`${block}\n`.repeat(10_001)),
      /^scene.pbrt:10001:1: too many blocks.*: 10,001/,
    )
  }
})

test('a texture that is replaced by its mean is held to the same limit as the others', async () => {
  const step = 'Texture "t" "float" "bilerp" "texture v00" "t" "texture v11" "t"\n'
  await assertRefused(
    () => importWorld(`Texture "t" "float" "checkerboard" ${step.repeat(60)}`),
    /too many parts in one texture/,
  )
})

test('materials may be mixed as deeply as the kernel can follow, and no deeper', async () => {
  const mixed = (depth) =>
    importWorld(
      `LightSource "infinite" Texture "t" "color" "imagemap" "string filename" "t.pfm"
      MakeNamedMaterial "m" "string type" "matte" MakeNamedMaterial "black" "string type" "matte" "rgb Kd" [0 0 0]
      ${'MakeNamedMaterial "m" "string type" "mix" "string namedmaterial1" "m" "string namedmaterial2" "black" "texture amount" "t"\n'.repeat(depth)}
      NamedMaterial "m" Translate 0 0 1.1 Shape "sphere"`,
      { 't.pfm': pfm('Pf\n1 1\n-1\n', [1]) },
    )
  const { rgb } = await render(await mixed(511), { size: { width: 1, height: 1 }, samplesPerPixel: 256 })
  assert.ok(Math.abs(rgb[0] - 0.5) < 0.05, String(rgb[0]))
  await assertRefused(
    () => mixed(512),
    /^scene.pbrt:514:1: too many parts in one input.*: 1,025, and the limit is 1,024$/,
  )
})

test('a directive has a bounded number of parameters and strings, of a bounded length', async () => {
  await assertRefused(() => importWorld(`Shape "disk" ${'"float a" 1 '.repeat(1001)}`), /too many parameters/)
  await assertRefused(
    () => importWorld(`Shape "disk" "string a" [${'"" '.repeat(1001)}]`),
    /too many strings/,
  )
  await assertRefused(
    () => importWorld(`Shape "${'a'.repeat(65_537)}"`),
    /too many bytes in one string: 65,537/,
  )
})

test('a PNG header may claim 16k by 16k pixels, and no more', async () => {
  const claiming = async (width, height) => {
    const bytes = await png([1, 2, 3], 1)
    bytes.writeUInt32BE(width, 16)
    bytes.writeUInt32BE(height, 20)
    bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29)
    return decodeImage(bytes, 'map.png')
  }
  // It gets as far as the pixels, which are not there.
  await assertRefused(() => claiming(16384, 16384), /^map.png: the PNG image is damaged(?!.*limit)/)
  await assertRefused(
    () => claiming(16385, 16384),
    /^map.png: too many pixels in one image: 268,451,840, and the limit is 268,435,456$/,
  )
})

test('a file may not be too long, nor unpack to too much', async () => {
  const member = gzipSync(Buffer.alloc(16 * MB))
  const folder = writeFolder({ long: '', fair: member, bomb: Buffer.concat(Array(60).fill(member)) })
  truncateSync(join(folder, 'long'), 2 * GB)
  const read = (name) => readBytes(join(folder, name), name)
  assert.is((await read('fair')).length, 16 * MB)
  await assertRefused(() => read('bomb'), /^bomb: these [\d,]+ bytes of gzip data .* limit of 268,435,456$/)
  await assertRefused(
    () => read('long'),
    /^long: the file has 2,147,483,648 bytes, and the limit is 2,147,483,647$/,
  )
})

test('UTF-16 text is whole across the pieces in which it is converted', async () => {
  const text = `\ufeff${'WorldBegin Shape "'.padStart(MB / 2 - 2)}😀" WorldEnd`
  const { warnings } = await importText(Buffer.from(text, 'utf16le'))
  assert.match(warnings[0], 'Shape "😀"')
})

test('warnings past the thousandth kind are only counted', async () => {
  const { warnings } = await importWorld(
    `LightSource "point" ${lines(1500, (i) => `Shape "s${i}"`)} Shape "s0"`,
  )
  assert.is(warnings.length, 1001)
  assert.match(warnings[0], '(and 1 more like it)')
  assert.is(warnings[1000], 'and 500 more warnings; only 1,000 are listed')
})

test.run()
