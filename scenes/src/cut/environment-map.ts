import * as layout from '@idlelight/tracer/layout'
import type { BlobWriter } from '@idlelight/tracer/layout'
import { srgbToLinear } from '../color.ts'
import type { Affine, Image } from '../model.ts'
import { accumulate, distributionOf } from './distribution.ts'
import { axesOf, writeImage } from './shape-records.ts'

/** What bilinear filtering takes from a texel and from each neighbour, averaged over the texel. */
const BLUR = [1 / 8, 3 / 4, 1 / 8]

/** The mean of each texel's channels, in linear light. */
export function brightnessOf({ width, height, channels, encoding, texels }: Image): Float32Array {
  const decoded = Float32Array.from({ length: 256 }, (_, byte) =>
    encoding === 'srgb8' ? srgbToLinear(byte / 255) : byte / 255,
  )
  const brightness = new Float32Array(width * height)
  for (let index = 0; index < texels.length; index++) {
    brightness[Math.floor(index / channels)] +=
      (encoding === 'float' ? texels[index] : decoded[texels[index]]) / channels
  }
  return brightness
}

function blurredRow(brightness: Float32Array, { width, height }: Image, row: number): Float64Array {
  const blurred = new Float64Array(width)
  BLUR.forEach((share, step) => {
    const start = width * Math.min(Math.max(row + step - 1, 0), height - 1)
    for (let column = 0; column < width; column++) {
      const beside =
        brightness[start + ((column + width - 1) % width)] + brightness[start + ((column + 1) % width)]
      blurred[column] += share * (BLUR[1] * brightness[start + column] + BLUR[0] * beside)
    }
  })
  return blurred
}

/** Writes a map with the tables that sample it by brightness. `mean` is its brightness over the sphere. */
export function writeEnvironmentMap(
  blob: BlobWriter,
  image: Image,
  toWorld: Affine,
): { offset: number; mean: number } {
  const brightness = brightnessOf(image)
  const rowWeights = new Float64Array(image.height)
  const columns = blob.table(layout.Distribution, image.height, (row) => {
    const weights = blurredRow(brightness, image, row)
    const shareOfSphere =
      (Math.cos((Math.PI * row) / image.height) - Math.cos((Math.PI * (row + 1)) / image.height)) / 2
    rowWeights[row] = (weights.reduce((sum, weight) => sum + weight) / image.width) * shareOfSphere
    return distributionOf(blob, accumulate(weights))
  })
  const rows = blob.record(layout.Distribution, distributionOf(blob, accumulate(rowWeights)))
  const offset = blob.record(layout.EnvironmentMap, {
    ...axesOf(toWorld),
    image: writeImage(blob, image),
    rows,
    columns,
  })
  return { offset, mean: rowWeights.reduce((sum, weight) => sum + weight) }
}
