// Numbers a scene's triangles, quadrics and instances. The numbers break ties between hits, so they
// depend on the scene alone.
import type { Image, Instance, Prototype, Scene, Shape } from '../model.ts'
import { type Box, instanceBox, isEmpty, quadricBox } from './bounds.ts'
import { imagesOf } from './texture-use.ts'

/** What a primitive adds to a cell, with its share of the BVH and of the vertices. Only used to balance cells. */
const TRIANGLE_BYTES = 96
const OBJECT_BYTES = 256

/** Something large that a cell holds once, however many of its primitives use it. */
export interface Resource {
  byteLength: number
}

/** A shape or an instance, whose primitives are numbered from `firstId`. */
export interface Owner<Item extends Shape | Instance = Shape | Instance> {
  item: Item
  firstId: number
  count: number
}

export interface Primitives {
  owners: Owner[]
  /** The rest is by primitive. */
  ownerIndices: Uint32Array
  /** Low x, y, z, then high x, y, z. */
  boxes: Float32Array
}

export function isInstance(item: Shape | Instance): item is Instance {
  return 'prototype' in item
}

export function primitiveCount(item: Shape | Instance): number {
  return !isInstance(item) && item.kind === 'mesh' ? item.indices.length / 3 : 1
}

export function numberItems<Item extends Shape | Instance>(items: Item[]): Owner<Item>[] {
  let nextId = 0
  return items.map((item) => {
    const count = primitiveCount(item)
    nextId += count
    return { item, firstId: nextId - count, count }
  })
}

export function listPrimitives(scene: Scene): Primitives {
  const instances = scene.instances.filter((instance) => !isEmpty(instanceBox(instance)))
  const owners = numberItems([...scene.shapes, ...instances])
  const total = owners.reduce((sum, owner) => sum + owner.count, 0)
  const primitives = { owners, ownerIndices: new Uint32Array(total), boxes: new Float32Array(6 * total) }
  owners.forEach(({ item, firstId, count }, index) => {
    primitives.ownerIndices.fill(index, firstId, firstId + count)
    const boxes = primitives.boxes.subarray(6 * firstId, 6 * (firstId + count))
    if (isInstance(item)) storeBox(boxes, instanceBox(item))
    else if (item.kind === 'mesh') storeTriangleBoxes(boxes, item.positions, item.indices)
    else storeBox(boxes, quadricBox(item))
  })
  return primitives
}

function storeBox(target: Float32Array, { low, high }: Box): void {
  target.set([...low, ...high])
}

function storeTriangleBoxes(target: Float32Array, positions: Float32Array, indices: Uint32Array): void {
  for (let corner = 0; corner < indices.length; corner += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const a = positions[3 * indices[corner] + axis]
      const b = positions[3 * indices[corner + 1] + axis]
      const c = positions[3 * indices[corner + 2] + axis]
      target[2 * corner + axis] = Math.min(a, b, c)
      target[2 * corner + 3 + axis] = Math.max(a, b, c)
    }
  }
}

export function bytesPerPrimitive(item: Shape | Instance): number {
  return !isInstance(item) && item.kind === 'mesh' ? TRIANGLE_BYTES : OBJECT_BYTES
}

const prototypeResources = new WeakMap<Prototype, Resource[]>()

function texelsOf(image: Image): Resource {
  return image.texels
}

/** Equal resources are the same object. */
export function resourcesOf(item: Shape | Instance): Resource[] {
  if (!isInstance(item)) return imagesOf(item).map(texelsOf)
  const { shapes } = item.prototype
  const resources = prototypeResources.get(item.prototype) ?? [
    { byteLength: shapes.reduce((sum, shape) => sum + primitiveCount(shape) * bytesPerPrimitive(shape), 0) },
    ...new Set(shapes.flatMap(imagesOf).map(texelsOf)),
  ]
  prototypeResources.set(item.prototype, resources)
  return resources
}

/** About what the scene takes in one cell, its lights aside. */
export function estimateBytes({ shapes, instances }: Scene): number {
  const items = [...shapes, ...instances]
  const resources = [...new Set(items.flatMap(resourcesOf))]
  const geometryBytes = items.reduce((sum, item) => sum + primitiveCount(item) * bytesPerPrimitive(item), 0)
  return resources.reduce((sum, resource) => sum + resource.byteLength, geometryBytes)
}
