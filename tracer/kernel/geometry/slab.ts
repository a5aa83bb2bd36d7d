// Every box in the kernel is tested with this arithmetic: (plane - origin) * inverse. Rounding is monotonic,
// so a box's interval always contains that of a box inside it. A hit must lie in its own primitive's
// interval; hence no node and no portal can hide a hit, and the picture depends on neither.
import { add, larger, largestOf, mul, smallestOf, splat, sub } from '../vector'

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

/** The edge tests round in proportion to a triangle's size, so its box is padded by 2^-20 of that. */
function padding(a: v128, b: v128, c: v128): v128 {
  const size = sub(f32x4.pmax(f32x4.pmax(a, b), c), f32x4.pmin(f32x4.pmin(a, b), c))
  return splat(largestOf(size) * (SLACK - 1))
}

export function triangleLow(a: v128, b: v128, c: v128): v128 {
  return sub(f32x4.pmin(f32x4.pmin(a, b), c), padding(a, b, c))
}

export function triangleHigh(a: v128, b: v128, c: v128): v128 {
  return add(f32x4.pmax(f32x4.pmax(a, b), c), padding(a, b, c))
}
