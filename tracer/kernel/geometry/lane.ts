import { Instance } from '../../dist/layout'
import { TracedRay } from '../traced-ray'
import { largestOf, splat } from '../vector'
import { reserve, reserveNumbers } from '../workspace'
import { LEAF_AXIS_BYTES, MAX_TREE_DEPTH, NODE_AXIS_BYTES } from './bvh'
import { keepingOrder, turningOrder } from './lane-order'
import { inverseOf, SLACK } from './slab'

export const LANE_COUNT: u32 = 64
/** Three siblings for each level of a cell's tree and of a prototype's. */
const MAX_STACK_DEPTH: u32 = 2 * 3 * MAX_TREE_DEPTH
/** For the markers, and for loads and stores of four at a time. */
const SPARE_STACK_DEPTH: u32 = 12
/** From a place on a stack to its distance: past all the lanes, and off their cache sets. */
export const TO_DISTANCE: usize = LANE_COUNT * (4 * MAX_STACK_DEPTH + 512) + 2048

const lanes = reserve(2 * TO_DISTANCE)

/** A lane's bytes from `nearX` to `axisW`, by the direction's largest axis and by its signs. */
const offsetTable = reserveNumbers<u64>(3 * 16)
for (let index: u32 = 0; index < 3 * 16; index++) {
  const bytes = changetype<usize>(offsetTable.from(index))
  for (let axis: u32 = 0; axis < 3; axis++) {
    store<u8>(bytes + axis, axis * NODE_AXIS_BYTES + 16 * ((index >> axis) & 1))
    store<u8>(bytes + 3 + axis, (((index >> 4) + 1 + axis) % 3) * LEAF_AXIS_BYTES)
  }
}

/** Lanes lie as close as their stacks allow, as a page for each would overflow the TLB. */
export function laneAt(index: u32, stackDepth: u32): Lane {
  const bytes = u32(offsetof<Lane>()) + 4 * (min(stackDepth, MAX_STACK_DEPTH) + SPARE_STACK_DEPTH)
  // An odd number of cache lines spreads them over all sets.
  return changetype<Lane>(lanes + index * (((bytes + 63) & ~63) | 64))
}

/**
 * One ray's traversal, in the space of the tree that it is in. Behind the record lies its stack of
 * references, and `TO_DISTANCE` further on the distance at which the ray enters each.
 */
@unmanaged
export class Lane {
  // What a node step reads comes first, with each number four times over.
  originX: v128
  originY: v128
  originZ: v128
  inverseX: v128
  inverseY: v128
  inverseZ: v128
  /** Boxes that the ray enters beyond this are of no use. */
  limits: v128
  /** The reference to visit next. */
  current: usize
  /** The first free place on the stack. */
  top: usize
  /** Offsets in a node of the planes that the ray enters by. */
  nearX: u8
  nearY: u8
  nearZ: u8
  /** Offsets in a leaf of the axes, turned so that w is the direction's largest. */
  axisU: u8
  axisV: u8
  axisW: u8
  /** A bit for each triangle of the current leaf that the ray's line may pass through, and surely does. */
  pierced: u8
  surelyPierced: u8

  origin: v128
  direction: v128
  inverse: v128
  /** The origin's u, v and w. */
  turnedOrigin: v128
  /** The direction's u and v over its w. */
  shear: v128
  ray: TracedRay
  instance: Instance | null
  /** The part of the ray inside the instance's box. */
  instanceEntry: f32
  instanceExit: f32

  limitTo(distance: f32): void {
    this.limits = splat(distance * SLACK)
  }

  get bottom(): usize {
    return changetype<usize>(this) + offsetof<Lane>()
  }

  aim(origin: v128, direction: v128): void {
    const inverse = inverseOf(direction)
    this.origin = origin
    this.direction = direction
    this.inverse = inverse
    this.originX = f32x4.shuffle(origin, origin, 0, 0, 0, 0)
    this.originY = f32x4.shuffle(origin, origin, 1, 1, 1, 1)
    this.originZ = f32x4.shuffle(origin, origin, 2, 2, 2, 2)
    this.inverseX = f32x4.shuffle(inverse, inverse, 0, 0, 0, 0)
    this.inverseY = f32x4.shuffle(inverse, inverse, 1, 1, 1, 1)
    this.inverseZ = f32x4.shuffle(inverse, inverse, 2, 2, 2, 2)
    const sizes = f32x4.abs(direction)
    const w = ctz(i32x4.bitmask(f32x4.eq(sizes, splat(largestOf(sizes)))) | 4)
    const offsets = offsetTable.at(16 * w + i32x4.bitmask(direction))
    store<u64>(changetype<usize>(this), offsets, offsetof<Lane>('nearX'))
    const turn = turningOrder(w)
    const turnedInverse = i8x16.swizzle(inverse, turn)
    this.turnedOrigin = i8x16.swizzle(origin, turn)
    this.shear = f32x4.mul(
      i8x16.swizzle(direction, turn),
      f32x4.shuffle(turnedInverse, turnedInverse, 2, 2, 2, 2),
    )
  }

  /** No hit can cull what is pushed this way. */
  push(reference: usize): void {
    const top = this.top
    store<usize>(top, reference)
    store<u32>(top, 0, TO_DISTANCE)
    this.top = top + 4
  }

  pop(): usize {
    const top = this.top - 4
    this.top = top
    return load<usize>(top)
  }

  /** Drops what lies beyond `limits`. Doing it after each hit keeps a branch out of every pop. */
  cull(): void {
    const bottom = this.bottom
    const top = this.top
    // The marker at the bottom stays, and most stacks hold no more than four above it.
    let kept = this.cullFour(bottom + 4, top, bottom + 4)
    for (let place = bottom + 20; place < top; place += 16) kept = this.cullFour(place, top, kept)
    this.top = kept
  }

  private cullFour(place: usize, top: usize, kept: usize): usize {
    const entries = v128.load(place, TO_DISTANCE)
    const onStack = (1 << min(max(i32(top - place) >> 2, 0), 4)) - 1
    const survivors = onStack & ~i32x4.bitmask(i32x4.gt_s(entries, this.limits))
    const order = keepingOrder(survivors)
    v128.store(kept, i8x16.swizzle(v128.load(place), order))
    v128.store(kept, i8x16.swizzle(entries, order), TO_DISTANCE)
    return kept + 4 * popcnt(survivors)
  }
}
