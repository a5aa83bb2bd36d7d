// Readies hits for shading a batch at a time, so that their cache misses overlap and each material's come together.
import { describeHit, expectVertices, surfaceOf, turnTo } from './geometry/surface-point'
import { expectLookUps, turnToPoints } from './shading/look-ups'
import { RayQueue, TracedRay } from './traced-ray'
import { Quad, reserveQuad, Vertex } from './vertex'
import { warmCache } from './warm-cache'
import { reserveNumbers } from './workspace'

export const BATCH_QUADS: u32 = 8
/** Few enough for their points and texels to stay in the first-level cache. */
export const BATCH_SIZE: u32 = 4 * BATCH_QUADS
const MAX_HITS: u32 = 2048
const SLOT_BITS: u32 = 12

export const quads = reserveNumbers<Quad>(BATCH_QUADS)
for (let index: u32 = 0; index < BATCH_QUADS; index++) quads.set(index, reserveQuad(index))
export let quadCount: u32 = 0
export const vertices = reserveNumbers<Vertex>(BATCH_SIZE + 4)
export let vertexCount: u32 = 0

/** A hash table of the hits' materials. A slot has how many hits it has, and later where they end in `sorted`. */
const materials = reserveNumbers<u32>(1 << SLOT_BITS)
memory.fill(changetype<usize>(materials), 0, sizeof<u32>() << SLOT_BITS)
const ends = reserveNumbers<u16>(1 << SLOT_BITS)
const usedSlots = reserveNumbers<u16>(MAX_HITS)
let usedCount: u32 = 0
const hitMaterials = reserveNumbers<u32>(MAX_HITS)
const slotsOfHits = reserveNumbers<u16>(MAX_HITS)
const sorted = reserveNumbers<TracedRay>(MAX_HITS)
/** How far batches have got, in `usedSlots` and in `sorted`. */
let nextSlot: u32 = 0
let nextHit: u32 = 0

function slotOf(material: u32): u32 {
  let slot = (material * 0x9e3779b1) >> (32 - SLOT_BITS)
  while (materials.at(slot) !== material) {
    if (materials.at(slot) !== 0) {
      slot = (slot + 1) & ((1 << SLOT_BITS) - 1)
      continue
    }
    materials.set(slot, material)
    ends.set(slot, 0)
    usedSlots.set(usedCount++, u16(slot))
  }
  return slot
}

/** `takeBatch` follows, until it has no more. */
export function sortByMaterial(hits: RayQueue): void {
  usedCount = nextSlot = nextHit = 0
  for (let index: u32 = 0; index < hits.count; index++)
    hitMaterials.set(index, changetype<u32>(surfaceOf(hits.rays.at(index)).material))
  for (let index: u32 = 0; index < hits.count; index++) {
    const slot = slotOf(hitMaterials.at(index))
    slotsOfHits.set(index, u16(slot))
    ends.set(slot, ends.at(slot) + 1)
  }
  for (let index: u32 = 0, total: u16 = 0; index < usedCount; index++) {
    const slot = usedSlots.at(index)
    const size = ends.at(slot)
    materials.set(slot, 0)
    ends.set(slot, total)
    total += size
  }
  for (let index: u32 = 0; index < hits.count; index++) {
    const place = ends.at(slotsOfHits.at(index))
    ends.set(slotsOfHits.at(index), place + 1)
    sorted.set(place, hits.rays.at(index))
  }
}

function fillQuad(quad: Quad): void {
  const left = u32(ends.at(usedSlots.at(nextSlot))) - nextHit
  const count = min<u32>(left, 4)
  for (let lane: u32 = 0; lane < 4; lane++) {
    const repeated = min(lane, count - 1)
    const vertex = quad.vertices.at(lane)
    vertex.ray = sorted.at(nextHit + repeated)
    quad.rays.put(lane, vertex.ray)
    quad.points.put(lane, quad.vertices.at(repeated).point)
    vertices.set(vertexCount + lane, vertex)
  }
  vertexCount += count
  nextHit += count
  nextSlot += u32(left <= 4)
}

/** Fills `quads` and `vertices`, and describes their points. False if no hits are left. */
export function takeBatch(): bool {
  for (quadCount = vertexCount = 0; quadCount < BATCH_QUADS && nextSlot < usedCount;)
    fillQuad(quads.at(quadCount++))
  for (let index: u32 = 0; index < vertexCount; index++) {
    const ray = vertices.at(index).ray
    expectVertices(ray, surfaceOf(ray))
  }
  warmCache()
  for (let index: u32 = 0; index < vertexCount; index++) {
    turnTo(vertices.at(index).point)
    describeHit(vertices.at(index).ray)
  }
  for (let index: u32 = 0; index < quadCount; index++) {
    const points = quads.at(index).points
    const material = points.a.surface.material
    turnToPoints(points)
    for (let texture: u32 = 0; texture < material.largeTextureCount; texture++)
      expectLookUps(material.largeTextures.at(texture).texture)
  }
  warmCache()
  return quadCount > 0
}
