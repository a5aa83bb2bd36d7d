import { vectorAt } from '../geometry/vector.ts'
import type { Affine, Instance, Prototype, Quadric, Scene, Shape, Vec3 } from '../model.ts'

/** Empty where `low` is above `high`. */
export interface Box {
  low: Vec3
  high: Vec3
}

const EMPTY: Box = { low: [Infinity, Infinity, Infinity], high: [-Infinity, -Infinity, -Infinity] }

export function perAxis(value: (axis: number) => number): Vec3 {
  return [value(0), value(1), value(2)]
}

export function isEmpty(box: Box): boolean {
  return !(box.low[0] <= box.high[0])
}

export function diagonalOf({ low, high }: Box): number {
  return Math.hypot(...perAxis((axis) => high[axis] - low[axis]))
}

/** The largest coordinate, whatever its sign. */
export function reachOf({ low, high }: Box): number {
  return Math.max(-low[0], -low[1], -low[2], high[0], high[1], high[2])
}

export function padded({ low, high }: Box, padding: number): Box {
  return { low: perAxis((axis) => low[axis] - padding), high: perAxis((axis) => high[axis] + padding) }
}

function union(a: Box, b: Box): Box {
  return {
    low: perAxis((axis) => Math.min(a.low[axis], b.low[axis])),
    high: perAxis((axis) => Math.max(a.high[axis], b.high[axis])),
  }
}

function boxOfPoints(triples: ArrayLike<number>): Box {
  const [low, high] = [[...EMPTY.low], [...EMPTY.high]]
  for (let at = 0; at < triples.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], triples[at + axis])
      high[axis] = Math.max(high[axis], triples[at + axis])
    }
  }
  return { low: perAxis((axis) => low[axis]), high: perAxis((axis) => high[axis]) }
}

/** Holds the transformed box, and whatever a ray that was rounded into its space may hit. */
function transformedBox(box: Box, transform: Affine): Box {
  if (isEmpty(box)) return box
  const [low, high] = [
    [0, 0, 0],
    [0, 0, 0],
  ]
  const reach = reachOf(box)
  let padding = 0
  for (let row = 0; row < 3; row++) {
    let [center, half, magnitude] = [transform[4 * row + 3], 0, Math.abs(transform[4 * row + 3])]
    for (let axis = 0; axis < 3; axis++) {
      const factor = transform[4 * row + axis]
      center += (factor * (box.low[axis] + box.high[axis])) / 2
      half += (Math.abs(factor) * (box.high[axis] - box.low[axis])) / 2
      magnitude += Math.abs(factor) * reach
    }
    low[row] = center - half
    high[row] = center + half
    padding = Math.max(padding, 2 ** -16 * half + 2 ** -19 * magnitude)
  }
  return padded({ low: vectorAt(low, 0), high: vectorAt(high, 0) }, padding)
}

export function quadricBox({ radius, zMin, zMax, toWorld }: Quadric): Box {
  return transformedBox({ low: [-radius, -radius, zMin], high: [radius, radius, zMax] }, toWorld)
}

function boxOfShapes(shapes: Shape[]): Box {
  return shapes.reduce(
    (box, shape) => union(box, shape.kind === 'mesh' ? boxOfPoints(shape.positions) : quadricBox(shape)),
    EMPTY,
  )
}

const prototypeBoxes = new WeakMap<Prototype, Box>()
const instanceBoxes = new WeakMap<Instance, Box>()

export function instanceBox(instance: Instance): Box {
  const known = instanceBoxes.get(instance)
  if (known) return known
  const { prototype, toWorld } = instance
  const local = prototypeBoxes.get(prototype) ?? boxOfShapes(prototype.shapes)
  prototypeBoxes.set(prototype, local)
  const box = transformedBox(local, toWorld)
  instanceBoxes.set(instance, box)
  return box
}

/** An empty scene gets a box too, so that nothing downstream needs a special case. */
export function sceneBox(scene: Scene): Box {
  const box = scene.instances.reduce(
    (all, instance) => union(all, instanceBox(instance)),
    boxOfShapes(scene.shapes),
  )
  return isEmpty(box) ? { low: [-1, -1, -1], high: [1, 1, 1] } : box
}
