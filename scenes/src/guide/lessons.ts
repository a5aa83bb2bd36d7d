// Reads the pixels of a frame that learns. tracer/kernel/lessons.ts writes them.
import { MAX_LAYERS } from '@idlelight/protocol/work'
import * as layout from '@idlelight/tracer/layout'
import { importanceOf } from './importance.ts'

const { LESSON_BIN_BITS, LESSON_FACING_BITS, LESSON_PLACE_BITS, LESSON_WEIGHT_BITS, LESSONS_PER_PIXEL } =
  layout
const { BEARING_AXIS_BITS, BEARING_BITS, BEARING_DENSITY_BITS, BEARINGS_PER_SUM } = layout
/** A place's three numbers, and a facing's. */
export const AXES = 6
/** An offset's three numbers, a direction's, and the density of that direction in its tile. */
export const LINE_NUMBERS = 7
/** In its tile. It is that of an even disk some 3 degrees wide. */
const SUN_DENSITY = 512
const SUMS_PER_PIXEL = 3 * MAX_LAYERS

/** Light samples. */
export interface Casts {
  count: number
  /** `AXES` for each. */
  coordinates: Float32Array
}

/** Those that have arrived. */
export interface Lessons extends Casts {
  /** How many surfaces of its path came before each one's own. */
  bounces: Uint8Array
  /** `LINE_NUMBERS` for each. They mean something only where the bin is a tile. */
  lines: Float32Array
  bins: Uint16Array
  /** What each brought, in the film's units. */
  brought: Float32Array
  /** What each brought beside the light around its pixel, as a multiple of the mean. */
  weights: Float32Array
  /** Of the light that arrived, the share that came from the broad sky, and not from a sun or a lamp. */
  skyShare: number
  /** From one pixel in `PIXELS_PER_BLOCKED`. */
  blocked: Casts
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

function hasArrived(words: Uint32Array, sum: number): boolean {
  return words[2 * sum + 1] >>> (layout.LESSON_BIN_SHIFT + LESSON_BIN_BITS - 32) !== 0
}

/** Of the shadow rays that were cast at the sky or the map, the share that arrived. It is much quicker than reading them. */
export function openShareOf(sums: BigInt64Array): number {
  const words = new Uint32Array(sums.buffer, sums.byteOffset, 2 * sums.length)
  const fields = new Fields(words)
  let [cast, arrived] = [0, 0]
  for (let pixel = 0; pixel + SUMS_PER_PIXEL <= sums.length; pixel += SUMS_PER_PIXEL) {
    cast += Math.min(words[2 * pixel], LESSONS_PER_PIXEL)
    for (let sum = pixel + 1; sum <= pixel + LESSONS_PER_PIXEL; sum++) {
      if (!hasArrived(words, sum)) continue
      fields.open(sum, layout.LESSON_BIN_SHIFT)
      if (fields.take(LESSON_BIN_BITS) < layout.TILE_COUNT) arrived++
    }
  }
  return cast > 0 ? arrived / cast : 1
}

/** @param sums a frame's pixels, row by row. They come from volunteers, so what makes no sense is left out. */
export function readLessons(sums: BigInt64Array, width: number): Lessons {
  const words = new Uint32Array(sums.buffer, sums.byteOffset, 2 * sums.length)
  let room = 0
  for (let at = 1; at < words.length; at += 2) if (words[at] !== 0) room++
  const [arrived, blocked] = [0, 1].map((): Casts => ({
    count: 0,
    coordinates: new Float32Array(AXES * room),
  }))
  const [lines, weights] = [LINE_NUMBERS, 1].map((numbers) => new Float32Array(numbers * room))
  const [bounces, bins, pixels] = [new Uint8Array(room), new Uint16Array(room), new Uint32Array(room)]
  const facings = Array.from({ length: 2 ** LESSON_FACING_BITS }, (_, code) => layout.facingDirection(code))
  const offsets = Float32Array.from({ length: 2 ** LESSON_PLACE_BITS }, (_, place) => offsetOf(place))
  const fields = new Fields(words)
  for (let pixel = 0; pixel + SUMS_PER_PIXEL <= sums.length; pixel += SUMS_PER_PIXEL) {
    for (let bounce = 0, sum = pixel + 1; bounce < LESSONS_PER_PIXEL; bounce++, sum++) {
      if (words[2 * sum + 1] === 0) continue
      const casts = hasArrived(words, sum) ? arrived : blocked
      const index = casts.count++
      fields.open(sum)
      for (let axis = 0; axis < 3; axis++)
        casts.coordinates[AXES * index + axis] = fields.take(LESSON_PLACE_BITS)
      casts.coordinates.set(facings[fields.take(LESSON_FACING_BITS)], AXES * index + 3)
      if (casts === blocked) continue
      bounces[index] = bounce
      for (let axis = 0; axis < 3; axis++)
        lines[LINE_NUMBERS * index + axis] = offsets[arrived.coordinates[AXES * index + axis]]
      bins[index] = fields.take(LESSON_BIN_BITS)
      weights[index] = fromHalfStops(fields.take(LESSON_WEIGHT_BITS))
      pixels[index] = pixel / SUMS_PER_PIXEL
      const bearings = pixel + 1 + LESSONS_PER_PIXEL + Math.floor(bounce / BEARINGS_PER_SUM)
      fields.open(bearings, BEARING_BITS * (bounce % BEARINGS_PER_SUM))
      readBearing(fields, lines, LINE_NUMBERS * index + 3)
      if (bins[index] >= layout.FIRST_OPENING_BIN) arrived.count--
    }
  }
  const read = { ...arrived, bounces, lines, bins, weights: weights.subarray(0, arrived.count), blocked }
  const size = { width, height: Math.ceil(sums.length / SUMS_PER_PIXEL / width) }
  return {
    ...read,
    brought: read.weights,
    weights: importanceOf(read.weights, pixels, size),
    skyShare: skyShareOf(read),
  }
}

function skyShareOf({ lines, bins, weights }: Pick<Lessons, 'lines' | 'bins' | 'weights'>): number {
  let [sky, total] = [0, 0]
  weights.forEach((weight, lesson) => {
    if (bins[lesson] < layout.TILE_COUNT && lines[LINE_NUMBERS * lesson + 6] < SUN_DENSITY) sky += weight
    total += weight
  })
  return sky / total
}

export function sumOf(values: Float64Array): number {
  return values.reduce((sum, it) => sum + it)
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
