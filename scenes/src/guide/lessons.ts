// Reads the pixels of a frame that learns. tracer/kernel/lessons.ts writes them.
import { MAX_LAYERS } from '@idlelight/protocol/work'
import * as layout from '@idlelight/tracer/layout'

const { LESSON_BIN_BITS, LESSON_FACING_BITS, LESSON_PLACE_BITS, LESSON_WEIGHT_BITS, LESSONS_PER_PIXEL } =
  layout
const { BEARING_AXIS_BITS, BEARING_BITS, BEARING_DENSITY_BITS, BEARINGS_PER_SUM } = layout
/** A place's three numbers, and a facing's. */
export const AXES = 6
/** An offset's three numbers, a direction's, and the density of that direction in its tile. */
export const LINE_NUMBERS = 7
/** So that a few bright samples do not decide a region. */
const CLAMPED_SHARE = 0.003
/** In its tile. It is that of an even disk some 3 degrees wide. */
const SUN_DENSITY = 512
const SUMS_PER_PIXEL = 3 * MAX_LAYERS

/** Light samples that have arrived. */
export interface Lessons {
  count: number
  /** `AXES` for each. */
  coordinates: Float32Array
  /** `LINE_NUMBERS` for each. They mean something only where the bin is a tile. */
  lines: Float32Array
  bins: Uint16Array
  /** What each brought, as a multiple of the mean. */
  weights: Float32Array
  /** Of the light that arrived, the share that came from the broad sky, and not from a sun or a lamp. */
  skyShare: number
}

/** Takes fields from the low end of one sum after another. */
class Fields {
  readonly #words: Uint32Array
  #at = 0
  #shift = 0

  constructor(words: Uint32Array) {
    this.#words = words
  }

  open(sum: number, shift = 0): void {
    this.#at = 2 * sum
    this.#shift = shift
  }

  take(bits: number): number {
    const at = this.#at + (this.#shift >> 5)
    const shift = this.#shift & 31
    const spill = shift + bits > 32 ? this.#words[at + 1] << (32 - shift) : 0
    this.#shift += bits
    return ((this.#words[at] >>> shift) | spill) & ((1 << bits) - 1)
  }
}

/** Of the shadow rays that were cast at the sky or the map, the share that arrived. It is much quicker than reading them. */
export function openShareOf(sums: BigInt64Array): number {
  const words = new Uint32Array(sums.buffer, sums.byteOffset, 2 * sums.length)
  const fields = new Fields(words)
  let [cast, arrived] = [0, 0]
  for (let pixel = 0; pixel + SUMS_PER_PIXEL <= sums.length; pixel += SUMS_PER_PIXEL) {
    cast += Math.min(words[2 * pixel], LESSONS_PER_PIXEL)
    for (let sum = pixel + 1; sum <= pixel + LESSONS_PER_PIXEL; sum++) {
      if (words[2 * sum + 1] === 0) continue
      fields.open(sum, 3 * LESSON_PLACE_BITS + LESSON_FACING_BITS)
      if (fields.take(LESSON_BIN_BITS) < layout.TILE_COUNT) arrived++
    }
  }
  return cast > 0 ? arrived / cast : 1
}

/** @param sums a frame's pixels, row by row. They come from volunteers, so what makes no sense is left out. */
export function readLessons(sums: BigInt64Array): Lessons {
  const words = new Uint32Array(sums.buffer, sums.byteOffset, 2 * sums.length)
  let room = 0
  for (let at = 1; at < words.length; at += 2) if (words[at] !== 0) room++
  const [coordinates, lines] = [AXES, LINE_NUMBERS].map((numbers) => new Float32Array(numbers * room))
  const [bins, weights] = [new Uint16Array(room), new Float32Array(room)]
  const facings = Array.from({ length: 2 ** LESSON_FACING_BITS }, (_, code) => layout.facingDirection(code))
  const offsets = Float32Array.from({ length: 2 ** LESSON_PLACE_BITS }, (_, place) => offsetOf(place))
  const fields = new Fields(words)
  let count = 0
  for (let pixel = 0; pixel + SUMS_PER_PIXEL <= sums.length; pixel += SUMS_PER_PIXEL) {
    for (let index = 0; index < LESSONS_PER_PIXEL; index++) {
      if (words[2 * (pixel + 1 + index) + 1] === 0) continue
      fields.open(pixel + 1 + index)
      for (let axis = 0; axis < 3; axis++)
        lines[LINE_NUMBERS * count + axis] =
          offsets[(coordinates[AXES * count + axis] = fields.take(LESSON_PLACE_BITS))]
      coordinates.set(facings[fields.take(LESSON_FACING_BITS)], AXES * count + 3)
      bins[count] = fields.take(LESSON_BIN_BITS)
      weights[count] = fromHalfStops(fields.take(LESSON_WEIGHT_BITS))
      const bearings = pixel + 1 + LESSONS_PER_PIXEL + Math.floor(index / BEARINGS_PER_SUM)
      fields.open(bearings, BEARING_BITS * (index % BEARINGS_PER_SUM))
      readBearing(fields, lines, LINE_NUMBERS * count + 3)
      count += Number(bins[count] < layout.FIRST_OPENING_BIN)
    }
  }
  const read = { count, coordinates, lines, bins, weights: weights.subarray(0, count) }
  return { ...read, weights: evened(read.weights), skyShare: skyShareOf(read) }
}

function skyShareOf({ lines, bins, weights }: Pick<Lessons, 'lines' | 'bins' | 'weights'>): number {
  let [sky, total] = [0, 0]
  weights.forEach((weight, lesson) => {
    if (bins[lesson] < layout.TILE_COUNT && lines[LINE_NUMBERS * lesson + 6] < SUN_DENSITY) sky += weight
    total += weight
  })
  return sky / total
}

export function everyNth(members: Uint32Array, stride: number): Uint32Array {
  return new Uint32Array(Math.ceil(members.length / stride)).map((_, index) => members[stride * index])
}

function readBearing(fields: Fields, lines: Float32Array, at: number): void {
  const halfSide = (2 ** BEARING_AXIS_BITS - 1) / 2
  const u = fields.take(BEARING_AXIS_BITS) / halfSide - 1
  lines.set(layout.fromSquare(u, fields.take(BEARING_AXIS_BITS) / halfSide - 1), at)
  lines[at + 3] = fromHalfStops(fields.take(BEARING_DENSITY_BITS) + layout.BEARING_LEAST_HALF_STOPS)
}

function fromHalfStops(halfStops: number): number {
  return 2 ** (halfStops >> 1) * (halfStops & 1 ? 1.75 : 1.25)
}

/** The middle of what `encodePlace` in the kernel rounds to this place. */
function offsetOf(place: number): number {
  const signed = place - 2 ** (LESSON_PLACE_BITS - 1)
  const stops = ((signed < 0 ? ~signed : signed) + 0.5) / 2 ** (LESSON_PLACE_BITS - 5)
  const size = layout.LESSON_LEAST_OFFSET * (2 ** Math.floor(stops) * (1 + (stops % 1)) - 1)
  return signed < 0 ? -size : size
}

function evened(weights: Float32Array): Float32Array {
  const most = weights.toSorted()[Math.floor((1 - CLAMPED_SHARE) * weights.length)]
  const clamped = weights.map((weight) => Math.min(weight, most))
  const mean = clamped.reduce((sum, weight) => sum + weight, 0) / clamped.length
  return clamped.map((weight) => weight / mean)
}
