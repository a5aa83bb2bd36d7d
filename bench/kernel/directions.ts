// The unit-vector coder alone, on vectors that are spread evenly over the sphere.
import { UnitVector } from '../../protocol/kernel/uniquant/unit-vector'
import { CODER_BYTES, TABLE_BYTES, VectorCoder } from '../../protocol/kernel/uniquant/vector-coder'
import { reserve, reserveNumbers, reserveTable } from '../../tracer/kernel/workspace'

const BATCH: u32 = 10_000

const table = reserve(TABLE_BYTES)
const coder = changetype<VectorCoder>(reserve(CODER_BYTES))
const vectors = reserveTable<UnitVector>(BATCH)
const keys = reserveNumbers<u32>(BATCH)
let state: u64 = 1

function random(): f64 {
  state = state * ((u64(0x5851f42d) << 32) | 0x4c957f2d) + 1
  return f64(state >> 11) / f64(u64(1) << 53)
}

function handOver(index: u32): void {
  const vector = vectors.at(index)
  coder.vector.set(vector.x, vector.y, vector.z)
}

/** Makes the next batch, and returns its size. */
export function draw(): u32 {
  for (let index: u32 = 0; index < BATCH; index++) {
    const z = random() * 2 - 1
    vectors.at(index).setSpherical(z, sqrt<f64>(1 - z * z), random())
  }
  return BATCH
}

export function group(keyBits: u32, sphericalGroups: bool, looksUp: bool): void {
  coder.sphericalGroups = sphericalGroups
  coder.table = looksUp ? table : 0
  coder.setWidths(keyBits, 0)
  for (let index: u32 = 0; index < BATCH; index++) {
    handOver(index)
    keys.set(index, coder.findKey())
  }
}

/** In radians, after `quantise`. */
export let largestError: f64 = 0

/** Codes and decodes the batch as it was last grouped. Returns the mean error in radians. */
export function quantise(codeBits: u32, fibonacciCodes: bool): f64 {
  coder.fibonacciCodes = fibonacciCodes
  coder.setWidths(coder.keyBits, codeBits)
  let sum: f64 = 0
  largestError = 0
  for (let index: u32 = 0; index < BATCH; index++) {
    handOver(index)
    coder.decode(keys.at(index), coder.encode(keys.at(index)))
    const error = Math.asin(sqrt(coder.vector.shareWithin(vectors.at(index)))) * 2
    sum += error
    largestError = max(largestError, error)
  }
  return sum / BATCH
}
