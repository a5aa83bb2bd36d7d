/** Small image files, built by hand where no library writes the variant that a test needs. */
import sharp from 'sharp'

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
