// The formats whose headers, or all of whose bytes, our own code reads.
import { writeExr } from 'hdrify'
import { EDGE_FLOATS, EDGES, mutate } from '../../../protocol/test/fuzz/mutate.ts'
import { encodeExr } from '../../src/image/encode-exr.ts'
import { exr, hdr, pfm, tga } from '../image-files.ts'
import { randomOptions } from './pipeline.ts'
import { damageText } from './text-damage.ts'

export { check } from './pipeline.ts'

const ramp = (length) => Float32Array.from({ length }, (_, i) => (i % 9) / 4)
const picture = { width: 5, height: 18, data: ramp(4 * 5 * 18), linearColorSpace: 'linear-rec709' }

const EXRS = [
  await encodeExr({ width: 5, height: 18, rgb: ramp(3 * 5 * 18) }),
  // Run lengths, ZIP by the line, PIZ and PXR24.
  ...[1, 2, 4, 5].map((compression) => writeExr(picture, { compression })),
  exr({ window: [5, -7, 6, -6], lineOrder: 1 }, [
    [[-7], [1, 2]],
    [[-6], [3, 4]],
  ]),
  exr({ window: [0, 0, 2, 1], tiles: [2, 2] }, [
    [
      [0, 0, 0, 0],
      [1, 2, 4, 5],
    ],
    [
      [1, 0, 0, 0],
      [3, 6],
    ],
  ]),
].map((bytes) => Buffer.from(bytes))

const WITH_TEXT_HEADERS = [
  pfm('PF\n2 2\n-1\n', [...ramp(12)]),
  pfm('Pf\n3 1\n2\n', [1, 2, 3], 'writeFloatBE'),
  hdr([
    [128, 64, 0, 130],
    [1, 2, 3, 128],
  ]),
  Buffer.concat([
    Buffer.from('#?RGBE\nEXPOSURE= 2\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\n'),
    Buffer.alloc(8, 129),
  ]),
]

const TGAS = [
  tga({ width: 2, height: 1, type: 10 }, [0x81, 1, 2, 3]),
  tga({ width: 2, height: 1, type: 1, bits: 8, palette: [9, 9, 9, 1, 2, 3] }, [1, 0]),
]

/** Changes whole numbers in an attribute that sizes something, or in the table and the chunks after them. */
function withOddField(random, intact) {
  const bytes = Buffer.from(intact)
  const [name, length] = random.pick([
    ['dataWindow\0box2i', 16],
    ['tiledesc', 8],
    ['chlist', 24],
    ['lineOrder\0lineOrder', 120],
  ])
  const start = Math.max(bytes.indexOf(name), 0) + name.length + 5
  for (const offset of random.list(1, 2, () => random.below(length) & (length > 16 ? ~0 : ~3))) {
    bytes.writeInt32LE(
      (random.pick(EDGES) * random.pick([1, 1, -1])) | 0,
      Math.min(start + offset, bytes.length - 4),
    )
  }
  return bytes
}

function withCompression(random, intact) {
  const bytes = Buffer.from(intact)
  const name = 'compression\0compression\0'
  bytes[bytes.indexOf(name) + name.length + 4] = random.below(11)
  return bytes
}

const IMAGES = [
  (random) => mutate(random, random.pick(random.pick([EXRS, WITH_TEXT_HEADERS, TGAS]))),
  (random) => mutate(random, random.pick(EXRS)),
  (random) => withOddField(random, random.pick(EXRS)),
  (random) => withCompression(random, withOddField(random, random.pick(EXRS))),
  (random) => Buffer.from(damageText(random, random.pick(WITH_TEXT_HEADERS).toString('latin1')), 'latin1'),
  (random) =>
    pfm(
      'PF\n2 1\n-1\n',
      random.list(6, 6, () => random.pick(EDGE_FLOATS)),
    ),
]

const USES = [
  'LightSource "infinite" "string mapname" "map"',
  'LightSource "infinite" Texture "t" "color" "imagemap" "string filename" "map" Material "matte" "texture Kd" "t"',
  'LightSource "infinite" Texture "t" "float" "imagemap" "string filename" "map" "bool gamma" "true" Material "plastic" "texture bumpmap" "t"',
]

export function generate(random) {
  const files = {
    'scene.pbrt': `WorldBegin ${random.pick(USES)} Translate 0 0 2 Shape "sphere" WorldEnd`,
    map: random.pick(IMAGES)(random),
  }
  return { files, options: randomOptions(random) }
}
