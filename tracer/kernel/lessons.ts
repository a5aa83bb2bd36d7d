// In a frame that learns, each light sample that arrives is kept whole, for the coordinator to grow a guide from.
// A pixel has one sample, so each field of its sums is written once, and results travel and are audited as light is.
import { toSquare } from '../../protocol/kernel/octahedron'
import {
  BEARING_AXIS_BITS,
  BEARING_BITS,
  BEARING_DENSITY_BITS,
  BEARING_LEAST_HALF_STOPS,
  BEARINGS_PER_SUM,
  LESSON_BIN_BITS,
  LESSON_BIN_SHIFT,
  LESSON_PLACE_BITS,
  LESSON_WEIGHT_BITS,
  LESSONS_PER_PIXEL,
  MAX_LAYERS,
  NEAR_BIN,
  OTHER_FAR_BIN,
  PIXELS_PER_BLOCKED,
} from '../dist/layout'
import { Numbers } from './arrays'
import { MapPoint } from './lights/environment-map'
import { encodePlace } from './lights/guide'
import { Source } from './lights/light-sample'
import { TracedRay } from './traced-ray'
import { add, scale, splat, sumOf } from './vector'
import { view } from './workspace'

const MOST_WEIGHT: i32 = (1 << LESSON_WEIGHT_BITS) - 1
const MOST_DENSITY: i32 = (1 << BEARING_DENSITY_BITS) - 1
const HALF_SIDE: f32 = 0.5 * f32((1 << BEARING_AXIS_BITS) - 1)

function sumsOf(ray: TracedRay): Numbers<i64> {
  return ray.slot.sums.from(3 * u32(ray.pixel) * ray.slot.layers)
}

function hasRoom(ray: TracedRay): bool {
  return u32(ray.depth) - 1 < LESSONS_PER_PIXEL && ray.slot.layers === MAX_LAYERS
}

function addToLesson(shadow: TracedRay, fields: i64): void {
  sumsOf(shadow).set(shadow.depth, sumsOf(shadow).at(shadow.depth) + fields)
}

function keepsBlocked(shadow: TracedRay): bool {
  return shadow.pixelKey % PIXELS_PER_BLOCKED === 0
}

function notePlace(shadow: TracedRay): void {
  const origin = encodePlace(shadow.origin)
  let fields = (i64(shadow.facing) << LESSON_PLACE_BITS) | i32x4.extract_lane(origin, 2)
  fields = (fields << LESSON_PLACE_BITS) | i32x4.extract_lane(origin, 1)
  addToLesson(shadow, (fields << LESSON_PLACE_BITS) | i32x4.extract_lane(origin, 0))
}

export function noteAttempt(shadow: TracedRay): void {
  if (!hasRoom(shadow)) return
  if (shadow.source === Source.surround) sumsOf(shadow).set(0, sumsOf(shadow).at(0) + 1)
  if (keepsBlocked(shadow)) notePlace(shadow)
}

function halfStopsOf(value: f32): i32 {
  return (reinterpret<i32>(value) >> 22) - 2 * 127
}

/** For a shadow ray that has reached the first light. Returns its tile. */
function noteBearing(shadow: TracedRay, on: MapPoint): u32 {
  const density = min(max(halfStopsOf(on.densityInTile) - i32(BEARING_LEAST_HALF_STOPS), 0), MOST_DENSITY)
  const steps = i32x4.trunc_sat_f32x4_s(
    add(scale(toSquare(shadow.direction), HALF_SIDE), splat(HALF_SIDE + 0.5)),
  )
  let bearing = (density << BEARING_AXIS_BITS) | i32x4.extract_lane(steps, 1)
  bearing = (bearing << BEARING_AXIS_BITS) | i32x4.extract_lane(steps, 0)
  const index = u32(shadow.depth) - 1
  const sum = sumsOf(shadow).from(1 + LESSONS_PER_PIXEL + index / BEARINGS_PER_SUM)
  sum.set(0, sum.at(0) + (i64(bearing) << (BEARING_BITS * (index % BEARINGS_PER_SUM))))
  return on.tile
}

/** The weight is twice the logarithm of what it brought, in the film's units. */
export function noteArrival(shadow: TracedRay, radiance: v128, on: MapPoint): void {
  const weight = min(halfStopsOf(sumOf(radiance) * view.unitsPerRadiance), MOST_WEIGHT)
  if (!hasRoom(shadow) || weight < 1) return
  let bin = shadow.source === Source.near ? NEAR_BIN : OTHER_FAR_BIN
  if (shadow.source === Source.surround) bin = noteBearing(shadow, on)
  if (!keepsBlocked(shadow)) notePlace(shadow)
  addToLesson(shadow, ((i64(weight) << LESSON_BIN_BITS) | bin) << LESSON_BIN_SHIFT)
}
