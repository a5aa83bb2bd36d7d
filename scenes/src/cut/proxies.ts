// A cell's proxy: voxels that cover all of its geometry which is not in the shell.
import * as layout from '@idlelight/tracer/layout'
import type { BlobWriter, Values } from '@idlelight/tracer/layout'
import { compose, transformPoint } from '../geometry/affine.ts'
import { vectorAt } from '../geometry/vector.ts'
import type { Affine, Instance } from '../model.ts'
import { type Box, padded, perAxis, quadricBox } from './bounds.ts'
import type { CellRegion } from './partition.ts'
import {
  boxesOf,
  isInstance,
  objectBox,
  type Owner,
  type Part,
  partsOf,
  primitiveCount,
} from './primitives.ts'
import { inverseOf } from './shape-records.ts'
import { buildDag } from './voxel-dag.ts'
import { VoxelGrid } from './voxel-grid.ts'

/** Voxels a side. The finest that fits the budget is taken, and the coarsest in any case. */
const FINEST = 256
const COARSEST = 16
/** On a face of the grid. A finer proxy would cost more to make than the geometry that it stands for. */
const VOXELS_PER_PRIMITIVE = 32
/** In voxels. An instance this small is as well covered by its box. */
const SMALL_INSTANCE = 4
/** Bounds the time that one proxy takes. Instances that would pass it count as boxes. */
const MAX_INSTANCED_TRIANGLES = 250_000

export interface ProxySource {
  owners: Owner[]
  /** Ascending. */
  shellIds: Uint32Array
  /** How far past its geometry a proxy reaches: more than the kernel's rounding. */
  margin: number
}

export function writeProxy(
  blob: BlobWriter,
  source: ProxySource,
  cell: CellRegion,
  budgetBytes: number,
): Values<typeof layout.Proxy.fields> {
  const parts = [...partsOf(source.owners, without(cell.ids, source.shellIds))]
  if (parts.length === 0) return {}
  const box = fittedBox(parts, cell.box, source.margin)
  const count = parts.reduce((sum, part) => sum + innerCount(part), 0)
  const wanted = 2 ** Math.floor(Math.log2(VOXELS_PER_PRIMITIVE * count) / 2)
  let grid = new VoxelGrid(box, Math.min(Math.max(wanted, COARSEST), FINEST))
  addParts(grid, parts, source.margin)
  let dag = buildDag(grid)
  while (dag && dag.words.byteLength > budgetBytes && grid.resolution > COARSEST) {
    grid = grid.halved()
    dag = buildDag(grid)
  }
  return dag
    ? { ...dag, words: blob.numbers(dag.words), low: grid.low, voxelsPerUnit: grid.voxelsPerUnit }
    : {}
}

/** Both ascending. */
function without(ids: Uint32Array, unwanted: Uint32Array): Uint32Array {
  let next = 0
  return ids.filter((id) => {
    while (unwanted[next] < id) next++
    return unwanted[next] !== id
  })
}

/** Primitives, with an instance counting for all of its prototype's. */
function innerCount({ owner: { item }, ids }: Part): number {
  return isInstance(item)
    ? item.prototype.shapes.reduce((sum, shape) => sum + primitiveCount(shape), 0)
    : ids.length
}

/** The part of the cell that the primitives take up, with the margin on every side. */
function fittedBox(parts: Part[], cell: Box, margin: number): Box {
  const [low, high] = [[...cell.high], [...cell.low]]
  for (const part of parts) {
    const boxes = boxesOf(part)
    for (let at = 0; at < boxes.length; at += 6) {
      for (let axis = 0; axis < 3; axis++) {
        low[axis] = Math.max(cell.low[axis], Math.min(low[axis], boxes[at + axis]))
        high[axis] = Math.min(cell.high[axis], Math.max(high[axis], boxes[at + 3 + axis]))
      }
    }
  }
  return padded({ low: vectorAt(low, 0), high: vectorAt(high, 0) }, 2 * margin)
}

function addParts(grid: VoxelGrid, parts: Part[], margin: number): void {
  let trianglesLeft = MAX_INSTANCED_TRIANGLES
  for (const part of parts) {
    const { item, firstId } = part.owner
    if (!isInstance(item) && item.kind === 'mesh') {
      const { positions, indices } = item
      for (const id of part.ids) addTriangle(grid, positions, indices, id - firstId, margin)
      continue
    }
    const box = objectBox(item)!
    if (isInstance(item) && grid.spanOf(box) > SMALL_INSTANCE && innerCount(part) <= trianglesLeft) {
      trianglesLeft -= innerCount(part)
      addInstance(grid, item, margin * conditionOf(item.toWorld))
    } else {
      grid.addBox(box, margin)
    }
  }
}

function addTriangle(
  grid: VoxelGrid,
  positions: ArrayLike<number>,
  indices: Uint32Array,
  index: number,
  margin: number,
): void {
  grid.addTriangle(positions, indices[3 * index], indices[3 * index + 1], indices[3 * index + 2], margin)
}

/** How much a trip into a transform's space and back can enlarge an error. At least 1. */
function conditionOf(toWorld: Affine): number {
  const toLocal = inverseOf(toWorld)
  const rowSum = (matrix: Affine, row: number, weight: (axis: number) => number): number =>
    perAxis((axis) => Math.abs(matrix[4 * row + axis]) * weight(axis)).reduce((sum, term) => sum + term)
  return Math.max(...perAxis((row) => rowSum(toWorld, row, (axis) => rowSum(toLocal, axis, () => 1))))
}

function addInstance(grid: VoxelGrid, { prototype, toWorld }: Instance, margin: number): void {
  // These are the numbers that the kernel places the instance by.
  const placement = toWorld.map(Math.fround)
  for (const shape of prototype.shapes) {
    if (shape.kind !== 'mesh') {
      grid.addBox(quadricBox({ ...shape, toWorld: compose(placement, shape.toWorld) }), margin)
      continue
    }
    const positions = new Float64Array(shape.positions.length)
    for (let vertex = 0; 3 * vertex < positions.length; vertex++) {
      positions.set(transformPoint(placement, vectorAt(shape.positions, vertex)), 3 * vertex)
    }
    for (let index = 0; 3 * index < shape.indices.length; index++)
      addTriangle(grid, positions, shape.indices, index, margin)
  }
}
