// What a frame has learned about where light comes from: for each region of the scene, a chance for each bin.
import { MAX_SHADOW_RAYS } from '../../../protocol/kernel/ray'
import {
  BIN_COUNT,
  FIRST_OPENING_BIN,
  LESSON_LEAST_OFFSET,
  MAX_OPENINGS,
  Openings,
  REGION_NUMBERS,
  Guide,
  GUIDE_RESOLUTION,
  GuideNode,
  HALF_RAYS_BITS,
  HALVINGS_BITS,
  LESSON_PLACE_BITS,
  MOST_HALVINGS,
  STAGES,
} from '../../dist/layout'
import { Numbers, Table } from '../arrays'
import { DRAFT_SHADOW_RAYS, isDraft } from '../draft/part'
import { add, ALMOST_ONE, length, scale, smaller, splat, sub } from '../vector'
import { common, reserveTable, view } from '../workspace'

export const isGuided = view.guideOffset !== 0
/** The rest of the samples ignore the guide, so that nothing which it has missed goes without. */
export const GUIDED_SHARE: f32 = isGuided ? 0.95 : 0

export const guide = changetype<Guide>(changetype<usize>(view) + view.guideOffset)
export const openings = changetype<Table<Openings>>(changetype<usize>(guide) + offsetof<Guide>())
export const openingCount: u32 = isGuided ? guide.openingCount : 0
export const nodes = changetype<Table<GuideNode>>(openings.at(MAX_OPENINGS >> 2))
const sums = changetype<Numbers<u16>>(nodes.at(isGuided ? guide.nodeCount : 0))
const regionCount: u32 = isGuided ? guide.nodeCount + 1 : 1
const floors = changetype<Numbers<f32>>(sums.from(regionCount * REGION_NUMBERS))
export const hasFloors = isGuided && guide.hasFloors !== 0 && !view.learns && !isDraft
const perUnit: f32 = 1 / length(sub(common.high, common.low))

const DROPPED_BITS: u32 = 23 - (LESSON_PLACE_BITS - 5)
const MIDDLE: i32 = 1 << (LESSON_PLACE_BITS - 1)

/** In the space of lessons and openings. */
export function offsetOf(origin: v128): v128 {
  return scale(sub(origin, view.anchor), perUnit)
}

/** Three whole numbers of `LESSON_PLACE_BITS`, which rise with the coordinates. */
export function encodePlace(origin: v128): v128 {
  const offset = offsetOf(origin)
  const size = add(f32x4.pmin(splat(1.9), f32x4.abs(offset)), splat(LESSON_LEAST_OFFSET))
  const steps = i32x4.shr_u(i32x4.sub(size, splat(LESSON_LEAST_OFFSET)), DROPPED_BITS)
  return i32x4.add(i32x4.splat(MIDDLE), v128.xor(steps, i32x4.shr_s(offset, 31)))
}

/** What every shadow ray needs of its region, in one cache line. A frame with no guide has just one. */
@unmanaged
export class Region {
  /** Running sums of its bins' chances. */
  sums: Numbers<u16>
  /** One over its floor, in radiance that is summed over the channels. */
  perFloor: f32
  /** For each stage. */
  meanRays: v128
  firstOpeningChances: v128
  lastOpeningChances: v128
}

/** A view has no room for more. */
export const MOST_REGIONS: u32 = 256
export const regions = reserveTable<Region>(MOST_REGIONS)

/** The one that the functions below speak of. */
export let region = regions.at(0)

export function turnToRegion(other: Region): void {
  region = other
}

/** A surface that the camera sees always casts a whole one, to keep its samples even. */
function decodeRays(code: u32, stage: u32): f32 {
  const halfRays = min(code & ((1 << HALF_RAYS_BITS) - 1), 2 * MAX_SHADOW_RAYS)
  const halvings = (code >> (HALF_RAYS_BITS + HALVINGS_BITS * stage)) & MOST_HALVINGS
  return max(f32(halfRays) / f32(2 << halvings), f32(isDraft ? DRAFT_SHADOW_RAYS : u32(stage === 0)))
}

for (let index: u32 = 0; index < regionCount; index++) {
  turnToRegion(regions.at(index))
  region.sums = sums.from(index * REGION_NUMBERS)
  region.perFloor = hasFloors ? view.unitsPerRadiance / floors.at(index) : 0
  const code: u32 = isGuided && !view.learns ? region.sums.at(BIN_COUNT + 1) : 2
  for (let stage: u32 = 0; stage < STAGES; stage++)
    store<f32>(changetype<usize>(region) + 4 * stage, decodeRays(code, stage), offsetof<Region>('meanRays'))
  for (let opening: u32 = 0; opening < MAX_OPENINGS; opening++) {
    const chance = guidedChance(FIRST_OPENING_BIN + opening)
    store<f32>(changetype<usize>(region) + 4 * opening, chance, offsetof<Region>('firstOpeningChances'))
  }
}

/** Of shadow rays, for each surface. Where they bring little, most surfaces cast none. */
export function meanShadowRays(depth: u32): f32 {
  return load<f32>(changetype<usize>(region) + 4 * min(depth - 1, STAGES - 1), offsetof<Region>('meanRays'))
}

/** How many a surface casts, if it casts any: a power of two, and more where they bring more light. */
export function shadowRayCount(depth: u32): u32 {
  return max(i32x4.extract_lane(i32x4.trunc_sat_f32x4_s(splat(meanShadowRays(depth))), 0), 1)
}

/** Of all light samples. */
export function guidedChance(bin: u32): f32 {
  return isGuided
    ? f32(region.sums.at(bin + 1) - region.sums.at(bin)) * (GUIDED_SHARE / f32(GUIDE_RESOLUTION))
    : 0
}

/** The same, for four openings. */
export function openingChances(first: u32): v128 {
  return v128.load(changetype<usize>(region) + 4 * first, offsetof<Region>('firstOpeningChances'))
}

export function pickBin(u: f32): u32 {
  const target = min(u32(i32(u * f32(GUIDE_RESOLUTION))), GUIDE_RESOLUTION - 1)
  if (target >= region.sums.at(FIRST_OPENING_BIN)) {
    const ends = v128.load(changetype<usize>(region.sums.from(FIRST_OPENING_BIN + 1)))
    return FIRST_OPENING_BIN + popcnt(i16x8.bitmask(i16x8.le_u(ends, i16x8.splat(i16(target)))))
  }
  let first: u32 = 0
  for (let count = FIRST_OPENING_BIN; count > 1;) {
    const half = count >> 1
    first += half & -u32(u32(region.sums.at(first + half)) <= target)
    count -= half
  }
  return first
}

/** Where in its bin `u` falls, from 0 to 1. */
export function withinBin(bin: u32, u: f32): f32 {
  return smaller(
    ALMOST_ONE,
    (u * f32(GUIDE_RESOLUTION) - f32(region.sums.at(bin))) /
      f32(region.sums.at(bin + 1) - region.sums.at(bin)),
  )
}
