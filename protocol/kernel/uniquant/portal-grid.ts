// Origins in two dimensions: a grid on each face of the cell that a group goes to.
//
// A ray goes on from a thousand steps before its grid point. The sender found its way free right up to the face,
// so there it is clear of the next surface, and half a step sideways cannot carry it through.

export const GRID_BITS: u32 = 24
/** In place of an axis. */
export const NO_FACE: u32 = 3

const LAST_STEP: u32 = (1 << GRID_BITS) - 1
const SETBACK_STEPS: f32 = 1024
/** A ray that skims a face more closely would start within rounding of a wall that lies in it. */
const LEAST_COSINE: f32 = 8 / SETBACK_STEPS
const XYZ: i32 = 0b111

function laneOf(lanes: v128, axis: u32): f32 {
  const xOrY = select(f32x4.extract_lane(lanes, 0), f32x4.extract_lane(lanes, 1), axis === 0)
  return select(f32x4.extract_lane(lanes, 2), xOrY, axis === 2)
}

function largestLane(lanes: v128): f32 {
  return max(max(laneOf(lanes, 0), laneOf(lanes, 1)), laneOf(lanes, 2))
}

function onAxis(axis: u32): v128 {
  return i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(axis))
}

/** On each axis, the plane that a ray meets first. */
function firstPlanes(low: v128, high: v128, direction: v128): v128 {
  return v128.bitselect(high, low, i32x4.shr_s(direction, 31))
}

function distancesTo(planes: v128, origin: v128, direction: v128): v128 {
  return f32x4.div(f32x4.sub(planes, origin), direction)
}

@unmanaged
export class PortalGrid {
  private low: v128
  private high: v128
  private step: v128
  setback: f32
  /** How far along the ray `findFace` met the face. */
  distance: f32

  open(low: v128, high: v128): void {
    const size = f32x4.sub(high, low)
    // Far from zero, floats are coarser than the grid.
    const reach = f32x4.max(size, f32x4.max(f32x4.abs(low), f32x4.abs(high)))
    this.setback = (largestLane(reach) * SETBACK_STEPS) / f32(LAST_STEP)
    this.low = low
    this.high = high
    this.step = f32x4.div(size, f32x4.splat(f32(LAST_STEP)))
  }

  isInCell(point: v128): bool {
    return (i32x4.bitmask(v128.and(f32x4.ge(point, this.low), f32x4.le(point, this.high))) & XYZ) === XYZ
  }

  /** False too if it only clips an edge, where other arithmetic could say that it misses. */
  crossesCell(origin: v128, direction: v128): bool {
    const entries = distancesTo(firstPlanes(this.low, this.high, direction), origin, direction)
    const exits = distancesTo(firstPlanes(this.high, this.low, direction), origin, direction)
    return max(largestLane(entries), 0) * 1.00001 < -largestLane(f32x4.neg(exits))
  }

  /** The axis of the face that a ray comes through. None if it would go on from close to its own surface. */
  findFace(origin: v128, direction: v128): u32 {
    const distances = distancesTo(firstPlanes(this.low, this.high, direction), origin, direction)
    this.distance = largestLane(distances)
    if (!(this.distance >= 2 * this.setback)) return NO_FACE
    const axis = ctz(i32x4.bitmask(f32x4.eq(distances, f32x4.splat(this.distance))))
    return abs(laneOf(direction, axis)) >= LEAST_COSINE ? axis : NO_FACE
  }

  encode(axis: u32, point: v128): u64 {
    const steps = f32x4.nearest(f32x4.div(f32x4.sub(point, this.low), this.step))
    const column = min(u32(laneOf(steps, (axis + 1) % 3)), LAST_STEP)
    const row = min(u32(laneOf(steps, (axis + 2) % 3)), LAST_STEP)
    return u64(column) | (u64(row) << GRID_BITS)
  }

  /** The ray's new origin. Its direction says which of the axis's two faces it is. */
  decode(axis: u32, code: u64, direction: v128): v128 {
    const column = f32x4.splat(f32(u32(code) & LAST_STEP))
    const steps = v128.bitselect(column, f32x4.splat(f32(u32(code >> GRID_BITS))), onAxis((axis + 1) % 3))
    const across = f32x4.add(this.low, f32x4.mul(steps, this.step))
    const point = v128.bitselect(firstPlanes(this.low, this.high, direction), across, onAxis(axis))
    return f32x4.sub(point, f32x4.mul(direction, f32x4.splat(this.setback)))
  }
}
