/** The coordinator places cells by this arithmetic, and a volunteer keeps to it. */
import type { Capacity } from './mesh/messages.ts'
import { MB } from './sizes.ts'
import type { BlobRef, CellRef } from './work.ts'

/** The part of a volunteer's overhead that is for tiles. They may also use whatever the scene leaves. */
export const TILE_BYTES_PER_THREAD = 2 * MB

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
  const sceneBytes = common.byteLength + cellBytes(cells)
  return (
    capacity.overheadBytes +
    capacity.sceneCopies * sceneBytes +
    Math.min(sceneBytes, capacity.garbageBytes ?? 0)
  )
}

/** The most bytes of a scene whose footprint is within a volunteer's grant. */
export function roomBytes({ memoryBytes, overheadBytes, sceneCopies, garbageBytes = 0 }: Capacity): number {
  const freeBytes = memoryBytes - overheadBytes
  return Math.max(freeBytes / (sceneCopies + 1), (freeBytes - garbageBytes) / sceneCopies)
}
