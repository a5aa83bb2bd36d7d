import { transformPoint } from '../geometry/affine.ts'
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
  return Math.max(...low.map(Math.abs), ...high.map(Math.abs))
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
  for (let index = 0; index < triples.length; index++) {
    low[index % 3] = Math.min(low[index % 3], triples[index])
    high[index % 3] = Math.max(high[index % 3], triples[index])
  }
  return { low: perAxis((axis) => low[axis]), high: perAxis((axis) => high[axis]) }
}

/** Holds the transformed box, and whatever a ray that was rounded into its space may hit. */
function transformedBox(box: Box, transform: Affine): Box {
  if (isEmpty(box)) return box
  const center = transformPoint(
    transform,
    perAxis((axis) => (box.low[axis] + box.high[axis]) / 2),
  )
  const across = (row: number, size: (axis: number) => number): number =>
    perAxis((axis) => Math.abs(transform[4 * row + axis]) * size(axis)).reduce((sum, term) => sum + term)
  const half = perAxis((row) => across(row, (axis) => (box.high[axis] - box.low[axis]) / 2))
  const magnitude = Math.max(...perAxis((row) => across(row, () => reachOf(box)) + Math.abs(center[row])))
  const exact = {
    low: perAxis((axis) => center[axis] - half[axis]),
    high: perAxis((axis) => center[axis] + half[axis]),
  }
  return padded(exact, 2 ** -16 * Math.max(...half) + 2 ** -20 * magnitude)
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

export function instanceBox({ prototype, toWorld }: Instance): Box {
  const box = prototypeBoxes.get(prototype) ?? boxOfShapes(prototype.shapes)
  prototypeBoxes.set(prototype, box)
  return transformedBox(box, toWorld)
}

/** An empty scene gets a box too, so that nothing downstream needs a special case. */
export function sceneBox(scene: Scene): Box {
  const box = scene.instances.reduce(
    (all, instance) => union(all, instanceBox(instance)),
    boxOfShapes(scene.shapes),
  )
  return isEmpty(box) ? { low: [-1, -1, -1], high: [1, 1, 1] } : box
}
