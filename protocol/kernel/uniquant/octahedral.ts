// The octahedral quantiser (Meyer and others, 2010): the sphere unfolded to a square, and a grid on that.
import { UnitVector } from './unit-vector'

/** The side of the largest grid that fits, so that odd widths work too. */
function sideFor(bits: u32): u64 {
  return u64(sqrt(f64(u64(1) << bits)))
}

function binOf(coordinate: f64, side: u64): u64 {
  return min(u64((coordinate + 1) * 0.5 * f64(side)), side - 1)
}

export function encodeOctahedral(vector: UnitVector, bits: u32): u64 {
  const norm = abs(vector.x) + abs(vector.y) + abs(vector.z)
  const x = vector.x / norm
  const y = vector.y / norm
  const u = vector.z < 0 ? copysign<f64>(1 - abs(y), x) : x
  const v = vector.z < 0 ? copysign<f64>(1 - abs(x), y) : y
  const side = sideFor(bits)
  return binOf(v, side) * side + binOf(u, side)
}

export function decodeOctahedral(code: u64, bits: u32, target: UnitVector): void {
  const side = sideFor(bits)
  const row = code / side
  const u = (f64(code - row * side) * 2 + 1) / f64(side) - 1
  const v = (f64(row) * 2 + 1) / f64(side) - 1
  const z: f64 = 1 - abs(u) - abs(v)
  const fold = max(-z, 0)
  target.setAlong(u - copysign(fold, u), v - copysign(fold, v), z)
}
