// A long slanted triangle has a box that is nearly all air. This gives such triangles several tighter
// boxes, cut on a grid that neighbours share, within a fixed budget (Karras and Aila, 2013).
import { LooseTriangle } from '../../dist/layout'
import { Table } from '../arrays'
import { add, cross, largestOf, larger, scale, smallestOf, splat, sub, sumOf } from '../vector'
import { addItem, halfArea } from './binary-tree'

/** Extra boxes for each triangle, at most. */
export const PIECE_BUDGET: f32 = 0.05
/** A box may have this many times the least area that could cover its triangle. Cutting a floor only adds nodes. */
const TOLERATED_AIR: f32 = 2.1
const MAX_CUTS: f32 = 255
/** Of the grid, across the longest side of everything. */
const GRID_STEPS: f32 = 4194304

let gridStart = splat(0)
let gridStep: f32 = 1

function lowOf(triangle: LooseTriangle): v128 {
  return f32x4.pmin(f32x4.pmin(triangle.a, triangle.b), triangle.c)
}

function highOf(triangle: LooseTriangle): v128 {
  return f32x4.pmax(f32x4.pmax(triangle.a, triangle.b), triangle.c)
}

function toGrid(point: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(scale(sub(point, gridStart), 1 / gridStep))
}

/** For each axis, the spacing in steps of the coarsest grid plane that crosses a box, or zero. */
function spacings(low: v128, high: v128): v128 {
  const differing = f32x4.convert_i32x4_s(v128.xor(toGrid(low), toGrid(high)))
  return v128.and(differing, i32x4.splat(0x7f800000))
}

/** Grows with the air in the box, and with how high in the tree the box would be cut through. */
function priorityOf(triangle: LooseTriangle): f32 {
  const low = lowOf(triangle)
  const high = highOf(triangle)
  const leastArea: f32 =
    0.5 * sumOf(f32x4.abs(cross(sub(triangle.b, triangle.a), sub(triangle.c, triangle.a))))
  const air = larger(0, halfArea(low, high) - TOLERATED_AIR * leastArea) / (gridStep * gridStep)
  return Mathf.cbrt(air * largestOf(spacings(low, high)))
}

/** A margin of more than a float's step, and of more than a triangle reaches past its edges. */
function addPadded(low: v128, high: v128, triangle: LooseTriangle, index: u32): void {
  const size = largestOf(sub(highOf(triangle), lowOf(triangle)))
  const margin = add(
    splat(size / 67108864),
    scale(f32x4.pmax(f32x4.abs(low), f32x4.abs(high)), 1.0 / 4194304),
  )
  addItem(sub(low, margin), add(high, margin), index)
}

/** The box of the triangle's part on one side of a plane, as `clip` builds it up. */
let sideLow = splat(0)
let sideHigh = splat(0)

function includeEdge(start: v128, end: v128, axis: v128, position: f32, side: f32): void {
  const startHeight = (sumOf(v128.and(start, axis)) - position) * side
  const endHeight = (sumOf(v128.and(end, axis)) - position) * side
  if (startHeight >= 0) include(start, splat(0))
  if (startHeight < 0 === endHeight < 0) return
  const crossing = add(start, scale(sub(end, start), startHeight / (startHeight - endHeight)))
  // The crossing is rounded in proportion to the edge.
  include(crossing, scale(add(f32x4.abs(sub(end, start)), f32x4.abs(crossing)), 1.0 / 1048576))
}

function include(point: v128, margin: v128): void {
  sideLow = f32x4.pmin(sideLow, sub(point, margin))
  sideHigh = f32x4.pmax(sideHigh, add(point, margin))
}

function clip(triangle: LooseTriangle, low: v128, high: v128, axis: v128, position: f32, side: f32): void {
  sideLow = splat(Infinity)
  sideHigh = splat(-Infinity)
  includeEdge(triangle.a, triangle.b, axis, position, side)
  includeEdge(triangle.b, triangle.c, axis, position, side)
  includeEdge(triangle.c, triangle.a, axis, position, side)
  sideLow = f32x4.pmax(sideLow, side > 0 ? v128.bitselect(splat(position), low, axis) : low)
  sideHigh = f32x4.pmin(sideHigh, side < 0 ? v128.bitselect(splat(position), high, axis) : high)
}

function addPieces(triangle: LooseTriangle, index: u32, low: v128, high: v128, cuts: u32): void {
  if (smallestOf(sub(high, low)) < 0) return
  // A box ends on the planes that cut it, and those must not count as crossing it.
  const inset = splat(2 * gridStep)
  const innerHigh = f32x4.pmax(add(low, inset), sub(high, inset))
  const spacing = cuts > 0 ? spacings(add(low, inset), innerHigh) : splat(0)
  const coarsest = largestOf(spacing)
  const lane = ctz(i32x4.bitmask(f32x4.eq(spacing, splat(coarsest))))
  const axis = i32x4.eq(i32x4.splat(lane), i32x4(0, 1, 2, 3))
  const plane = f32x4.convert_i32x4_s(v128.and(toGrid(innerHigh), i32x4.splat(-i32(coarsest))))
  const position = sumOf(v128.and(add(gridStart, scale(plane, gridStep)), axis))
  if (coarsest === 0 || !(position > sumOf(v128.and(low, axis)) && position < sumOf(v128.and(high, axis)))) {
    addPadded(low, high, triangle, index)
    return
  }
  clip(triangle, low, high, axis, position, -1)
  const belowLow = sideLow
  const belowHigh = sideHigh
  clip(triangle, low, high, axis, position, 1)
  const aboveLow = sideLow
  const aboveHigh = sideHigh
  const belowSize = larger(0, largestOf(sub(belowHigh, belowLow)))
  const aboveSize = larger(0, largestOf(sub(aboveHigh, aboveLow)))
  const belowCuts = min(cuts - 1, u32((f32(cuts - 1) * belowSize) / (belowSize + aboveSize) + 0.5))
  addPieces(triangle, index, belowLow, belowHigh, belowCuts)
  addPieces(triangle, index, aboveLow, aboveHigh, cuts - 1 - belowCuts)
}

function cutsFor(triangle: LooseTriangle, cutsPerPriority: f32): u32 {
  return u32(min(triangle.priority * cutsPerPriority, MAX_CUTS))
}

/** The largest rate that stays within the budget, by bisection. */
function findCutsPerPriority(triangles: Table<LooseTriangle>, count: u32): f32 {
  let total: f64 = 0
  for (let index: u32 = 0; index < count; index++) total += triangles.at(index).priority
  if (!(total > 0)) return 0
  const budget = u32(f32(count) * PIECE_BUDGET)
  let low: f32 = 0
  let high = f32(f64(count) / total)
  for (let step = 0; step < 8; step++) {
    const middle: f32 = 0.5 * (low + high)
    let cuts: u32 = 0
    for (let index: u32 = 0; index < count; index++) cuts += cutsFor(triangles.at(index), middle)
    if (cuts <= budget) low = middle
    else high = middle
  }
  return low
}

/** Adds one or more items for each triangle, which together cover it. */
export function addTriangles(triangles: Table<LooseTriangle>, count: u32): void {
  let high = splat(-Infinity)
  gridStart = splat(Infinity)
  for (let index: u32 = 0; index < count; index++) {
    gridStart = f32x4.pmin(gridStart, lowOf(triangles.at(index)))
    high = f32x4.pmax(high, highOf(triangles.at(index)))
  }
  gridStep = larger(1e-18, largestOf(sub(high, gridStart)) / GRID_STEPS)
  for (let index: u32 = 0; index < count; index++)
    triangles.at(index).priority = priorityOf(triangles.at(index))
  const cutsPerPriority = findCutsPerPriority(triangles, count)
  for (let index: u32 = 0; index < count; index++) {
    const triangle = triangles.at(index)
    addPieces(triangle, index, lowOf(triangle), highOf(triangle), cutsFor(triangle, cutsPerPriority))
  }
}
