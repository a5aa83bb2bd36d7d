// From uniform numbers to the distributions that the kernel samples.
import { Distribution } from '../dist/layout'
import { loadEach } from './four'
import { add, mul, PI, safeSqrt, scale, splat, sub, vector } from './vector'

/** In each lane, of an angle given in turns, to about seven digits. */
export function cosinesOf(turns: v128): v128 {
  // Each is a sine, folded into the quarter turn either side of zero.
  const folded = sub(splat(0.25), f32x4.abs(sub(turns, f32x4.nearest(turns))))
  const angle = scale(folded, 2 * PI)
  const squared = mul(angle, angle)
  let series = add(splat(1.0 / 362880), scale(squared, -1.0 / 39916800))
  series = add(splat(-1.0 / 5040), mul(squared, series))
  series = add(splat(1.0 / 120), mul(squared, series))
  series = add(splat(-1.0 / 6), mul(squared, series))
  return add(angle, mul(mul(angle, squared), series))
}

export function sinesOf(turns: v128): v128 {
  return cosinesOf(sub(turns, splat(0.25)))
}

/** (cos, sin, 0). */
export function onCircle(turns: f32): v128 {
  return cosinesOf(f32x4(turns, turns - 0.25, 0.25, 0.25))
}

/** The angle of (x, y) over pi, in each lane, from -1 to 1 and to about seven digits. */
export function halfTurnsOf(y: v128, x: v128): v128 {
  const across = f32x4.abs(x)
  const up = f32x4.abs(y)
  const slope = f32x4.div(f32x4.pmin(across, up), f32x4.pmax(splat(1e-30), f32x4.pmax(across, up)))
  const s2 = mul(slope, slope)
  const s4 = mul(s2, s2)
  // A minimax fit on 0 to 1, in pairs that do not wait for each other.
  const low = add(
    add(splat(0.318309675), scale(s2, -0.106092242)),
    mul(s4, add(splat(0.06349189), scale(s2, -0.04427254))),
  )
  const high = add(
    add(splat(0.03069206), scale(s2, -0.017797435)),
    mul(s4, add(splat(0.006959187), scale(s2, -0.001290606))),
  )
  let angle = mul(slope, add(low, mul(mul(s4, s4), high)))
  angle = v128.bitselect(sub(splat(0.5), angle), angle, f32x4.gt(up, across))
  angle = v128.bitselect(sub(splat(1), angle), angle, f32x4.lt(x, splat(0)))
  return v128.or(angle, v128.and(y, splat(-0.0)))
}

/** The unit vector at height `z`, `turns` around the z axis. */
export function onSphere(z: f32, turns: f32): v128 {
  return f32x4.replace_lane(scale(onCircle(turns), safeSqrt((1 - z) * (1 + z))), 2, z)
}

export function cosineWeighted(u: f32, v: f32): v128 {
  return f32x4.replace_lane(scale(onCircle(v), sqrt(u)), 2, sqrt<f32>(1 - u))
}

/** Barycentric coordinates, uniform over a triangle. */
export function inTriangle(u: f32, v: f32): v128 {
  const root = sqrt(u)
  return vector(1 - root, root * v, root * (1 - v))
}

/** The step that holds `u`. It is never an empty one. */
export function pick(distribution: Distribution, u: f32): u32 {
  const cumulative = distribution.cumulative
  let first: u32 = 0
  for (let count = distribution.count; count > 1;) {
    const half = count >> 1
    first += half & -u32(cumulative.at(first + half) <= u)
    count -= half
  }
  return first
}

export function chanceOf(distribution: Distribution, index: u32): f32 {
  return distribution.cumulative.at(index + 1) - distribution.cumulative.at(index)
}

/** `pick` for four numbers. It gives the addresses at which their steps start. */
function pickFour(distribution: Distribution, u: v128): v128 {
  let first = i32x4.splat(changetype<i32>(distribution.cumulative))
  for (let count = distribution.count; count > 1; count -= count >> 1) {
    const half = i32x4.splat((count >> 1) * sizeof<f32>())
    first = i32x4.add(first, v128.and(half, f32x4.le(loadEach(i32x4.add(first, half)), u)))
  }
  return first
}

/** Where each `u` falls on [0, 1] when all steps are equally wide. */
export function placesOf(distribution: Distribution, u: v128): v128 {
  const step = pickFour(distribution, u)
  const start = loadEach(step)
  const chance = sub(loadEach(i32x4.add(step, i32x4.splat(sizeof<f32>()))), start)
  // Half a unit of `u` keeps a sample off the edge of its step.
  const within = f32x4.div(add(sub(u, start), splat(0.5 / 16777216)), chance)
  const index = i32x4.shr_u(i32x4.sub(step, i32x4.splat(changetype<i32>(distribution.cumulative))), 2)
  return scale(add(f32x4.convert_i32x4_s(index), within), 1 / f32(distribution.count))
}
