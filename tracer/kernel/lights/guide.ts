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
import { common, view } from '../workspace'

export const isGuided = view.guideOffset !== 0
/** The rest of the samples ignore the guide, so that nothing which it has missed goes without. */
export const GUIDED_SHARE: f32 = isGuided ? 0.95 : 0

export const guide = changetype<Guide>(changetype<usize>(view) + view.guideOffset)
export const openings = changetype<Table<Openings>>(changetype<usize>(guide) + offsetof<Guide>())
export const openingCount: u32 = isGuided ? guide.openingCount : 0
export const nodes = changetype<Table<GuideNode>>(openings.at(MAX_OPENINGS >> 2))
const regions = changetype<Numbers<u16>>(nodes.at(isGuided ? guide.nodeCount : 0))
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

/** The one that the functions below speak of. */
export let region = regions

export function turnToRegion(other: Numbers<u16>): void {
  region = other
}

export function regionAt(index: u32): Numbers<u16> {
  return regions.from(index * REGION_NUMBERS)
}

/** Of a shadow ray, for each surface. One that the camera sees always casts a whole one, to keep its samples even. */
function sixteenthsAt(depth: u32): u32 {
  const code: u32 = isGuided && !view.learns ? region.at(BIN_COUNT + 1) : 2
  const halfRays = min(code & ((1 << HALF_RAYS_BITS) - 1), 2 * MAX_SHADOW_RAYS)
  const halvings = (code >> (HALF_RAYS_BITS + HALVINGS_BITS * min(depth - 1, STAGES - 1))) & MOST_HALVINGS
  return max((8 * halfRays) >> halvings, isDraft ? 16 * DRAFT_SHADOW_RAYS : 16 * u32(depth === 1))
}

/** How many a surface casts, if it casts any: a power of two, and more where they bring more light. */
export function shadowRayCount(depth: u32): u32 {
  return max<u32>(sixteenthsAt(depth) >> 4, 1)
}

/** Where they bring little, most surfaces cast none. */
export function meanShadowRays(depth: u32): f32 {
  return f32(sixteenthsAt(depth)) * (1.0 / 16)
}

/** Of all light samples. */
export function guidedChance(bin: u32): f32 {
  return isGuided ? f32(region.at(bin + 1) - region.at(bin)) * (GUIDED_SHARE / f32(GUIDE_RESOLUTION)) : 0
}

/** The same, for four openings. */
export function openingChances(first: u32): v128 {
  const at = changetype<usize>(region.from(FIRST_OPENING_BIN + first))
  const steps = i32x4.sub(v128.load16x4_u(at, 2), v128.load16x4_u(at))
  return scale(f32x4.convert_i32x4_s(steps), GUIDED_SHARE / f32(GUIDE_RESOLUTION))
}

export function pickBin(u: f32): u32 {
  const target = min(u32(i32(u * f32(GUIDE_RESOLUTION))), GUIDE_RESOLUTION - 1)
  if (target >= region.at(FIRST_OPENING_BIN)) {
    const ends = v128.load(changetype<usize>(region.from(FIRST_OPENING_BIN + 1)))
    return FIRST_OPENING_BIN + popcnt(i16x8.bitmask(i16x8.le_u(ends, i16x8.splat(i16(target)))))
  }
  let first: u32 = 0
  for (let count = FIRST_OPENING_BIN; count > 1;) {
    const half = count >> 1
    first += half & -u32(u32(region.at(first + half)) <= target)
    count -= half
  }
  return first
}

/** Where in its bin `u` falls, from 0 to 1. */
export function withinBin(bin: u32, u: f32): f32 {
  return smaller(
    ALMOST_ONE,
    (u * f32(GUIDE_RESOLUTION) - f32(region.at(bin))) / f32(region.at(bin + 1) - region.at(bin)),
  )
}
