// One ray against four boxes or four triangles. Nothing here branches.
import { add, mul, splat, sub } from '../vector'
import { reserveNumbers } from '../workspace'
import { Node } from './bvh'
import { Lane, TO_DISTANCE } from './lane'
import { fallingOrder } from './lane-order'
import { SLACK } from './slab'

/** 2^-19: bounds an edge function's error, over the product of a corner's reach across the ray and along it. */
const EDGE_ERROR: f32 = 1.0 / 524288

/** Read before a loop, one of these stays in a register. */
const constants = reserveNumbers<v128>(3)
constants.set(0, splat(SLACK))
constants.set(1, splat(EDGE_ERROR))
constants.set(2, i32x4.splat(0x7fffffff))

export function slackVector(): v128 {
  return constants.at(0)
}

function largestSize(a: v128, b: v128, sizeBits: v128): v128 {
  return f32x4.pmax(v128.and(a, sizeBits), v128.and(b, sizeBits))
}

/** The distance at which the ray enters each child of its current node, or all ones where it misses. */
export function childEntries(lane: Lane, slack: v128): v128 {
  const nearX = lane.current + lane.nearX
  const nearY = lane.current + lane.nearY
  const nearZ = lane.current + lane.nearZ
  const entryX = mul(sub(v128.load(nearX), lane.originX), lane.inverseX)
  const exitX = mul(sub(v128.load(nearX ^ 16), lane.originX), lane.inverseX)
  const entryY = mul(sub(v128.load(nearY), lane.originY), lane.inverseY)
  const exitY = mul(sub(v128.load(nearY ^ 16), lane.originY), lane.inverseY)
  const entryZ = mul(sub(v128.load(nearZ), lane.originZ), lane.inverseZ)
  const exitZ = mul(sub(v128.load(nearZ ^ 16), lane.originZ), lane.inverseZ)
  // Positive floats order as integers do, and the negative ones only need to lose.
  const entry = i32x4.max_s(i32x4.max_s(entryX, entryY), i32x4.max_s(entryZ, i32x4.splat(0)))
  const exit = i32x4.min_s(i32x4.min_s(exitX, exitY), i32x4.min_s(exitZ, lane.limits))
  return v128.or(entry, i32x4.gt_s(entry, mul(exit, slack)))
}

/** Pushes the children of the current node that the ray enters, nearest last, and pops one reference. */
export function pushChildren(lane: Lane, entries: v128): usize {
  const node = lane.current
  const top = lane.top
  const order = fallingOrder(entries)
  const children = i32x4.add(changetype<Node>(node).children, i32x4.splat(i32(node)))
  v128.store(top, i8x16.swizzle(children, order))
  v128.store(top, i8x16.swizzle(entries, order), TO_DISTANCE)
  const last = top + 12 - 4 * popcnt(i32x4.bitmask(entries))
  lane.top = last
  return load<usize>(last)
}

/**
 * A bit for each triangle of a leaf that the ray's line may pass through. Edge functions in a frame sheared
 * along the ray (Woop and others, 2013), widened by all that rounding can do, so none is missed.
 * Sets `surelyPierced` for those that rounding cannot be to blame for.
 */
export function piercedTriangles(lane: Lane, leaf: usize): u32 {
  const address = changetype<usize>(lane)
  const originU = v128.load32_splat(address, offsetof<Lane>('turnedOrigin'))
  const originV = v128.load32_splat(address, offsetof<Lane>('turnedOrigin') + 4)
  const originW = v128.load32_splat(address, offsetof<Lane>('turnedOrigin') + 8)
  const shearU = v128.load32_splat(address, offsetof<Lane>('shear'))
  const shearV = v128.load32_splat(address, offsetof<Lane>('shear') + 4)
  const u = leaf + lane.axisU
  const v = leaf + lane.axisV
  const w = leaf + lane.axisW
  const aw = sub(v128.load(w), originW)
  const bw = sub(v128.load(w, 16), originW)
  const cw = sub(v128.load(w, 32), originW)
  const au = sub(sub(v128.load(u), originU), mul(shearU, aw))
  const av = sub(sub(v128.load(v), originV), mul(shearV, aw))
  const bu = sub(sub(v128.load(u, 16), originU), mul(shearU, bw))
  const bv = sub(sub(v128.load(v, 16), originV), mul(shearV, bw))
  const cu = sub(sub(v128.load(u, 32), originU), mul(shearU, cw))
  const cv = sub(sub(v128.load(v, 32), originV), mul(shearV, cw))
  const acrossA = sub(mul(cu, bv), mul(cv, bu))
  const acrossB = sub(mul(au, cv), mul(av, cu))
  const acrossC = sub(mul(bu, av), mul(bv, au))
  const sizeBits = constants.at(2)
  const reach = f32x4.pmax(
    f32x4.pmax(largestSize(au, av, sizeBits), largestSize(bu, bv, sizeBits)),
    largestSize(cu, cv, sizeBits),
  )
  const depth = f32x4.pmax(largestSize(aw, bw, sizeBits), v128.and(cw, sizeBits))
  const doubt = mul(mul(reach, add(reach, depth)), constants.at(1))
  const least = f32x4.pmin(f32x4.pmin(acrossA, acrossB), acrossC)
  const most = f32x4.pmax(f32x4.pmax(acrossA, acrossB), acrossC)
  const inside = f32x4.pmax(least, f32x4.neg(most))
  lane.surelyPierced = u8(i32x4.bitmask(f32x4.gt(inside, doubt)))
  return i32x4.bitmask(f32x4.ge(add(inside, doubt), splat(0)))
}
