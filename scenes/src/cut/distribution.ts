import type * as layout from '@idlelight/tracer/layout'
import type { BlobWriter, Values } from '@idlelight/tracer/layout'

/** The kernel's random numbers are multiples of one over this. */
const RESOLUTION = 2 ** 24

/**
 * Running sums from 0 to 1, rounded so that each step is exactly the chance that the kernel picks it.
 * Where there is room, a weight above zero never rounds to nothing. If all are zero, all are equal.
 */
export function accumulate(weights: ArrayLike<number>): Float32Array {
  let total = 0
  let positives = 0
  for (let index = 0; index < weights.length; index++) {
    total += weights[index]
    positives += Number(weights[index] > 0)
  }
  if (total === 0 && weights.length > 0) return accumulate(new Uint8Array(weights.length).fill(1))

  const least = positives <= RESOLUTION / 4 ? 1 : 0
  const cumulative = new Float32Array(weights.length + 1)
  for (let index = 0, sum = 0, reserved = 0; index < weights.length; index++) {
    sum += weights[index]
    reserved += weights[index] > 0 ? least : 0
    cumulative[index + 1] =
      (reserved + Math.round((sum / total) * (RESOLUTION - least * positives))) / RESOLUTION
  }
  return cumulative
}

export function distributionOf(
  blob: BlobWriter,
  cumulative: Float32Array,
): Values<typeof layout.Distribution.fields> {
  return { cumulative: blob.numbers(cumulative), count: cumulative.length - 1 }
}
