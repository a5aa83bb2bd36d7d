import { linearToSrgb } from '../color.ts'
import type { Picture } from './picture.ts'

/** 8-bit sRGB. Values above 1 are clipped. */
export async function encodePng({ width, height, rgb }: Picture): Promise<Uint8Array> {
  const { default: sharp } = await import('sharp')
  const bytes = new Uint8ClampedArray(rgb.length)
  for (let i = 0; i < rgb.length; i++) bytes[i] = 255 * linearToSrgb(rgb[i])
  return sharp(bytes, { raw: { width, height, channels: 3 }, limitInputPixels: false })
    .png()
    .toBuffer()
}
