// Spherical Fibonacci points: 2^bits of them at even steps of height, each a golden angle on from the last.
import { UnitVector } from './unit-vector'

/** The golden angle in 2^-64 turns. Wrapping products keep every digit, however large the index. */
const GOLDEN_ANGLE: u64 = (u64(0x61c88646) << 32) | 0x80b583eb
const TURNS_PER_UNIT: f64 = 1.0 / 18446744073709551616.0
/** At a pole the lattice is cut off, so a vector among this many points is compared with them and the next. */
const POLAR_POINTS: i64 = 6

function turnsOf(index: i64): f64 {
  return f64(i64(u64(index) * GOLDEN_ANGLE)) * TURNS_PER_UNIT
}

export function decodeFibonacci(index: u64, bits: u32, target: UnitVector): void {
  const above = (f64(index) + 0.5) / f64(u64(1) << bits)
  target.setSpherical(1 - 2 * above, 2 * sqrt(above * (1 - above)), turnsOf(index))
}

let nearestIndex: i64 = 0
let nearestShare: f64 = 0

function consider(index: i64, bits: u32, vector: UnitVector, spare: UnitVector): void {
  if (u64(index) >> bits !== 0) return
  decodeFibonacci(index, bits, spare)
  const share = vector.shareWithin(spare)
  if (share >= nearestShare) return
  nearestShare = share
  nearestIndex = index
}

/**
 * The nearest point (Keinert and others, 2015). By index and angle the points form a lattice, and at each
 * latitude two successive Fibonacci numbers span its squarest cell. One of that cell's corners is nearest.
 */
export function encodeFibonacci(vector: UnitVector, bits: u32, spare: UnitVector): u64 {
  const count = i64(1) << bits
  const place = (1 - vector.z) * 0.5 * f64(count) - 0.5
  nearestIndex = 0
  nearestShare = Infinity
  if (place < f64(POLAR_POINTS) || place > f64(count - 1 - POLAR_POINTS)) {
    for (let step: i64 = 0; step < 4 * POLAR_POINTS; step++) {
      consider(vector.z > 0 ? step : count - 1 - step, bits, vector, spare)
    }
    return nearestIndex
  }

  const limit = (f64(count) * Math.PI * (vector.x * vector.x + vector.y * vector.y)) / sqrt<f64>(5)
  let short: i64 = 1
  let long: i64 = 2
  while (f64(long * long) <= limit) {
    long += short
    short = long - short
  }
  const turns = vector.turns
  const determinant = f64(short) * turnsOf(long) - f64(long) * turnsOf(short)
  const shorts = floor((place * turnsOf(long) - turns * f64(long)) / nearest(determinant))
  const longs = floor((turns * f64(short) - place * turnsOf(short)) / nearest(determinant))
  const first = i64(shorts) * short + i64(longs) * long
  for (let corner: i64 = 0; corner < 4; corner++) {
    consider(first + (corner & 1) * short + (corner >> 1) * long, bits, vector, spare)
  }
  return nearestIndex
}
