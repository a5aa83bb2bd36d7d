// Random numbers are a function of the pixel, the sample, the bounce and their use. No state travels.
// Each use draws one point of a four-dimensional Sobol sequence, shuffled and Owen-scrambled by hashing
// (Burley, 2020). Scrambling works on reversed bits, so indices and tables are kept reversed.
import { Numbers } from './arrays'
import { TracedRay } from './traced-ray'
import { reserveNumbers, view } from './workspace'

export const enum Use {
  /** Film x and y, lens x and y. At later depths: BSDF u and v, the lobe, roulette. */
  scatter,
  /** Light u and v, and which light. */
  light,
  direction,
  weight,
  shadowWeight,
  count,
  /** Only a draft has it. It is past any bounce's, so that other frames keep their numbers. */
  gather = 1 << 16,
}

const INDEX_BITS: u32 = 16

/** The sums of direction numbers for each value of the index's low byte, and of its high byte. */
const lowByteTable = reserveNumbers<v128>(256)
const highByteTable = reserveNumbers<v128>(256)
fillTables()

function fillTables(): void {
  const numbers = reserveNumbers<u32>(4 * INDEX_BITS)
  // Primitive polynomials and starting values of Joe and Kuo's first dimensions.
  for (let bit: u32 = 0; bit < INDEX_BITS; bit++) numbers.set(4 * bit, 1 << bit)
  fillDimension(numbers, 1, 1, 0b11, 0x001)
  fillDimension(numbers, 2, 2, 0b111, 0x031)
  fillDimension(numbers, 3, 3, 0b1101, 0x131)
  const byBit = changetype<Numbers<v128>>(numbers)
  for (let byte: u32 = 0; byte < 256; byte++) {
    let low = i32x4.splat(0)
    let high = i32x4.splat(0)
    for (let bit: u32 = 0; bit < 8; bit++) {
      if ((byte & (0x80 >> bit)) === 0) continue
      low = v128.xor(low, byBit.at(bit))
      high = v128.xor(high, byBit.at(bit + 8))
    }
    lowByteTable.set(byte, low)
    highByteTable.set(byte, high)
  }
}

/** Bit `lag` of `polynomial` says whether the number `lag` places back takes part. `starts` is one a nibble. */
function fillDimension(
  numbers: Numbers<u32>,
  dimension: u32,
  degree: u32,
  polynomial: u32,
  starts: u32,
): void {
  for (let bit: u32 = 0; bit < INDEX_BITS; bit++) {
    let reversed = reverseBits(((starts >> (4 * bit)) & 15) << (31 - bit))
    if (bit >= degree) {
      reversed = numbers.at(4 * (bit - degree) + dimension) << degree
      for (let lag: u32 = 1; lag <= degree; lag++) {
        if ((polynomial >> lag) & 1) reversed ^= numbers.at(4 * (bit - lag) + dimension)
      }
    }
    numbers.set(4 * bit + dimension, reversed)
  }
}

function reverseLanes(bits: v128): v128 {
  const nibbles = i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15)
  const bytes = i8x16.shuffle(bits, bits, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12)
  const low = i8x16.swizzle(nibbles, v128.and(bytes, i8x16.splat(15)))
  const high = i8x16.swizzle(nibbles, v128.and(i32x4.shr_u(bytes, 4), i8x16.splat(15)))
  return v128.or(i32x4.shl(low, 4), high)
}

function reverseBits(bits: u32): u32 {
  return i32x4.extract_lane(reverseLanes(i32x4.splat(bits)), 0)
}

function hash(value: u32): u32 {
  value = (value ^ (value >> 16)) * 0x7feb352d
  value = (value ^ (value >> 15)) * 0x846ca68b
  return value ^ (value >> 16)
}

/** Four unrelated words from one well-mixed word. */
function spread(key: u32): v128 {
  let words = i32x4.mul(i32x4.splat(key), i32x4(0x2c1b3c6d, 0x297a2d39, 0x1b873593, 0x5bd1e995))
  words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 15)), i32x4.splat(0x735a2d97))
  return v128.xor(words, i32x4.shr_u(words, 15))
}

/** Each bit is flipped by a hash of the bits below it (Laine and Karras, with Vegdahl's constants). */
function scramble(bits: u32, key: u32): u32 {
  bits ^= bits * 0x3d20adea
  bits = (bits + key) * ((key >> 16) | 1)
  bits ^= bits * 0x05526c56
  return bits ^ (bits * 0x53a22864)
}

function scrambleLanes(bits: v128, keys: v128): v128 {
  bits = v128.xor(bits, i32x4.mul(bits, i32x4.splat(0x3d20adea)))
  bits = i32x4.mul(i32x4.add(bits, keys), v128.or(i32x4.shr_u(keys, 16), i32x4.splat(1)))
  bits = v128.xor(bits, i32x4.mul(bits, i32x4.splat(0x05526c56)))
  return v128.xor(bits, i32x4.mul(bits, i32x4.splat(0x53a22864)))
}

/** Multiples of 2^-24 in [0, 1). */
function toUnit(words: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(words, 8)), f32x4.splat(1.0 / 16777216))
}

function keyOf(ray: TracedRay, depth: u32, use: Use): u32 {
  return hash(ray.pixelKey + (depth * Use.count + use) * 0x9e3779b9)
}

export function seedRay(ray: TracedRay, x: u32, y: u32, sample: u32): void {
  ray.pixelKey = hash((x | (y << 16)) ^ hash(view.seed + 1))
  ray.reversedSample = reverseBits(sample)
}

function pointAt(reversedIndex: u32, key: u32): v128 {
  const index = scramble(reversedIndex, key)
  const point = v128.xor(lowByteTable.at(index >> 24), highByteTable.at((index >> 16) & 255))
  return toUnit(reverseLanes(scrambleLanes(point, spread(key))))
}

/** Four numbers in [0, 1) that are spread evenly over the pixel's samples. */
export function drawStratified(ray: TracedRay, depth: u32, use: Use): v128 {
  return pointAt(ray.reversedSample, keyOf(ray, depth, use))
}

/** The same, for one of `count` draws that each sample makes. They are even among themselves too, if it is a power of two. */
export function drawOneOf(ray: TracedRay, use: Use, index: u32, count: u32): v128 {
  if (count === 1) return drawStratified(ray, ray.depth, use)
  const shift = ctz(count)
  // Past the sequence's length, samples go on with another scrambling.
  const key = keyOf(ray, ray.depth, use) + ((ray.reversedSample >> INDEX_BITS) & (count - 1)) * 0x68e31da4
  return pointAt((ray.reversedSample >> shift) | reverseBits(index), key)
}

/** A fifth number for nothing: a multiple of 1/256, from the bits of the fourth that are too low to decide its roulette. */
export function lowBitsOf(numbers: v128): f32 {
  const shifted = f32x4.mul(numbers, f32x4.splat(65536))
  return f32x4.extract_lane(f32x4.sub(shifted, f32x4.floor(shifted)), 3)
}

/** One number in [0, 1) for this ray and this primitive, however often and wherever the two meet. */
export function drawForHit(ray: TracedRay, id: u32, instanceId: u32): f32 {
  const key = hash(hash(keyOf(ray, ray.depth, Use.scatter) ^ ray.reversedSample) + ray.kind)
  return f32(hash(hash(key ^ id) ^ instanceId) >> 8) / 16777216
}

/** Four independent numbers in [0, 1), for dithering. */
export function drawNoise(ray: TracedRay, use: Use): v128 {
  return toUnit(spread(hash(keyOf(ray, ray.depth, use) ^ ray.reversedSample)))
}
