import * as fc from 'fast-check'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { parsePly } from '../src/geometry/ply.ts'
import { Warnings } from '../src/warnings.ts'
import { assertRefused, importWorld } from './scene-folder.ts'

const WRITERS = {
  char: 'Int8',
  uchar: 'UInt8',
  int16: 'Int16',
  ushort: 'UInt16',
  int: 'Int32',
  uint32: 'UInt32',
  float: 'Float',
  double: 'Double',
}
const BYTES = { char: 1, uchar: 1, int16: 2, ushort: 2, int: 4, uint32: 4, float: 4, double: 8 }

const QUAD = `ply
format ascii 1.0
element vertex 4
property float x
property float y
property float z
element face 1
property list uchar int vertex_indices
end_header
0 0 0
1.5 0 0
1 1 0
0 1 -2e-1
4 0 1 2 3
`

const parse = (content, warnings = new Warnings()) => parsePly(Buffer.from(content), 'mesh.ply', warnings)

/** `values` are [type, number] pairs. */
function encode(format, declarations, values, lineEnd = '\n') {
  const header = ['ply', `format ${format} 1.0`, ...declarations, 'end_header', ''].join(lineEnd)
  const body = values.map(([type, value]) => {
    if (format === 'ascii') return Buffer.from(`${value} `)
    const bytes = Buffer.alloc(BYTES[type])
    const order = format === 'binary_big_endian' ? 'BE' : 'LE'
    bytes[`write${WRITERS[type]}${BYTES[type] > 1 ? order : ''}`](value)
    return bytes
  })
  return Buffer.concat([Buffer.from(header), ...body])
}

test('every format and scalar type gives the same mesh, around elements that are not needed', async () => {
  const type = fc.constantFrom(...Object.keys(WRITERS))
  const format = fc.constantFrom('ascii', 'binary_little_endian', 'binary_big_endian')
  const check = async (encoding, coordinate, length, index, lineEnd) => {
    const declarations = [
      ['element edge 1', `property list ${length} ${index} ends`],
      ['element vertex 3', ...['z', 'x', 'red', 'y'].map((name) => `property ${coordinate} ${name}`)],
      ['element face 1', `property ${index} flags`, `property list ${length} ${index} vertex_index`],
    ]
    // The data begins with 10, which as a byte is a line feed.
    const values = [
      [[length, 10], ...Array.from({ length: 10 }, () => [index, 7])],
      [3, 1, 99, 2, 6, 4, 99, 5, 9, 7, 99, 8].map((value) => [coordinate, value]),
      [
        [index, 5],
        [length, 3],
        [index, 2],
        [index, 0],
        [index, 1],
      ],
    ]
    const { positions, indices } = parse(encode(encoding, declarations.flat(), values.flat(), lineEnd))
    assert.equal([...positions], [1, 2, 3, 4, 5, 6, 7, 8, 9])
    assert.equal([...indices], [2, 0, 1])
  }
  await fc.assert(fc.asyncProperty(format, type, type, type, fc.constantFrom('\n', '\r\n', '\r'), check), {
    seed: 1,
    numRuns: 300,
  })
})

test('quads and polygons become fans', () => {
  assert.equal([...parse(QUAD).indices], [0, 1, 2, 0, 2, 3])
  assert.equal([...parse(QUAD.replace('4 0 1 2 3', '5 3 2 1 0 1')).indices], [3, 2, 1, 3, 1, 0, 3, 0, 1])
})

test('normals are read, and texture coordinates under each of their names', () => {
  for (const pair of ['u v', 's t', 'texture_u texture_v', 'texture_s texture_t']) {
    const names = `x y z nx ny nz ${pair}`.split(' ')
    const declarations = ['element vertex 1', ...names.map((name) => `property float ${name}`)]
    const { normals, uvs } = parse(
      encode(
        'ascii',
        declarations,
        names.map((_, i) => ['float', i]),
      ),
    )
    assert.equal([...normals, ...uvs], [3, 4, 5, 6, 7])
  }
})

test('a text file reads the same however it was saved', () => {
  const forms = [
    `\uFEFF${QUAD}`,
    Buffer.from(`\uFEFF${QUAD}`, 'utf16le'),
    QUAD.replaceAll(' ', '\u00A0'),
    QUAD.trim(),
  ]
  for (const form of forms) assert.equal(parse(form), parse(QUAD))
})

test('a broken normal and leftover data get warnings', () => {
  const warnings = new Warnings()
  const declarations = [
    'element vertex 1',
    ...'x y z nx ny nz'.split(' ').map((name) => `property float ${name}`),
  ]
  const values = [1, 2, 3, '-nan(ind)', '1.#INF', 1, 9].map((value) => ['float', value])
  assert.equal([...parse(encode('ascii', declarations, values), warnings).normals], [0, 0, 1])
  assert.match(warnings.list().join('\n'), /more than its header declares.*\nmesh.ply: normals .* not finite/)
})

test('mistakes are named', async () => {
  const mistakes = [
    ['ply\n', 'obj\n', /not a PLY file/],
    [
      'ascii',
      'binary',
      /mesh.ply:2: .*"binary"; it must be ascii, binary_little_endian or binary_big_endian/,
    ],
    ['float x', 'real x', /mesh.ply:4: the type is "real"/],
    ['property list', 'proprety list', /mesh.ply:8: expected element, property or comment/],
    ['float y', 'float why', /vertices need x, y and z, but have "x why z"/],
    ['vertex 4', 'vertex 400000000', /cut short/],
    ['vertex 4', 'vertex -4', /"-4"; it must be a whole number/],
    ['1 2 3', '1 2 4', /mesh.ply:14:\d+: face 0 uses vertex 4; the vertices are 0 to 3/],
    ['1.5', 'nan', /vertex 1 has the coordinate NaN/],
    ['1.5', '1,5', /mesh.ply:11:1: expected numbers with decimal points/],
  ]
  for (const [good, bad, message] of mistakes)
    await assertRefused(() => parse(QUAD.replace(good, bad)), message)
})

test('a file cut anywhere is refused', async () => {
  const declarations = QUAD.split('\n').slice(2, 8)
  const values = [
    ...Array.from({ length: 12 }, (_, i) => ['float', i]),
    ['uchar', 3],
    ['int', 0],
    ['int', 1],
    ['int', 2],
  ]
  for (const whole of [encode('binary_little_endian', declarations, values), Buffer.from(QUAD.trim())]) {
    for (let length = 4; length < whole.length; length++) {
      await assertRefused(() => parse(whole.subarray(0, length)), /cut short|expected a number/)
    }
  }
})

test('a file that is read through a window gives the same mesh, and is refused when cut short', async () => {
  // 13 bytes a face, so that values straddle the window's edges.
  const faceCount = 800_000
  const faces = Buffer.alloc(13 * faceCount, 3)
  for (let corner = 0; corner < 3 * faceCount; corner++) {
    faces.writeInt32BE((corner * 7) % 5, 4 * corner + Math.floor(corner / 3) + 1)
  }
  const declarations = ['element vertex 5', ...['x', 'y', 'z'].map((name) => `property float ${name}`)]
  const points = Array.from({ length: 15 }, (_, index) => ['float', index ** 2])
  const head = encode(
    'binary_big_endian',
    [...declarations, `element face ${faceCount}`, 'property list uchar int vertex_indices'],
    points,
  )
  const file = Buffer.concat([head, faces])
  const load = (bytes) => importWorld('Shape "plymesh" "string filename" "mesh.ply"', { 'mesh.ply': bytes })

  const { shapes, warnings } = await load(file)
  assert.equal([shapes[0].positions, warnings], [parse(file).positions, []])
  assert.ok(
    shapes[0].indices.length === 3 * faceCount &&
      shapes[0].indices.every((vertex, corner) => vertex === (corner * 7) % 5),
  )
  await assertRefused(() => load(file.subarray(0, -5)), /cut short/)
})

test.run()
