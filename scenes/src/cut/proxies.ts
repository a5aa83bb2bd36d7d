// A cell's proxy: voxels that cover all of its geometry which is not in the shell.
import * as layout from '@idlelight/tracer/layout'
import type { BlobWriter, Values } from '@idlelight/tracer/layout'
import { compose, transformPoint } from '../geometry/affine.ts'
import { vectorAt } from '../geometry/vector.ts'
import type { Affine, Instance, Mesh } from '../model.ts'
import { type Box, padded, perAxis, quadricBox } from './bounds.ts'
import type { CellRegion } from './partition.ts'
import { isInstance, primitiveCount, type Primitives } from './primitives.ts'
import { inverseOf } from './shape-records.ts'
import { buildDag, type VoxelDag } from './voxel-dag.ts'
import { VoxelGrid } from './voxel-grid.ts'

/** Voxels a side. The finest that fits the budget is taken, and the coarsest in any case. */
const RESOLUTIONS = [256, 128, 64, 32, 16]
/** On a face of the grid. A finer proxy would cost more to make than the geometry that it stands for. */
const VOXELS_PER_PRIMITIVE = 32
/** In voxels. An instance this small is as well covered by its box. */
const SMALL_INSTANCE = 4
/** Bounds the time that one proxy takes. Instances that would pass it count as boxes. */
const MAX_INSTANCED_TRIANGLES = 4_000_000

export interface ProxySource {
  primitives: Primitives
  /** By primitive. */
  isInShell: Uint8Array
  /** How far past its geometry a proxy reaches: more than the kernel's rounding. */
  margin: number
}

export function writeProxy(
  blob: BlobWriter,
  source: ProxySource,
  cell: CellRegion,
  budgetBytes: number,
): Values<typeof layout.Proxy.fields> {
  const ids = cell.ids.filter((id) => !source.isInShell[id])
  if (ids.length === 0) return {}
  const box = fittedBox(source, ids, cell.box)
  let grid: VoxelGrid
  let dag: VoxelDag | undefined
  const count = ids.reduce((sum, id) => sum + partCount(source.primitives, id), 0)
  const resolutions = RESOLUTIONS.filter(
    (side) => side ** 2 <= VOXELS_PER_PRIMITIVE * count || side === RESOLUTIONS.at(-1),
  )
  do {
    grid = new VoxelGrid(box, resolutions.shift()!)
    addPrimitives(grid, source, ids)
    dag = buildDag(grid)
  } while (dag && dag.words.byteLength > budgetBytes && resolutions.length > 0)
  return dag
    ? { ...dag, words: blob.numbers(dag.words), low: grid.low, voxelsPerUnit: grid.voxelsPerUnit }
    : {}
}

/** One, except for an instance. */
function partCount({ owners, ownerIndices }: Primitives, id: number): number {
  const { item } = owners[ownerIndices[id]]
  return isInstance(item) ? item.prototype.shapes.reduce((sum, shape) => sum + primitiveCount(shape), 0) : 1
}

function boxOf({ boxes }: Primitives, id: number): Box {
  return { low: vectorAt(boxes, 2 * id), high: vectorAt(boxes, 2 * id + 1) }
}

/** The part of the cell that the primitives take up, with the margin on every side. */
function fittedBox({ primitives: { boxes }, margin }: ProxySource, ids: Uint32Array, cell: Box): Box {
  const extreme = (pick: typeof Math.min, lane: number): number =>
    ids.reduce((best, id) => pick(best, boxes[6 * id + lane]), boxes[6 * ids[0] + lane])
  const within = (value: number, axis: number): number =>
    Math.min(Math.max(value, cell.low[axis]), cell.high[axis])
  const low = perAxis((axis) => within(extreme(Math.min, axis), axis))
  return padded({ low, high: perAxis((axis) => within(extreme(Math.max, 3 + axis), axis)) }, 2 * margin)
}

function addPrimitives(grid: VoxelGrid, { primitives, margin }: ProxySource, ids: Uint32Array): void {
  let trianglesLeft = MAX_INSTANCED_TRIANGLES
  for (const id of ids) {
    const { item, firstId } = primitives.owners[primitives.ownerIndices[id]]
    if (!isInstance(item) && item.kind === 'mesh') {
      addTriangle(grid, item, item.positions, id - firstId, margin)
      continue
    }
    const box = boxOf(primitives, id)
    if (isInstance(item) && grid.spanOf(box) > SMALL_INSTANCE) {
      const triangles = partCount(primitives, id)
      if (triangles <= trianglesLeft) {
        trianglesLeft -= triangles
        addInstance(grid, item, margin * conditionOf(item.toWorld))
        continue
      }
    }
    grid.addBox(box, margin)
  }
}

function addTriangle(
  grid: VoxelGrid,
  { indices }: Mesh,
  positions: ArrayLike<number>,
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
      addTriangle(grid, shape, positions, index, margin)
  }
}
