// Builds a binary BVH by the surface area heuristic, over binned centres and sizes.
import { Table } from '../arrays'
import { MAX_TREE_DEPTH } from '../geometry/bvh'
import { add, dot, mul, splat, sub, sumOf } from '../vector'
import { allocate } from './arena'

const MAX_BINS: u32 = 32
/** Past this depth ranges are halved, so that 2^28 items still fit under the limit. */
const HALVING_DEPTH = MAX_TREE_DEPTH - 28
/** What a split adds, in leaf tests over the same area. Three splits share one wide node. */
const SPLIT_COST: f32 = 0.3

@unmanaged
export class Bounds {
  low: v128
  high: v128

  clear(): void {
    this.low = splat(Infinity)
    this.high = splat(-Infinity)
  }

  include(other: Bounds): void {
    this.low = f32x4.pmin(this.low, other.low)
    this.high = f32x4.pmax(this.high, other.high)
  }
}

/** A triangle or an object. Its number rides in the lane that its box does not use. */
@unmanaged
export class Item extends Bounds {
  get index(): u32 {
    return u32(f32x4.extract_lane(this.low, 3)) | (u32(f32x4.extract_lane(this.high, 3)) << 16)
  }

  place(low: v128, high: v128, index: u32): void {
    // As whole floats: the same bits read as tiny floats would slow every sum down.
    this.low = f32x4.replace_lane(low, 3, f32(index & 0xffff))
    this.high = f32x4.replace_lane(high, 3, f32(index >> 16))
  }

  /** Twice the centre, then the size. Splitting by size keeps a wall out of the boxes of the furniture. */
  get key(): v128 {
    return f32x4.replace_lane(add(this.low, this.high), 3, sumOf(sub(this.high, this.low)))
  }
}

@unmanaged
export class Branch extends Bounds {
  /** The cost of the subtree if it may take 1, 2 or 3 lanes of a wide node: see wide-tree.ts. */
  costs: v128
  /** A leaf's items, or with `count` zero the first of two children. */
  first: u32
  count: u32
  parent: u32
  /** Levels below it. */
  height: u32

  enclose(lower: Branch, upper: Branch): void {
    this.low = f32x4.pmin(lower.low, upper.low)
    this.high = f32x4.pmax(lower.high, upper.high)
    this.height = 1 + max(lower.height, upper.height)
  }
}

@unmanaged
class Bin extends Bounds {
  count: u32
  /** The cost of this bin and all above it. */
  upperCost: f32
  padding: u64
}

export function halfArea(low: v128, high: v128): f32 {
  const size = sub(high, low)
  return dot(size, f32x4.shuffle(size, size, 1, 2, 0, 3))
}

export let items = changetype<Table<Item>>(0)
export let branches = changetype<Table<Branch>>(0)
let bins = changetype<Table<Bin>>(0)
let itemCount: u32 = 0
export let branchCount: u32 = 0
/** Items from this number on are objects, which take a leaf each. */
let triangleCount: u32 = 0

/** The grid of the range that is being split, and the best plane through it. */
let gridStart = splat(0)
let gridScale = splat(0)
let bestAxis: u32 = 0
let bestBin: u32 = 0

/** Items that are numbered below `triangles` will be triangles. */
export function reserveItems(capacity: u32, triangles: u32): void {
  triangleCount = triangles
  itemCount = 0
  items = changetype<Table<Item>>(allocate(capacity, offsetof<Item>()))
  bins = changetype<Table<Bin>>(allocate(4 * MAX_BINS, offsetof<Bin>()))
  branches = changetype<Table<Branch>>(allocate(2 * capacity, offsetof<Branch>()))
}

export function addItem(low: v128, high: v128, index: u32): void {
  items.at(itemCount++).place(low, high, index)
}

/** Orders the items, and returns the root. There must be at least one. */
export function buildBinaryTree(): Branch {
  branchCount = 1
  split(0, 0, itemCount, 0)
  return branches.at(0)
}

function split(index: u32, first: u32, count: u32, depth: u32): void {
  const branch = branches.at(index)
  const binCount = min(MAX_BINS, 4 + count)
  measure(branch, first, count, binCount)
  branch.first = first
  branch.count = count
  branch.height = 0
  if (count === 1) return

  const cost = depth < HALVING_DEPTH ? findBestPlane(first, count, binCount) : f32(Infinity)
  if (fitsOneLeaf(first, count) && cost >= halfArea(branch.low, branch.high) * (1 - SPLIT_COST)) return
  const lowerCount = cost < Infinity ? partition(first, count) : count >> 1
  branch.first = branchCount
  branch.count = 0
  branchCount += 2
  const lower = branches.at(branch.first)
  const upper = branches.at(branch.first + 1)
  lower.parent = index
  upper.parent = index
  split(branch.first, first, lowerCount, depth + 1)
  split(branch.first + 1, first + lowerCount, count - lowerCount, depth + 1)
  branch.enclose(lower, upper)
}

function fitsOneLeaf(first: u32, count: u32): bool {
  if (count > 4) return false
  for (let index = first; index < first + count; index++)
    if (items.at(index).index >= triangleCount) return false
  return true
}

function measure(branch: Branch, first: u32, count: u32, binCount: u32): void {
  let lowest = splat(Infinity)
  let highest = splat(-Infinity)
  branch.clear()
  for (let index = first; index < first + count; index++) {
    const item = items.at(index)
    branch.include(item)
    lowest = f32x4.pmin(lowest, item.key)
    highest = f32x4.pmax(highest, item.key)
  }
  const size = sub(highest, lowest)
  gridStart = lowest
  gridScale = v128.and(f32x4.div(splat(f32(binCount) * 0.999), size), f32x4.gt(size, splat(1e-30)))
}

function binsOf(item: Item): v128 {
  return i32x4.trunc_sat_f32x4_s(mul(sub(item.key, gridStart), gridScale))
}

function addToBin(bin: Bin, item: Item): void {
  bin.include(item)
  bin.count++
}

/** Triangles are tested four at a time. */
function leafCost(low: v128, high: v128, count: u32): f32 {
  return count === 0 ? Infinity : halfArea(low, high) * f32((count + 3) >> 2)
}

/** The cost of the best plane, or infinity if all items are alike. */
function findBestPlane(first: u32, count: u32, binCount: u32): f32 {
  for (let index: u32 = 0; index < 4 * binCount; index++) {
    bins.at(index).clear()
    bins.at(index).count = 0
  }
  for (let index = first; index < first + count; index++) {
    const item = items.at(index)
    const place = binsOf(item)
    addToBin(bins.at(i32x4.extract_lane(place, 0)), item)
    addToBin(bins.at(binCount + i32x4.extract_lane(place, 1)), item)
    addToBin(bins.at(2 * binCount + i32x4.extract_lane(place, 2)), item)
    addToBin(bins.at(3 * binCount + i32x4.extract_lane(place, 3)), item)
  }
  let best: f32 = Infinity
  for (let axis: u32 = 0; axis < 4; axis++) best = sweep(axis, binCount, best)
  return best
}

function sweep(axis: u32, binCount: u32, best: f32): f32 {
  let low = splat(Infinity)
  let high = splat(-Infinity)
  let count: u32 = 0
  for (let index = binCount - 1; index > 0; index--) {
    const bin = bins.at(axis * binCount + index)
    low = f32x4.pmin(low, bin.low)
    high = f32x4.pmax(high, bin.high)
    count += bin.count
    bin.upperCost = leafCost(low, high, count)
  }
  low = splat(Infinity)
  high = splat(-Infinity)
  count = 0
  for (let index: u32 = 1; index < binCount; index++) {
    const bin = bins.at(axis * binCount + index - 1)
    low = f32x4.pmin(low, bin.low)
    high = f32x4.pmax(high, bin.high)
    count += bin.count
    const cost = leafCost(low, high, count) + bins.at(axis * binCount + index).upperCost
    if (cost < best) {
      best = cost
      bestAxis = axis
      bestBin = index
    }
  }
  return best
}

/** Moves the items under the best plane to the front, and counts them. */
function partition(first: u32, count: u32): u32 {
  let lowerEnd = first
  for (let index = first; index < first + count; index++) {
    const item = items.at(index)
    const isLower = (i32x4.bitmask(i32x4.lt_s(binsOf(item), i32x4.splat(bestBin))) >> bestAxis) & 1
    // Swapping every time is harmless, and spares a branch that cannot be predicted.
    const other = items.at(lowerEnd)
    const low = item.low
    const high = item.high
    item.low = other.low
    item.high = other.high
    other.low = low
    other.high = high
    lowerEnd += isLower
  }
  return lowerEnd - first
}

export function areaOf(branch: Branch): f32 {
  return halfArea(branch.low, branch.high)
}

/** The least power of two that no more than `wanted` branches reach in area. */
export function areaOfLargest(wanted: u32): f32 {
  let exponent: u32 = 0
  for (let bit: u32 = 128; bit > 0; bit >>= 1) {
    const area = reinterpret<f32>((exponent | bit) << 23)
    let larger: u32 = 0
    for (let index: u32 = 1; index < branchCount; index++) larger += u32(areaOf(branches.at(index)) >= area)
    if (larger > wanted) exponent |= bit
  }
  return reinterpret<f32>((exponent + 1) << 23)
}
