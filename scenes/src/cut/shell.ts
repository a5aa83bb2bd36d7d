// Chooses the shell: the few primitives that stop the most rays for their bytes, and the images to shade them.
import type { Image, Mesh, Shape } from '../model.ts'
import { bytesPerPrimitive, isInstance, type Primitives } from './primitives.ts'
import { imagesOf } from './texture-use.ts'

/** Of all primitives. More would only be another copy of the scene. */
const MAX_SHARE = 0.05
/** A primitive must have this many times the mean area for its bytes. Among equals, a shell stops nothing. */
const LEAST_ADVANTAGE = 2

export interface Shell {
  /** Ascending. */
  ids: Uint32Array
  /** About what they take. */
  byteLength: number
  /** The area that each shape has in the shell. */
  areas: Map<Shape, number>
}

function triangleArea({ positions: p, indices }: Mesh, index: number): number {
  const [a, b, c] = [3 * indices[3 * index], 3 * indices[3 * index + 1], 3 * indices[3 * index + 2]]
  const [bx, by, bz] = [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]]
  const [cx, cy, cz] = [p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]]
  return Math.sqrt((by * cz - bz * cy) ** 2 + (bz * cx - bx * cz) ** 2 + (bx * cy - by * cx) ** 2) / 2
}

/** Zero for what cannot be in the shell: instances, and meshes whose holes need a texture. */
function areasOf({ owners, boxes, ownerIndices }: Primitives): Float32Array {
  const areas = new Float32Array(ownerIndices.length)
  for (const { item, firstId, count } of owners) {
    if (isInstance(item)) continue
    if (item.kind !== 'mesh') {
      // Its box says how much of a proxy it would fill.
      const [x, y, z] = [0, 1, 2].map((axis) => boxes[6 * firstId + 3 + axis] - boxes[6 * firstId + axis])
      areas[firstId] = x * y + y * z + z * x
    } else if (!item.alpha && !item.shadowAlpha) {
      for (let index = 0; index < count; index++) areas[firstId + index] = triangleArea(item, index)
    }
  }
  return areas
}

export function chooseShell(primitives: Primitives, budgetBytes: number): Shell {
  const { owners, ownerIndices } = primitives
  const ownerBytes = owners.map(({ item }) => bytesPerPrimitive(item))
  const bytesOf = (id: number): number => ownerBytes[ownerIndices[id]]
  const areas = areasOf(primitives)
  const merit = areas.map((area, id) => area / bytesOf(id))
  // A geometric mean, as one vast floor would raise the plain mean above every wall.
  const sized = merit.filter((value) => value > 0)
  const typical = Math.exp(sized.reduce((sum, value) => sum + Math.log(value), 0) / sized.length)
  const mostCount = Math.floor(MAX_SHARE * merit.length)
  const least = Math.max(LEAST_ADVANTAGE * typical, sized.sort().at(-Math.max(mostCount, 1)) ?? 0)
  const ranked = ownerIndices
    .map((_, id) => id)
    .filter((id) => merit[id] >= least)
    .sort((a, b) => merit[b] - merit[a] || a - b)

  const shell: Shell = { ids: ranked, byteLength: 0, areas: new Map() }
  let count = 0
  for (const id of ranked.subarray(0, mostCount)) {
    if (shell.byteLength + bytesOf(id) > budgetBytes) break
    const shape = owners[ownerIndices[id]].item as Shape
    shell.areas.set(shape, (shell.areas.get(shape) ?? 0) + areas[id])
    shell.byteLength += bytesOf(id)
    count++
  }
  return { ...shell, ids: ranked.slice(0, count).sort() }
}

/** The images that shade the most of the shell for their bytes. A shape needs all of its images, or none helps. */
export function chooseShellImages({ areas }: Shell, budgetBytes: number): Image[] {
  const numbers = new Map<Image, number>()
  const needs = new Map<string, { images: Image[]; area: number }>()
  for (const [shape, area] of areas) {
    const images = [...new Set(imagesOf(shape))]
    for (const image of images) if (!numbers.has(image)) numbers.set(image, numbers.size)
    const key = images.map((image) => numbers.get(image)).join()
    if (images.length > 0) needs.set(key, { images, area: area + (needs.get(key)?.area ?? 0) })
  }
  const bytesOf = (images: Image[]): number => images.reduce((sum, image) => sum + image.texels.byteLength, 0)
  const chosen: Image[] = []
  for (const { images } of [...needs.values()].sort(
    (a, b) => b.area / bytesOf(b.images) - a.area / bytesOf(a.images),
  )) {
    const missing = images.filter((image) => !chosen.includes(image))
    if (bytesOf(missing) > budgetBytes) continue
    budgetBytes -= bytesOf(missing)
    chosen.push(...missing)
  }
  return chosen
}
