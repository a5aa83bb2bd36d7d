// Groups by discretised spherical coordinates: the bins that the top `bits` of their Morton code tell apart.
// Longitude spans twice the angle, so it gets the odd bit.
import { UnitVector } from './unit-vector'

function rowsFor(bits: u32): u32 {
  return 1 << (bits >> 1)
}

function columnsFor(bits: u32): u32 {
  return 1 << (bits - (bits >> 1))
}

export function sphericalKey(vector: UnitVector, bits: u32): u32 {
  const rows = rowsFor(bits)
  const columns = columnsFor(bits)
  const row = u32((Math.acos(min(max(vector.z, -1), 1)) / Math.PI) * rows)
  const column = u32((vector.turns + 0.5) * columns)
  return min(row, rows - 1) * columns + min(column, columns - 1)
}

/** The point that lies `down` and `across` a bin, each from 0 to 1. */
export function pointInBin(key: u32, bits: u32, down: f64, across: f64, target: UnitVector): void {
  const columns = columnsFor(bits)
  const polar = ((f64(key / columns) + down) / rowsFor(bits)) * Math.PI
  target.setSpherical(Math.cos(polar), Math.sin(polar), (f64(key % columns) + across) / columns - 0.5)
}
