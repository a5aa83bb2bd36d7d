/** Writes OpenEXR. hdrify compresses only half floats, which would round a render, so this is our own. */
import { promisify } from 'node:util'
import { deflate } from 'node:zlib'
import {
  attribute,
  channelList,
  EVERY_PIXEL,
  EXR_MAGIC,
  FLOAT_PIXELS,
  float32s,
  int32s,
  joinChunks,
  ZIP_COMPRESSION,
  ZIP_LINES,
} from './exr-layout.ts'
import type { Picture } from './picture.ts'

/** The format wants channels in alphabetical order. */
const CHANNELS = [
  { name: 'B', offset: 2 },
  { name: 'G', offset: 1 },
  { name: 'R', offset: 0 },
]

/** 32-bit float R, G and B, ZIP-compressed. The same pixels give the same bytes. */
export async function encodeExr(picture: Picture): Promise<Uint8Array> {
  const chunks: Uint8Array[] = []
  for (let top = 0; top < picture.height; top += ZIP_LINES) {
    const lines = planarLines(picture, top, Math.min(ZIP_LINES, picture.height - top))
    const zipped = await promisify(deflate)(predict(lines))
    // Readers take a chunk of full size as uncompressed.
    const data = zipped.length < lines.length ? zipped : lines
    chunks.push(Buffer.concat([int32s(top, data.length), data]))
  }
  return joinChunks(header(picture), chunks)
}

function header({ width, height }: Picture): Uint8Array {
  const channels = CHANNELS.map(({ name }) => ({ name, pixelType: FLOAT_PIXELS, layout: EVERY_PIXEL }))
  const window = int32s(0, 0, width - 1, height - 1)
  return Buffer.concat([
    int32s(EXR_MAGIC, 2),
    attribute('channels', 'chlist', channelList(channels)),
    attribute('compression', 'compression', Uint8Array.of(ZIP_COMPRESSION)),
    attribute('dataWindow', 'box2i', window),
    attribute('displayWindow', 'box2i', window),
    attribute('lineOrder', 'lineOrder', Uint8Array.of(0)),
    attribute('pixelAspectRatio', 'float', float32s(1)),
    attribute('screenWindowCenter', 'v2f', float32s(0, 0)),
    attribute('screenWindowWidth', 'float', float32s(1)),
    Uint8Array.of(0),
  ])
}

/** Each line holds one whole channel after another. */
function planarLines({ width, rgb }: Picture, top: number, count: number): Uint8Array {
  const planar = new Float32Array(count * width * 3)
  let next = 0
  for (let y = top; y < top + count; y++) {
    for (const { offset } of CHANNELS) {
      for (let x = 0; x < width; x++) planar[next++] = rgb[(y * width + x) * 3 + offset]
    }
  }
  return new Uint8Array(planar.buffer)
}

/** ZIP's filter: even bytes before odd ones, each stored as its difference from the one before. */
function predict(bytes: Uint8Array): Uint8Array {
  const filtered = new Uint8Array(bytes.length)
  const half = bytes.length / 2
  for (let i = 0; i < half; i++) {
    filtered[i] = bytes[2 * i]
    filtered[half + i] = bytes[2 * i + 1]
  }
  for (let i = filtered.length - 1; i > 0; i--) filtered[i] += 128 - filtered[i - 1]
  return filtered
}
