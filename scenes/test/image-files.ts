/** Small image files, built by hand where no library writes the variant that a test needs. */
import sharp from 'sharp'
import {
  attribute,
  channelList,
  EVERY_PIXEL,
  EXR_MAGIC,
  FLOAT_PIXELS,
  float32s,
  int32s,
  joinChunks,
} from '../src/image/exr-layout.ts'

export function raw(samples, width, channels) {
  return sharp(samples, { raw: { width, height: samples.length / width / channels, channels } })
}

export function png(bytes, width, channels = 3) {
  return raw(Uint8Array.from(bytes), width, channels).png().toBuffer()
}

export function tga({ type = 2, bits = 24, descriptor = 0, width, height, palette = [] }, body) {
  const header = [
    0,
    palette.length > 0 ? 1 : 0,
    type,
    0,
    0,
    palette.length / 3,
    0,
    palette.length > 0 ? 24 : 0,
  ]
  return Buffer.from([...header, 0, 0, 0, 0, width, 0, height, 0, bits, descriptor, ...palette, ...body])
}

export function pfm(header, values, write = 'writeFloatLE') {
  const body = Buffer.alloc(4 * values.length)
  values.forEach((value, i) => body[write](value, 4 * i))
  return Buffer.concat([Buffer.from(header), body])
}

export function exr({ channel = 'Y', window, lineOrder = 0, tiles }, chunks) {
  const header = Buffer.concat([
    int32s(EXR_MAGIC, tiles ? 0x202 : 2),
    attribute(
      'channels',
      'chlist',
      channelList([{ name: channel, pixelType: FLOAT_PIXELS, layout: EVERY_PIXEL }]),
    ),
    attribute('compression', 'compression', Uint8Array.of(0)),
    attribute('dataWindow', 'box2i', int32s(...window)),
    attribute('lineOrder', 'lineOrder', Uint8Array.of(lineOrder)),
    ...(tiles ? [attribute('tiles', 'tiledesc', Buffer.concat([int32s(...tiles), Uint8Array.of(0)]))] : []),
    Uint8Array.of(0),
  ])
  const chunk = ([at, values]) => Buffer.concat([int32s(...at, 4 * values.length), float32s(...values)])
  return joinChunks(header, chunks.map(chunk))
}

export function hdr(rows) {
  const runs = rows.flatMap((pixel) => [2, 2, 0, 8, ...pixel.flatMap((byte) => [128 + 8, byte])])
  const header = `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${rows.length} +X 8\n`
  return Buffer.concat([Buffer.from(header), Buffer.from(runs)])
}
