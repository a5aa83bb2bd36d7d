// Finds a surface's region. A walk down the guide's tree waits for each step, so the tree is turned into tables when the
// kernel starts. Each coordinate of a place, and the facing, names the regions that allow it, and just one is in all four sets.
import { FACING_BITS } from '../../../protocol/kernel/ray'
import { LESSON_PLACE_BITS, LIGHT_LEAF } from '../../dist/layout'
import { Numbers } from '../arrays'
import { reserveNumbers, reserveTable } from '../workspace'
import { facingDirection } from './facing'
import { encodePlace, guide, isGuided, nodes, MOST_REGIONS, regions, turnToRegion } from './guide'

const PLACES: u32 = 1 << LESSON_PLACE_BITS
const wordCount: u32 = isGuided ? (guide.nodeCount >> 6) + 1 : 0

/** A bit for each region. */
@unmanaged
class RegionSet {
  low: v128
  high: v128

  get words(): Numbers<u64> {
    return changetype<Numbers<u64>>(this)
  }
}

/** For each axis and each coordinate, its slice: how many cuts lie below it. */
const slices = reserveNumbers<u8>(3 * PLACES)
const bySlice = reserveTable<RegionSet>(3 * MOST_REGIONS)
const byFacing = reserveTable<RegionSet>(1 << FACING_BITS)
const coordinates = reserveNumbers<f32>(8)

/** Adds the regions below `child` that allow `coordinates` on the axes whose bits are set. */
function collect(set: RegionSet, child: u32, axes: u32): void {
  if (child >= LIGHT_LEAF) {
    const word = (child - LIGHT_LEAF) >> 6
    set.words.set(word, set.words.at(word) | (u64(1) << (child & 63)))
    return
  }
  const node = nodes.at(child)
  const isFree = ((axes >> node.axis) & 1) === 0
  const isBelow = coordinates.at(node.axis) < node.position
  if (isFree || isBelow) collect(set, node.below, axes)
  if (isFree || !isBelow) collect(set, node.above, axes)
}

function fill(set: RegionSet, axes: u32): void {
  set.low = set.high = i32x4.splat(0)
  collect(set, guide.root, axes)
}

function sliceAlong(axis: u32): void {
  const own = slices.from(axis * PLACES)
  memory.fill(changetype<usize>(own), 0, PLACES)
  for (let index: u32 = 0; index < guide.nodeCount; index++) {
    const firstAbove = u32(ceil(nodes.at(index).position))
    if (nodes.at(index).axis === axis && firstAbove < PLACES) own.set(firstAbove, 1)
  }
  for (let place: u32 = 0, count: u32 = 0; place < PLACES; place++) {
    coordinates.set(axis, f32(place))
    if (place === 0 || own.at(place) !== 0) fill(bySlice.at(axis * MOST_REGIONS + count++), 1 << axis)
    own.set(place, u8(count - 1))
  }
}

function fillTables(): void {
  for (let axis: u32 = 0; axis < 3; axis++) sliceAlong(axis)
  for (let facing: u32 = 0; facing < 1 << FACING_BITS; facing++) {
    v128.store(changetype<usize>(coordinates.from(3)), facingDirection(facing))
    fill(byFacing.at(facing), 0b111000)
  }
}
if (isGuided) fillTables()

function allowedAt(axis: u32, place: u32): Numbers<u64> {
  return bySlice.at(axis * MOST_REGIONS + slices.at(axis * PLACES + place)).words
}

/** Turns to the region of a surface. */
export function enterRegion(origin: v128, facing: u32): void {
  if (!isGuided) return
  const place = encodePlace(origin)
  const x = allowedAt(0, i32x4.extract_lane(place, 0))
  const y = allowedAt(1, i32x4.extract_lane(place, 1))
  const z = allowedAt(2, i32x4.extract_lane(place, 2))
  const faced = byFacing.at(facing).words
  let index: u32 = 0
  for (let word: u32 = 0; word < wordCount; word++) {
    const common = x.at(word) & y.at(word) & z.at(word) & faced.at(word)
    index |= (64 * word + u32(ctz(common))) & -u32(common !== 0)
  }
  turnToRegion(regions.at(index))
}
