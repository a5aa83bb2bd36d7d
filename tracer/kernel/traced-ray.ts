import { Ray } from '../../protocol/kernel/ray'
import { Cell, Instance } from '../dist/layout'
import { Numbers } from './arrays'
import { Source } from './lights/light-sample'

/** One task's part in the batch that is being traced. */
@unmanaged
export class Slot {
  index: u32
  x: u32
  y: u32
  width: u32
  pixelCount: u32
  firstSample: u32
  sampleCount: u32
  layers: u32
  /** Three for each layer of each pixel. */
  sums: Numbers<i64>
  /** Rays that were born in this batch. */
  rayCount: u32
  droppedCount: u32

  get pathCount(): u32 {
    return this.pixelCount * this.sampleCount
  }
}

/** A ray with what this volunteer works out for itself. It fills two cache lines. */
@unmanaged
export class TracedRay extends Ray {
  slot: Slot
  pixel: u16
  cellIndex: u16
  pixelKey: u32
  reversedSample: u32
  /** Where a shadow ray ends. Infinite for the others. */
  length: f32
  cell: Cell
  /** Where it leaves that cell. */
  exit: f32
  /** Where it leaves the scene, or ends. */
  end: f32
  /** How far to search; after a hit, the hit's distance. */
  distance: f32
  /** The leaf and lane of a triangle, or a solid: see bvh.ts. Zero for none. */
  hit: usize
  instance: Instance | null
  /** Its nearest hit on the shell, or zero, and how far it gets. Negative until it has been traced there. */
  shellHit: usize
  shellDistance: f32

  /** For a shadow ray, which has no density and so takes its place. */
  get source(): Source {
    return this.densityCode
  }

  set source(source: Source) {
    this.densityCode = u8(source)
  }

  /** Makes this a ray of the same path, at the same depth and from the same origin. */
  follow(other: TracedRay): void {
    this.origin = other.origin
    this.originCode = other.originCode
    this.originExponent = other.originExponent
    this.path = other.path
    this.depth = other.depth
    this.facing = other.facing
    this.slot = other.slot
    this.pixel = other.pixel
    this.pixelKey = other.pixelKey
    this.reversedSample = other.reversedSample
  }
}

/** Rays that wait for the same step. */
@unmanaged
export class RayQueue {
  rays: Numbers<TracedRay>
  count: u32

  push(ray: TracedRay): void {
    this.rays.set(this.count++, ray)
  }

  /** Without a branch. There must be room for it either way. */
  pushIf(condition: bool, ray: TracedRay): void {
    this.rays.set(this.count, ray)
    this.count += u32(condition)
  }

  pop(): TracedRay {
    return this.rays.at(--this.count)
  }
}
