// The two ways in which rays enter a batch: from the camera, and in a group from another volunteer.
import { BitReader } from '../../protocol/kernel/bit-stream'
import { GroupReader } from '../../protocol/kernel/group-codec'
import { expandDirection, expandOrigin } from '../../protocol/kernel/lattice'
import { RayKind } from '../../protocol/kernel/ray'
import { aimCameraRay } from './camera'
import { slots } from './film'
import { hasLights } from './lights/lights'
import { aimShadowRay } from './path'
import { enterCell } from './portals'
import { drawNoise, seedRay, Use } from './sampler'
import { Slot, TracedRay } from './traced-ray'
import { admit, discard, launch, takeRay } from './wavefront'
import { common, reserveGroup, reserveRecord, view } from './workspace'

/** Where the wrapper puts a group's bytes. */
export const inbox = reserveGroup()
const bits = reserveRecord<BitReader>()
const reader = reserveRecord<GroupReader>()

/** Works out all that is not sent. */
function complete(ray: TracedRay, slot: Slot): void {
  const pixel = ray.path / slot.sampleCount
  const row = pixel / slot.width
  const x = slot.x + pixel - row * slot.width
  ray.slot = slot
  ray.pixel = pixel
  ray.length = Infinity
  seedRay(ray, x, slot.y + row, slot.firstSample + ray.path - pixel * slot.sampleCount)
  if (ray.kind === RayKind.camera) {
    aimCameraRay(ray, x, slot.y + row)
    return
  }
  if (view.lattice) expandOrigin(ray, view.anchor)
  if (ray.kind === RayKind.shadow) aimShadowRay(ray)
  else if (view.lattice) expandDirection(ray, drawNoise(ray, Use.direction))
}

export function startPaths(slotIndex: u32, first: u32, count: u32): void {
  const slot = slots.at(slotIndex)
  slot.rayCount += count
  for (let path = first; path < first + count; path++) {
    const ray = takeRay()
    ray.path = path
    ray.depth = 0
    ray.kind = u8(RayKind.camera)
    complete(ray, slot)
    launch(ray)
  }
}

/** Takes in the group that lies in `inbox`. False if it is malformed; some of its rays may be under way. */
export function receiveGroup(slotIndex: u32, cellIndex: u32, rayCount: u32, byteLength: u32): bool {
  if (cellIndex >= common.cellCount) return false
  const slot = slots.at(slotIndex)
  bits.open(inbox)
  reader.open(bits, view.lattice !== 0, rayCount, slot.pathCount)
  for (let index: u32 = 0; index < rayCount; index++) {
    const ray = takeRay()
    const isRead = reader.read(ray, view.maxDepth) && bits.position <= 8 * byteLength
    if (!isRead || (ray.kind === RayKind.shadow && !hasLights)) {
      discard(ray)
      return false
    }
    complete(ray, slot)
    enterCell(ray, cellIndex)
    admit(ray)
  }
  return (bits.position + 7) >> 3 === byteLength
}
