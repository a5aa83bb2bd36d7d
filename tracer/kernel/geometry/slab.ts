// A ray's interval in a box. Rounding is monotonic, so the planes that cells share give them the same distances.
import { larger, largestOf, mul, smallestOf, splat, sub } from '../vector'

/** 1 + 2^-20: lets a ray into a box that it would miss by rounding alone. */
export const SLACK: f32 = 1.00000095367431640625

/** Zero becomes tiny, so that no product is NaN. */
export function inverseOf(direction: v128): v128 {
  const sign = v128.and(direction, i32x4.splat(1 << 31))
  return f32x4.div(splat(1), v128.or(f32x4.pmax(splat(1e-20), f32x4.abs(direction)), sign))
}

/** Never below zero. */
export function entryDistance(low: v128, high: v128, origin: v128, inverse: v128): f32 {
  return larger(0, largestOf(f32x4.pmin(mul(sub(low, origin), inverse), mul(sub(high, origin), inverse))))
}

export function exitDistance(low: v128, high: v128, origin: v128, inverse: v128): f32 {
  return smallestOf(f32x4.pmax(mul(sub(low, origin), inverse), mul(sub(high, origin), inverse)))
}
