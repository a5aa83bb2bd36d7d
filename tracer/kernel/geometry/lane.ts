import { Instance } from '../../dist/layout'
import { TracedRay } from '../traced-ray'
import { largestOf, splat } from '../vector'
import { LEAF_AXIS_BYTES, MAX_TREE_DEPTH, NODE_AXIS_BYTES } from './bvh'
import { inverseOf } from './slab'

/** Three siblings for each level of a cell's tree and of a prototype's, and room for a four-wide store. */
export const STACK_BYTES: usize = 4 * (2 * 3 * MAX_TREE_DEPTH + 16)

/**
 * One ray's traversal, in the space of the tree that it is in. Behind the record lies its stack of
 * references, and `STACK_BYTES` further on the distance at which the ray enters each.
 */
@unmanaged
export class Lane {
  origin: v128
  inverse: v128
  /** The reference to visit next. */
  current: usize
  /** The first free place on the stack. */
  top: usize
  /** Hits beyond this are of no use. */
  limit: f32
  /** Offsets in a node of the planes that the ray enters by. */
  nearX: usize
  nearY: usize
  nearZ: usize
  /** Offsets in a leaf of the axes, turned so that w is the direction's largest. */
  axisU: usize
  axisV: usize
  axisW: usize
  originU: f32
  originV: f32
  originW: f32
  /** The direction's u and v over its w. */
  shearU: f32
  shearV: f32
  ray: TracedRay
  instance: Instance | null
  direction: v128
  /** The part of the ray inside the instance's box. */
  instanceEntry: f32
  instanceExit: f32
  private padding: u64

  get bottom(): usize {
    return changetype<usize>(this) + offsetof<Lane>()
  }

  aim(origin: v128, direction: v128): void {
    const inverse = inverseOf(direction)
    this.origin = origin
    this.direction = direction
    this.inverse = inverse
    const signs = i32x4.bitmask(inverse)
    this.nearX = (signs & 1) << 4
    this.nearY = NODE_AXIS_BYTES + ((signs & 2) << 3)
    this.nearZ = 2 * NODE_AXIS_BYTES + ((signs & 4) << 2)

    const sizes = f32x4.abs(direction)
    const w = ctz(i32x4.bitmask(f32x4.eq(sizes, splat(largestOf(sizes)))) | 4)
    const u = (1 << w) & 3
    const v = (1 << u) & 3
    this.axisU = u * LEAF_AXIS_BYTES
    this.axisV = v * LEAF_AXIS_BYTES
    this.axisW = w * LEAF_AXIS_BYTES
    this.originU = this.component(offsetof<Lane>('origin'), u)
    this.originV = this.component(offsetof<Lane>('origin'), v)
    this.originW = this.component(offsetof<Lane>('origin'), w)
    const inverseW = this.component(offsetof<Lane>('inverse'), w)
    this.shearU = this.component(offsetof<Lane>('direction'), u) * inverseW
    this.shearV = this.component(offsetof<Lane>('direction'), v) * inverseW
  }

  component(field: usize, axis: u32): f32 {
    return load<f32>(changetype<usize>(this) + 4 * axis + field)
  }

  /** Pushes a marker, which no hit can cull. */
  pushMarker(marker: usize): void {
    store<usize>(this.top, marker)
    store<f32>(this.top, 0, STACK_BYTES)
    this.top += 4
  }

  pop(): usize {
    this.top -= 4
    return load<usize>(this.top)
  }

  /** Drops what lies behind a new hit. Doing it here keeps a branch out of every pop. */
  cull(limit: f32): void {
    const top = this.top
    let kept = this.bottom
    for (let place = kept; place < top; place += 4) {
      const entry = load<f32>(place, STACK_BYTES)
      store<usize>(kept, load<usize>(place))
      store<f32>(kept, entry, STACK_BYTES)
      kept += usize(entry <= limit) << 2
    }
    this.top = kept
    this.limit = limit
  }
}
