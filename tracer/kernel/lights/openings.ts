// Aims at the openings that a guide has found, such as windows. A tile only suits the middle of its region, and an opening
// suits every point. In the space where its cloud is round, an opening is a disk that faces the point, densest in its middle.
import { Openings } from '../../dist/layout'
import { Four } from '../four'
import { add, mul, PI, scale, splat, sub, sumOf, sumOfProducts, wOf, xOf, yOf, zOf } from '../vector'
import { Vectors } from '../vectors'
import { cosinesOf, sinesOf } from '../warp'
import { reserveRecord } from '../workspace'
import { offsetOf, openingChances, openingCount, openings } from './guide'
import { LightSample } from './light-sample'

/** In standard deviations. The corners of an evenly lit rectangle are at 2.45. */
const RADIUS: f32 = 2.75

const chosen = reserveRecord<Openings>()
const holders = reserveRecord<Four<usize>>()
const origins = reserveRecord<Vectors>()
const axes = reserveRecord<Vectors>()
const targets = reserveRecord<Vectors>()

/** Puts the opening that each sample names in its lane of `chosen`. */
function choose(samples: Four<LightSample>): void {
  const index = samples.gather(offsetof<LightSample>('tile'))
  const group = i32x4.mul(i32x4.shr_u(index, 2), i32x4.splat(offsetof<Openings>()))
  const inGroup = i32x4.shl(v128.and(index, i32x4.splat(3)), 2)
  v128.store(
    changetype<usize>(holders),
    i32x4.add(i32x4.splat(changetype<i32>(openings)), i32x4.add(group, inGroup)),
  )
  for (let field: usize = 0; field < offsetof<Openings>(); field += 16)
    v128.store(changetype<usize>(chosen) + field, holders.gather(field))
}

// The three coordinates of a vector, in each opening's round space.

function roundX(four: Openings, a: v128): v128 {
  return mul(four.xx, a)
}

function roundY(four: Openings, x: v128, y: v128): v128 {
  return add(mul(four.yx, x), mul(four.yy, y))
}

function roundZ(four: Openings, x: v128, y: v128, z: v128): v128 {
  return sumOfProducts(four.zx, four.zy, four.zz, x, y, z)
}

/** Moves the targets `u` and `v` across their axes, in the frame of Duff and others (2017). */
function moveAside(u: v128, v: v128): void {
  const sign = v128.or(splat(1), v128.and(axes.z, splat(-0.0)))
  const signedU = mul(sign, u)
  const height = add(mul(signedU, axes.x), mul(v, axes.y))
  const bend = f32x4.div(height, add(sign, axes.z))
  targets.x = add(targets.x, sub(u, mul(bend, axes.x)))
  targets.y = add(targets.y, sub(mul(sign, v), mul(bend, axes.y)))
  targets.z = sub(targets.z, height)
}

/** Sets each sample's direction. It has its origin, its two numbers, and its opening in place of a tile. */
export function sampleOpenings(samples: Four<LightSample>): void {
  choose(samples)
  origins.take(
    offsetOf(samples.a.origin),
    offsetOf(samples.b.origin),
    offsetOf(samples.c.origin),
    offsetOf(samples.d.origin),
  )
  const x = sub(chosen.x, origins.x)
  const y = sub(chosen.y, origins.y)
  const z = sub(chosen.z, origins.z)
  targets.set(roundX(chosen, x), roundY(chosen, x, y), roundZ(chosen, x, y, z))
  axes.set(targets.x, targets.y, targets.z)
  axes.scale(axes.inverseLengths)
  const u = samples.gather(offsetof<LightSample>('u'))
  const v = samples.gather(offsetof<LightSample>('v'))
  const radius = scale(f32x4.sqrt(sub(splat(1), f32x4.sqrt(sub(splat(1), u)))), RADIUS)
  moveAside(mul(cosinesOf(v), radius), mul(sinesOf(v), radius))
  targets.x = f32x4.div(targets.x, chosen.xx)
  targets.y = f32x4.div(sub(targets.y, mul(chosen.yx, targets.x)), chosen.yy)
  targets.z = f32x4.div(sub(targets.z, add(mul(chosen.zx, targets.x), mul(chosen.zy, targets.y))), chosen.zz)
  targets.scale(targets.inverseLengths)
  targets.scatter(samples, offsetof<LightSample>('direction'))
}

/** Over solid angle, among all light samples in the current region. */
export function openingsDensity(origin: v128, direction: v128): f32 {
  const offset = offsetOf(origin)
  const towardX = splat(xOf(direction))
  const towardY = splat(yOf(direction))
  const towardZ = splat(zOf(direction))
  let sum = splat(0)
  for (let first: u32 = 0; first < openingCount; first += 4) {
    const four = openings.at(first >> 2)
    const x = sub(four.x, splat(xOf(offset)))
    const y = sub(four.y, splat(yOf(offset)))
    const z = sub(four.z, splat(zOf(offset)))
    const centerX = roundX(four, x)
    const centerY = roundY(four, x, y)
    const centerZ = roundZ(four, x, y, z)
    const rayX = roundX(four, towardX)
    const rayY = roundY(four, towardX, towardY)
    const rayZ = roundZ(four, towardX, towardY, towardZ)
    const squared = sumOfProducts(centerX, centerY, centerZ, centerX, centerY, centerZ)
    // How far along the ray the disk's plane is. It is negative if that is behind.
    const reach = f32x4.div(squared, sumOfProducts(centerX, centerY, centerZ, rayX, rayY, rayZ))
    const asideX = sub(mul(rayX, reach), centerX)
    const asideY = sub(mul(rayY, reach), centerY)
    const asideZ = sub(mul(rayZ, reach), centerZ)
    const height = sub(splat(RADIUS * RADIUS), sumOfProducts(asideX, asideY, asideZ, asideX, asideY, asideZ))
    const volume = mul(mul(mul(four.xx, reach), mul(four.yy, reach)), mul(four.zz, reach))
    const density = f32x4.div(mul(mul(openingChances(first), height), volume), f32x4.sqrt(squared))
    const isInside = v128.and(f32x4.gt(height, splat(0)), f32x4.gt(density, splat(0)))
    sum = add(sum, v128.and(density, isInside))
  }
  return (sumOf(sum) + wOf(sum)) * (2 / (PI * RADIUS * RADIUS * RADIUS * RADIUS))
}
