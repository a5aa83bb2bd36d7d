/** The coordinator places cells by this arithmetic, and a volunteer keeps to it. */
import type { Capacity } from './mesh/messages.ts'
import type { BlobRef, CellRef } from './work.ts'

/** An image that several of the cells use is held once. */
export function cellBytes(cells: CellRef[]): number {
  const images = new Map(cells.flatMap((cell) => cell.images).map((image) => [image.hash, image]))
  return [...images.values(), ...cells.map((cell) => cell.geometry)].reduce(
    (sum, it) => sum + it.byteLength,
    0,
  )
}

/** The memory that a volunteer needs in order to trace these cells. */
export function footprintBytes(capacity: Capacity, common: BlobRef, cells: CellRef[]): number {
  return capacity.overheadBytes + capacity.sceneCopies * (common.byteLength + cellBytes(cells))
}
