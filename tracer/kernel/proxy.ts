// Whether a ray touches any voxel of a cell's proxy. It may say yes too often, but never no by mistake:
// voxels are set well past their geometry, by more than the rounding here.
import { Proxy } from '../dist/layout'
import { turningOrder } from './geometry/lane-order'
import { inverseOf } from './geometry/slab'
import { add, largestOf, mul, splat, sub, xOf, yOf, zOf } from './vector'
import { reserveNumbers } from './workspace'

/** For each axis, the children of a node from one coordinate (0 to 4) to another (-1 to 3). */
const spans = reserveNumbers<u64>(3 * 64)
for (let index: u32 = 0; index < 3 * 64; index++) {
  let children: u64 = 0
  for (let child: u32 = 0; child < 64; child++) {
    const coordinate = (child >> (2 * (index >> 6))) & 3
    if (coordinate >= ((index >> 3) & 7) && coordinate < (index & 7)) children |= u64(1) << child
  }
  spans.set(index, children)
}

/** The ray in voxels, with its axes turned so that the third is the direction's largest. */
let origin = splat(0)
let direction = splat(0)
let inverseW: f32 = 0
let limit: f32 = 0
let axisU: u32 = 0
let axisV: u32 = 0
let axisW: u32 = 0
let words: usize = 0

/** Indices into `spans` of what the ray covers on one axis, while it is in each of four layers. */
function spansOn(
  axis: u32,
  start: f32,
  speed: f32,
  entries: v128,
  exits: v128,
  corner: f32,
  perChild: f32,
): v128 {
  const atEntry = add(splat(start), mul(entries, splat(speed)))
  const atExit = add(splat(start), mul(exits, splat(speed)))
  const first = childAt(f32x4.pmin(atEntry, atExit), corner, perChild)
  const end = childAt(f32x4.pmax(atEntry, atExit), corner - 1, perChild)
  return i32x4.add(i32x4.add(i32x4.shl(first, 3), end), i32x4.splat(axis << 6))
}

function childAt(coordinates: v128, corner: f32, perChild: f32): v128 {
  const children = sub(f32x4.floor(mul(coordinates, splat(perChild))), splat(corner))
  // Adding 2^23 leaves a small whole number in the low bits.
  const clamped = f32x4.pmin(splat(4), f32x4.pmax(splat(0), children))
  return v128.and(add(clamped, splat(8388608)), i32x4.splat(7))
}

function layerAt(layer: u32, spanU: u32, spanV: u32): u64 {
  return spans.at((axisW << 6) + 9 * layer + 1) & spans.at(spanU) & spans.at(spanV)
}

/** The children that the ray crosses, of the node whose corner is at (u, v, w), counted in children. */
function crossedChildren(u: u32, v: u32, w: u32, level: u32): u64 {
  const size = reinterpret<f32>((127 + 2 * level) << 23)
  const perChild = reinterpret<f32>((127 - 2 * level) << 23)
  const planes = mul(add(splat(f32(i32(w))), f32x4(0, 1, 2, 3)), splat(size))
  const toLow = mul(sub(planes, splat(zOf(origin))), splat(inverseW))
  const toHigh = mul(sub(add(planes, splat(size)), splat(zOf(origin))), splat(inverseW))
  const entries = f32x4.pmax(splat(0), f32x4.pmin(toLow, toHigh))
  const exits = f32x4.pmin(splat(limit), f32x4.pmax(toLow, toHigh))
  // The first span of all is an empty one.
  const spansU = v128.and(
    spansOn(axisU, xOf(origin), xOf(direction), entries, exits, f32(i32(u)), perChild),
    f32x4.le(entries, exits),
  )
  const spansV = spansOn(axisV, yOf(origin), yOf(direction), entries, exits, f32(i32(v)), perChild)
  return (
    layerAt(0, i32x4.extract_lane(spansU, 0), i32x4.extract_lane(spansV, 0)) |
    layerAt(1, i32x4.extract_lane(spansU, 1), i32x4.extract_lane(spansV, 1)) |
    layerAt(2, i32x4.extract_lane(spansU, 2), i32x4.extract_lane(spansV, 2)) |
    layerAt(3, i32x4.extract_lane(spansU, 3), i32x4.extract_lane(spansV, 3))
  )
}

function cornerOf(parent: u32, child: u32, axis: u32): u32 {
  return (parent + ((child >> (2 * axis)) & 3)) << 2
}

/** A node's children are voxels at level 0. */
function touchesNode(node: usize, u: u32, v: u32, w: u32, level: u32): bool {
  const occupied = load<u64>(node)
  let touched = occupied & crossedChildren(u, v, w, level)
  if (level === 0) return touched !== 0
  for (; touched !== 0; touched &= touched - 1) {
    const child = u32(ctz(touched))
    const rank = usize(popcnt(occupied & ((u64(1) << child) - 1)))
    const address = level === 1 ? node + 8 + 8 * rank : words + 4 * load<u32>(node + 8 + 4 * rank)
    if (
      touchesNode(
        address,
        cornerOf(u, child, axisU),
        cornerOf(v, child, axisV),
        cornerOf(w, child, axisW),
        level - 1,
      )
    )
      return true
  }
  return false
}

/** For the part of a ray up to `distance`, which must be finite. */
export function touchesProxy(proxy: Proxy, worldOrigin: v128, worldDirection: v128, distance: f32): bool {
  if (proxy.words === 0) return false
  const inVoxels = mul(worldDirection, proxy.voxelsPerUnit)
  const sizes = f32x4.abs(inVoxels)
  axisW = ctz(i32x4.bitmask(f32x4.eq(sizes, splat(largestOf(sizes)))) | 4)
  axisU = (1 << axisW) & 3
  axisV = (1 << axisU) & 3
  origin = i8x16.swizzle(mul(sub(worldOrigin, proxy.low), proxy.voxelsPerUnit), turningOrder(axisW))
  direction = i8x16.swizzle(inVoxels, turningOrder(axisW))
  inverseW = zOf(inverseOf(direction))
  limit = distance
  words = proxy.words
  return touchesNode(words + 4 * proxy.root, 0, 0, 0, proxy.topLevel)
}
