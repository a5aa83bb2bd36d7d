// Arithmetic on four numbers at once, one for each of four records. A mask has all of a lane's bits set, or none.
import { add, mul, splat, sub } from './vector'

export function divide(a: v128, b: v128): v128 {
  return f32x4.div(a, b)
}

export function squared(a: v128): v128 {
  return mul(a, a)
}

export function root(a: v128): v128 {
  return f32x4.sqrt(a)
}

export function complement(a: v128): v128 {
  return sub(splat(1), a)
}

/** `a` + `b` × `c`. */
export function addProduct(a: v128, b: v128, c: v128): v128 {
  return add(a, mul(b, c))
}

export function mix(a: v128, b: v128, amount: v128): v128 {
  return addProduct(a, sub(b, a), amount)
}

/** A NaN becomes the bound, here and in `atMost`. */
export function atLeast(bound: f32, a: v128): v128 {
  return f32x4.pmax(splat(bound), a)
}

export function atMost(bound: f32, a: v128): v128 {
  return f32x4.pmin(splat(bound), a)
}

/** `a`, negated where `by` is negative. */
export function flipped(a: v128, by: v128): v128 {
  return v128.xor(a, v128.and(by, splat(-0.0)))
}

export function everyLane(): v128 {
  return i32x4.splat(-1)
}

export function isPositive(a: v128): v128 {
  return f32x4.gt(a, splat(0))
}

export function isNegative(a: v128): v128 {
  return f32x4.lt(a, splat(0))
}

/** Zero in the other lanes. */
export function where(mask: v128, a: v128): v128 {
  return v128.and(mask, a)
}

export function unless(mask: v128, a: v128): v128 {
  return v128.andnot(a, mask)
}

export function either(mask: v128, ifSet: v128, otherwise: v128): v128 {
  return v128.bitselect(ifSet, otherwise, mask)
}
