// The unit-vector coder alone.
import { decodeFibonacci } from '../../../../protocol/kernel/uniquant/fibonacci'
import { UnitVector } from '../../../../protocol/kernel/uniquant/unit-vector'
import { CODER_BYTES, TABLE_BYTES, VectorCoder } from '../../../../protocol/kernel/uniquant/vector-coder'
import { reserve, reserveRecord } from '../../../../tracer/kernel/workspace'

const table = reserve(TABLE_BYTES)
const coder = changetype<VectorCoder>(reserve(CODER_BYTES))
const given = reserveRecord<UnitVector>()
const other = reserveRecord<UnitVector>()

export function configure(
  keyBits: u32,
  codeBits: u32,
  sphericalGroups: bool,
  looksUp: bool,
  fibonacciCodes: bool,
): void {
  coder.table = looksUp ? table : 0
  coder.sphericalGroups = sphericalGroups
  coder.fibonacciCodes = fibonacciCodes
  coder.setWidths(keyBits, codeBits)
}

export function keyOf(x: f64, y: f64, z: f64): u32 {
  coder.vector.setAlong(x, y, z)
  return coder.findKey()
}

/** In degrees. Infinite if the key or the code is wider than it should be. */
export function errorOf(x: f64, y: f64, z: f64): f64 {
  const key = keyOf(x, y, z)
  const code = coder.encode(key)
  if (key >> coder.keyBits !== 0 || code >> coder.codeBits !== 0) return Infinity
  coder.decode(key, code)
  given.setAlong(x, y, z)
  return (Math.asin(sqrt(given.shareWithin(coder.vector))) * 360) / Math.PI
}

/** By trying every Fibonacci point. */
export function nearestKeyOf(x: f64, y: f64, z: f64): u32 {
  given.setAlong(x, y, z)
  let nearestKey: u32 = 0
  let least: f64 = Infinity
  for (let key: u32 = 0; key >> coder.keyBits === 0; key++) {
    decodeFibonacci(key, coder.keyBits, other)
    if (given.shareWithin(other) >= least) continue
    least = given.shareWithin(other)
    nearestKey = key
  }
  return nearestKey
}
