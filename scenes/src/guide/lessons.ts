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
const BY_HALF_STOPS = Float64Array.from(
  { length: 2 ** LESSON_WEIGHT_BITS },
  (_, count) => 2 ** (count >> 1) * (count & 1 ? 1.75 : 1.25),
)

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

/** Takes a frame's lessons out of its sums. Its steps are small, as a large loop would be over before it was compiled. */
class Reader {
  readonly arrived: Casts & Pick<Lessons, 'bounces' | 'lines' | 'bins' | 'brought'>
  readonly blocked: Casts
  readonly pixels: Uint32Array
  readonly #words: Uint32Array
  readonly #fields: Fields
  readonly #facings = Array.from({ length: 2 ** LESSON_FACING_BITS }, (_, code) =>
    layout.facingDirection(code),
  )
  readonly #offsets = Float32Array.from({ length: 2 ** LESSON_PLACE_BITS }, (_, place) => offsetOf(place))

  constructor(words: Uint32Array) {
    let room = 0
    for (let at = 1; at < words.length; at += 2) if (words[at] !== 0) room++
    const floats = (each: number): Float32Array => new Float32Array(each * room)
    this.arrived = {
      count: 0,
      coordinates: floats(AXES),
      bounces: new Uint8Array(room),
      lines: floats(LINE_NUMBERS),
      bins: new Uint16Array(room),
      brought: floats(1),
    }
    this.blocked = { count: 0, coordinates: floats(AXES) }
    this.pixels = new Uint32Array(room)
    this.#words = words
    this.#fields = new Fields(words)
  }

  readPixel(pixel: number): void {
    for (let bounce = 0, sum = SUMS_PER_PIXEL * pixel + 1; bounce < LESSONS_PER_PIXEL; bounce++, sum++) {
      if (this.#words[2 * sum + 1] === 0) continue
      this.#fields.open(sum)
      if (hasArrived(this.#words, sum)) this.#readArrival(pixel, bounce)
      else this.#readPlace(this.blocked.coordinates, AXES * this.blocked.count++)
    }
  }

  #readPlace(coordinates: Float32Array, at: number): void {
    for (let axis = 0; axis < 3; axis++) coordinates[at + axis] = this.#fields.take(LESSON_PLACE_BITS)
    const facing = this.#facings[this.#fields.take(LESSON_FACING_BITS)]
    for (let axis = 0; axis < 3; axis++) coordinates[at + 3 + axis] = facing[axis]
  }

  #readArrival(pixel: number, bounce: number): void {
    const { count: index, coordinates, bounces, lines, bins, brought } = this.arrived
    const fields = this.#fields
    this.#readPlace(coordinates, AXES * index)
    for (let axis = 0; axis < 3; axis++)
      lines[LINE_NUMBERS * index + axis] = this.#offsets[coordinates[AXES * index + axis]]
    bins[index] = fields.take(LESSON_BIN_BITS)
    brought[index] = BY_HALF_STOPS[fields.take(LESSON_WEIGHT_BITS)]
    bounces[index] = bounce
    this.pixels[index] = pixel
    const bearings = SUMS_PER_PIXEL * pixel + 1 + LESSONS_PER_PIXEL + Math.floor(bounce / BEARINGS_PER_SUM)
    fields.open(bearings, BEARING_BITS * (bounce % BEARINGS_PER_SUM))
    readBearing(fields, lines, LINE_NUMBERS * index + 3)
    if (bins[index] < layout.FIRST_OPENING_BIN) this.arrived.count++
  }
}

/** @param sums a frame's pixels, row by row. They come from volunteers, so what makes no sense is left out. */
export function readLessons(sums: BigInt64Array, width: number): Lessons {
  const reader = new Reader(new Uint32Array(sums.buffer, sums.byteOffset, 2 * sums.length))
  const pixelCount = Math.floor(sums.length / SUMS_PER_PIXEL)
  for (let pixel = 0; pixel < pixelCount; pixel++) reader.readPixel(pixel)
  const { arrived, blocked, pixels } = reader
  const read = { ...arrived, brought: arrived.brought.subarray(0, arrived.count), blocked }
  const weights = importanceOf(read.brought, pixels, { width, height: Math.ceil(pixelCount / width) })
  return { ...read, weights, skyShare: skyShareOf(read) }
}

function skyShareOf({ lines, bins, brought }: Pick<Lessons, 'lines' | 'bins' | 'brought'>): number {
  let sky = 0
  let total = 0
  for (let lesson = 0; lesson < brought.length; lesson++) {
    if (bins[lesson] < layout.TILE_COUNT && lines[LINE_NUMBERS * lesson + 6] < SUN_DENSITY)
      sky += brought[lesson]
    total += brought[lesson]
  }
  return sky / total
}

export function everyNth(members: Uint32Array, stride: number): Uint32Array {
  return new Uint32Array(Math.ceil(members.length / stride)).map((_, index) => members[stride * index])
}

function readBearing(fields: Fields, lines: Float32Array, at: number): void {
  const halfSide = ((1 << BEARING_AXIS_BITS) - 1) / 2
  const u = fields.take(BEARING_AXIS_BITS) / halfSide - 1
  const direction = layout.fromSquare(u, fields.take(BEARING_AXIS_BITS) / halfSide - 1)
  for (let axis = 0; axis < 3; axis++) lines[at + axis] = direction[axis]
  lines[at + 3] = BY_HALF_STOPS[fields.take(BEARING_DENSITY_BITS) + layout.BEARING_LEAST_HALF_STOPS]
}

/** The middle of what `encodePlace` in the kernel rounds to this place. */
function offsetOf(place: number): number {
  const signed = place - 2 ** (LESSON_PLACE_BITS - 1)
  const stops = ((signed < 0 ? ~signed : signed) + 0.5) / 2 ** (LESSON_PLACE_BITS - 5)
  const size = layout.LESSON_LEAST_OFFSET * (2 ** Math.floor(stops) * (1 + (stops % 1)) - 1)
  return signed < 0 ? -size : size
}
