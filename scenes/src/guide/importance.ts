// Noise shows beside the light around it, so a lesson counts for more where the picture is dark.
import { sumOf } from './sum.ts'

/** The light is estimated in square blocks of pixels that have about so many lessons. */
const LESSONS_PER_BLOCK = 128
/** Of the median block's light. It keeps black from counting for everything. */
const DARK = 0.5
/** So that a few bright samples do not decide a region. */
const CLAMPED_SHARE = 0.003
const SORTED_LESSONS = 8192

/** For the light that each lesson brought to its pixel, which is counted row by row. The result's mean is 1. */
export function importanceOf(
  weights: Float32Array,
  pixels: Uint32Array,
  { width, height }: { width: number; height: number },
): Float32Array {
  const side = Math.sqrt((width * height * LESSONS_PER_BLOCK) / (weights.length + 1))
  const [across, down] = [width, height].map((length) => Math.ceil(length / side))
  const blockOf = (lesson: number): number =>
    across * Math.floor((Math.floor(pixels[lesson] / width) * down) / height) +
    Math.floor(((pixels[lesson] % width) * across) / width)
  const light = new Float64Array(across * down)
  evened(weights).forEach((weight, lesson) => (light[blockOf(lesson)] += weight))
  const lit = light.filter((it) => it > 0).sort()
  const dark = DARK * lit[lit.length >> 1]
  return evened(weights.map((weight, lesson) => weight / (light[blockOf(lesson)] + dark)))
}

function evened(weights: Float32Array): Float32Array {
  const most = brightestOf(weights)
  const clamped = weights.map((weight) => Math.min(weight, most))
  const mean = sumOf(clamped) / clamped.length
  return clamped.map((weight) => weight / mean)
}

/** But for the clamped share. */
function brightestOf(weights: Float32Array): number {
  const stride = Math.ceil(weights.length / SORTED_LESSONS)
  const sample = weights.filter((_, lesson) => lesson % stride === 0).sort()
  return sample[Math.floor((1 - CLAMPED_SHARE) * sample.length)]
}
