// Whether rays touch any voxel of a cell's proxy. It may say yes too often, but never no by mistake:
// voxels are set well past their geometry, by more than the rounding here.
// As in traversal, rays take their steps in turns and without branches, so that the processor overlaps them.
import { Proxy } from '../dist/layout'
import { Numbers } from './arrays'
import { turningOrder } from './geometry/lane-order'
import { inverseOf } from './geometry/slab'
import { add, largestOf, mul, splat, sub, xOf, yOf, zOf } from './vector'
import { reserve, reserveNumbers } from './workspace'

export const MAX_PROBES: u32 = 128
/** Of nodes, which makes 256 voxels a side. Level 0 has voxels for children. */
const LEVEL_COUNT: u32 = 4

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

/** For each child of a node, its x, y and z in a byte each. */
const childCorners = reserveNumbers<u32>(64)
for (let child: u32 = 0; child < 64; child++)
  childCorners.set(child, (child & 3) | (((child >> 2) & 3) << 8) | ((child >> 4) << 16))

/** A node that a ray has entered. */
@unmanaged
class Visit {
  /** Those that it has, that the ray crosses, and that are yet to be entered. */
  children: u64
  node: usize
  /** Counted in children, with x, y and z in a byte each. */
  corner: u32
}

/** A ray in voxels, with its axes turned so that the third is the direction's largest. Behind it lies a visit for each level. */
@unmanaged
class Probe {
  origin: v128
  direction: v128
  /** Picks a corner's bytes into the lanes of the turned axes. */
  cornerOrder: v128
  spansU: Numbers<u64>
  spansV: Numbers<u64>
  spansW: Numbers<u64>
  inverseW: f32
  limit: f32
  words: usize
  /** Of the node that it has just entered. */
  level: u32
  /** A bit for each level whose visit has children left. The lowest says that it has touched a voxel. */
  openLevels: u32

  visitAt(level: u32): Visit {
    return changetype<Visit>(changetype<usize>(this) + offsetof<Probe>() + level * offsetof<Visit>())
  }
}

const PROBE_BYTES: usize = offsetof<Probe>() + LEVEL_COUNT * offsetof<Visit>()
const probes = reserve(MAX_PROBES * PROBE_BYTES)
const underWay = reserveNumbers<Probe>(MAX_PROBES + 1)
let underWayCount: u32 = 0

function probeAt(index: u32): Probe {
  return changetype<Probe>(probes + index * PROBE_BYTES)
}

/** Indices into `spans` of what the ray covers on one axis, while it is in each of four layers. */
function spansOn(start: f32, speed: f32, entries: v128, exits: v128, corner: f32, perChild: v128): v128 {
  const atEntry = add(splat(start), mul(entries, splat(speed)))
  const atExit = add(splat(start), mul(exits, splat(speed)))
  const first = childAt(f32x4.pmin(atEntry, atExit), corner, perChild)
  const end = childAt(f32x4.pmax(atEntry, atExit), corner - 1, perChild)
  return i32x4.add(i32x4.shl(first, 3), end)
}

function childAt(coordinates: v128, corner: f32, perChild: v128): v128 {
  const children = sub(f32x4.floor(mul(coordinates, perChild)), splat(corner))
  // Adding 2^23 leaves a small whole number in the low bits.
  const clamped = f32x4.pmin(splat(4), f32x4.pmax(splat(0), children))
  return v128.and(add(clamped, splat(8388608)), i32x4.splat(7))
}

function layerAt(probe: Probe, layer: u32, spanU: u32, spanV: u32): u64 {
  return probe.spansW.at(9 * layer + 1) & probe.spansU.at(spanU) & probe.spansV.at(spanV)
}

/** The children that the ray crosses, of the node that it has just entered. */
function crossedChildren(probe: Probe, cornerBytes: u32): u64 {
  const corner = f32x4.convert_i32x4_s(i8x16.swizzle(i32x4.splat(cornerBytes), probe.cornerOrder))
  const size = i32x4.splat((127 + 2 * probe.level) << 23)
  const perChild = i32x4.splat((127 - 2 * probe.level) << 23)
  const origin = probe.origin
  const planes = mul(add(splat(zOf(corner)), f32x4(0, 1, 2, 3)), size)
  const toLow = mul(sub(planes, splat(zOf(origin))), splat(probe.inverseW))
  const toHigh = mul(sub(add(planes, size), splat(zOf(origin))), splat(probe.inverseW))
  const entries = f32x4.pmax(splat(0), f32x4.pmin(toLow, toHigh))
  const exits = f32x4.pmin(splat(probe.limit), f32x4.pmax(toLow, toHigh))
  // The first span of all is an empty one.
  const spansU = v128.and(
    spansOn(xOf(origin), xOf(probe.direction), entries, exits, xOf(corner), perChild),
    f32x4.le(entries, exits),
  )
  const spansV = spansOn(yOf(origin), yOf(probe.direction), entries, exits, yOf(corner), perChild)
  return (
    layerAt(probe, 0, i32x4.extract_lane(spansU, 0), i32x4.extract_lane(spansV, 0)) |
    layerAt(probe, 1, i32x4.extract_lane(spansU, 1), i32x4.extract_lane(spansV, 1)) |
    layerAt(probe, 2, i32x4.extract_lane(spansU, 2), i32x4.extract_lane(spansV, 2)) |
    layerAt(probe, 3, i32x4.extract_lane(spansU, 3), i32x4.extract_lane(spansV, 3))
  )
}

function openNode(probe: Probe): void {
  const visit = probe.visitAt(probe.level)
  const children = load<u64>(visit.node) & crossedChildren(probe, visit.corner)
  visit.children = children
  probe.openLevels |= u32(children !== 0) << probe.level
}

/** Of the lowest visit that has one left. */
function enterChild(probe: Probe): void {
  const level = ctz(probe.openLevels)
  const parent = probe.visitAt(level)
  const children = parent.children
  const rest = children & (children - 1)
  const rank = usize(popcnt(load<u64>(parent.node) & ((children ^ rest) - 1)))
  const visit = probe.visitAt(level - 1)
  const linked = probe.words + 4 * load<u32>(parent.node + 8 + 4 * rank)
  visit.node = select(parent.node + 8 + 8 * rank, linked, level === 1)
  visit.corner = (parent.corner + childCorners.at(u32(ctz(children)))) << 2
  parent.children = rest
  probe.openLevels ^= u32(rest === 0) << level
  probe.level = level - 1
}

/** Readies one of `MAX_PROBES`, for the part of a ray up to `distance`, which must be finite. */
export function startProbe(index: u32, proxy: Proxy, origin: v128, direction: v128, distance: f32): void {
  const probe = probeAt(index)
  const inVoxels = mul(direction, proxy.voxelsPerUnit)
  const sizes = f32x4.abs(inVoxels)
  const axisW = ctz(i32x4.bitmask(f32x4.eq(sizes, splat(largestOf(sizes)))) | 4)
  const axisU = (1 << axisW) & 3
  const axisV = (1 << axisU) & 3
  probe.origin = i8x16.swizzle(mul(sub(origin, proxy.low), proxy.voxelsPerUnit), turningOrder(axisW))
  probe.direction = i8x16.swizzle(inVoxels, turningOrder(axisW))
  probe.cornerOrder = v128.or(i32x4(axisU, axisV, axisW, 0), i32x4.splat(0xffffff00))
  probe.spansU = spans.from(axisU << 6)
  probe.spansV = spans.from(axisV << 6)
  probe.spansW = spans.from(axisW << 6)
  probe.inverseW = zOf(inverseOf(probe.direction))
  probe.limit = distance
  probe.words = proxy.words
  probe.level = proxy.topLevel
  probe.openLevels = 0
  const root = probe.visitAt(proxy.topLevel)
  root.node = proxy.words + 4 * proxy.root
  root.corner = 0
  underWay.set(underWayCount, probe)
  underWayCount += u32(proxy.words !== 0)
}

/** Takes all that have been started to their ends. */
export function runProbes(): void {
  while (underWayCount > 0) {
    let kept: u32 = 0
    for (let index: u32 = 0, count = underWayCount; index < count; index++) {
      const probe = underWay.at(index)
      openNode(probe)
      underWay.set(kept, probe)
      kept += u32(probe.openLevels !== 0) & ~probe.openLevels
    }
    for (let index: u32 = 0; index < kept; index++) enterChild(underWay.at(index))
    underWayCount = kept
  }
}

export function hasTouched(index: u32): bool {
  return (probeAt(index).openLevels & 1) !== 0
}
