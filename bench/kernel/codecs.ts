// The kernel's packing and unpacking alone. The rays lie where the benchmark says, so that two codecs can share them.
import { RayKind } from '../../protocol/kernel/ray'
import { Table } from '../../tracer/kernel/arrays'
import { slots } from '../../tracer/kernel/film'
import { openGroup, unpackRay } from '../../tracer/kernel/intake'
import { flushOutbox, sendLater } from '../../tracer/kernel/outbox'
import { TracedRay } from '../../tracer/kernel/traced-ray'
import { view } from '../../tracer/kernel/workspace'

export { openSlot } from '../../tracer/kernel/film'
export { inbox } from '../../tracer/kernel/intake'

export const RAY_BYTES: u32 = offsetof<TracedRay>()

/** Unpacks the group in `inbox`, and returns how many rays it left in `rays`: all but the camera's. */
export function unpack(rays: Table<TracedRay>, cellIndex: u32, rayCount: u32, byteLength: u32): u32 {
  if (!openGroup(slots.at(0), cellIndex, rayCount)) unreachable()
  let kept: u32 = 0
  for (let index: u32 = 0; index < rayCount; index++) {
    const ray = rays.at(kept)
    if (!unpackRay(ray, slots.at(0), byteLength)) unreachable()
    if (!view.lattice) ray.travelled = 0
    if (ray.kind !== RayKind.camera) kept++
  }
  return kept
}

/** Packs `rays`, in their order, as groups of `groupSize`. */
export function pack(rays: Table<TracedRay>, cellIndex: u16, rayCount: u32, groupSize: u32): void {
  for (let index: u32 = 0; index < rayCount; index++) {
    const ray = rays.at(index)
    ray.slot = slots.at(0)
    ray.cellIndex = cellIndex
    sendLater(ray)
    if ((index + 1) % groupSize === 0) flushOutbox()
  }
}
