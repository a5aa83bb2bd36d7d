import { checkSize, type Raster, toRaster } from './raster.ts'

/** Longer than any run of pixels. */
const PADDING_BYTES = 256
/** A run of 127 takes two bytes in each of four channels. */
const MOST_PIXELS_PER_BYTE = 16

/** Radiance RGBE. */
export async function decodeHdr(bytes: Buffer): Promise<Raster> {
  const size = /^-Y +(\d+) +\+X +(\d+)\r?\n/m.exec(bytes.toString('latin1', 0, 1 << 16))
  if (!size) throw new Error('it has no size line of the form "-Y height +X width"')
  checkSize(Number(size[2]), Number(size[1]), MOST_PIXELS_PER_BYTE * bytes.length)

  // hdrify stops quietly where run-length data ends early, but refuses the zeros that it meets instead.
  const isRunLength = bytes.readUInt16BE(size.index + size[0].length) === 0x0202
  const padded = isRunLength ? Buffer.concat([bytes, Buffer.alloc(PADDING_BYTES)]) : bytes
  const { readHdr } = await import('hdrify')
  const { width, height, data } = readHdr(padded, { headerStrict: false })
  // hdrify divides mantissas by 255, where the format has 256.
  for (let i = 0; i < data.length; i++) data[i] *= 255 / 256
  return toRaster(width, height, data, 4)
}
