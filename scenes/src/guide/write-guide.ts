import * as layout from '@idlelight/tracer/layout'
import type { Advice } from './advice.ts'
import type { Cloud } from './cloud.ts'
import type { Region } from './regions.ts'
import { sumOf } from './sum.ts'

const { BIN_COUNT, Guide, GuideNode, MAX_OPENINGS, Openings, REGION_NUMBERS } = layout
const NODES_AT = Guide.byteLength + (MAX_OPENINGS / 4) * Openings.byteLength

export function writeGuide(tree: Region, clouds: Cloud[], advice: Map<Region, Advice>): Uint8Array {
  const [cuts, leaves]: [Region[], Region[]] = [[], []]
  const numbers = new Map<Region, number>()
  const pending = [tree]
  for (const region of pending) {
    numbers.set(region, region.cut ? cuts.push(region) - 1 : layout.LIGHT_LEAF + leaves.push(region) - 1)
    if (region.cut) pending.push(region.cut.below, region.cut.above)
  }
  const sumsAt = NODES_AT + cuts.length * GuideNode.byteLength
  const floorsAt = sumsAt + 2 * leaves.length * REGION_NUMBERS
  const bytes = new Uint8Array(floorsAt + 4 * leaves.length)
  const fields = new DataView(bytes.buffer)
  fields.setUint32(Guide.offsets.root, numbers.get(tree)!, true)
  fields.setUint32(Guide.offsets.nodeCount, cuts.length, true)
  fields.setUint32(Guide.offsets.openingCount, clouds.length, true)
  fields.setUint32(Guide.offsets.hasFloors, 1, true)
  clouds.forEach((cloud, index) => {
    const lane = Guide.byteLength + (index >> 2) * Openings.byteLength + 4 * (index & 3)
    Object.values(Openings.offsets).forEach((offset, field) =>
      fields.setFloat32(lane + offset, cloud.numbers[field], true),
    )
  })
  cuts.forEach(({ cut }, index) => {
    const at = NODES_AT + index * GuideNode.byteLength
    fields.setUint32(at + GuideNode.offsets.axis, cut!.axis, true)
    fields.setFloat32(at + GuideNode.offsets.position, cut!.position, true)
    for (const side of ['below', 'above'] as const)
      fields.setUint32(at + GuideNode.offsets[side], numbers.get(cut![side])!, true)
  })
  const sums = new Uint16Array(bytes.buffer, sumsAt)
  leaves.forEach((leaf, index) => {
    const { parts, rays, floor } = advice.get(leaf)!
    fields.setFloat32(floorsAt + 4 * index, floor, true)
    sums[(index + 1) * REGION_NUMBERS - 1] = encodeRays(rays)
    const total = sumOf(parts)
    for (let bin = 0, sum = 0; bin < BIN_COUNT; bin++)
      sums[index * REGION_NUMBERS + bin + 1] = Math.round(
        ((sum += parts[bin]) / total) * layout.GUIDE_RESOLUTION,
      )
  })
  return bytes
}

/** A stage that wants far fewer than the others gets the fewest that can be written. */
function encodeRays(rays: number[]): number {
  const most = Math.max(...rays, 0.5)
  return rays.reduce((code, count, stage) => {
    const halvings = Math.min(Math.round(Math.log2(most / count)), layout.MOST_HALVINGS)
    return code | (halvings << (layout.HALF_RAYS_BITS + layout.HALVINGS_BITS * stage))
  }, 2 * most)
}
