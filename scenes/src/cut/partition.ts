// The k-d cutter: splits space so that the heaviest cell is as light as it can make it.
import { type Box, diagonalOf, padded, perAxis, reachOf } from './bounds.ts'
import { bytesPerPrimitive, type Primitives, type Resource, resourcesOf } from './primitives.ts'

const PLANES_PER_AXIS = 127
const CENTER_SAMPLES = 4096
/** A portal across the widest section must balance this much better than one across the narrowest. */
const PORTAL_AREA_PENALTY = 0.15

export type Region = CellRegion | { axis: number; position: number; below: Region; above: Region }

export interface CellRegion {
  box: Box
  /** The primitives that the cell holds, ascending. */
  ids: Uint32Array
}

export interface Partition {
  box: Box
  /** How far past its faces a cell holds primitives. */
  overlap: number
  root: Region
  /** From the lowest side of the tree to the highest. */
  cells: CellRegion[]
}

interface Plane {
  axis: number
  position: number
  cost: number
}

/** Cuts `contents`, the box of all primitives, into exactly `cellCount` cells. */
export function partition(primitives: Primitives, contents: Box, cellCount: number): Partition {
  const cutter = new Cutter(primitives, contents)
  const box = padded(contents, 4 * cutter.overlap)
  const ids = primitives.ownerIndices.map((_, id) => id)
  return { box, overlap: cutter.overlap, root: cutter.cut({ box, ids }, cellCount), cells: cutter.cells }
}

class Cutter {
  readonly cells: CellRegion[] = []
  /**
   * A primitive this near to a portal goes to both sides. It exceeds all that the kernel's rounding
   * can add to a box, so a hit is always found in the cell where its distance falls.
   */
  readonly overlap: number
  readonly #primitives: Primitives
  readonly #bytes: number[]
  readonly #resources: Resource[][]

  constructor(primitives: Primitives, contents: Box) {
    this.#primitives = primitives
    this.overlap = 2 ** -17 * diagonalOf(contents) + 2 ** -21 * reachOf(contents) + 1e-30
    this.#bytes = primitives.owners.map(({ item }) => bytesPerPrimitive(item))
    this.#resources = primitives.owners.map(({ item }) => resourcesOf(item))
  }

  cut(region: CellRegion, cellCount: number): Region {
    if (cellCount === 1) {
      this.cells.push(region)
      return region
    }
    const belowCount = cellCount >> 1
    const planes = [0, 1, 2].map((axis) => this.#bestPlane(region, axis, belowCount / cellCount))
    const { axis, position } = planes.reduce((best, plane) => (plane.cost < best.cost ? plane : best))
    const { box, ids } = region
    const onPlane = (corner: Box['low']): Box['low'] =>
      perAxis((other) => (other === axis ? position : corner[other]))
    const below = {
      box: { ...box, high: onPlane(box.high) },
      ids: ids.filter((id) => this.#low(id, axis) <= position),
    }
    const above = {
      box: { ...box, low: onPlane(box.low) },
      ids: ids.filter((id) => this.#high(id, axis) >= position),
    }
    return {
      axis,
      position,
      below: this.cut(below, belowCount),
      above: this.cut(above, cellCount - belowCount),
    }
  }

  #low(id: number, axis: number): number {
    return this.#primitives.boxes[6 * id + axis] - this.overlap
  }

  #high(id: number, axis: number): number {
    return this.#primitives.boxes[6 * id + 3 + axis] + this.overlap
  }

  #bestPlane(region: CellRegion, axis: number, belowShare: number): Plane {
    const positions = this.#candidates(region, axis)
    const { below, above } = this.#weigh(region.ids, axis, positions)
    const sizes = perAxis((other) => region.box.high[other] - region.box.low[other])
    const penalty = 1 + PORTAL_AREA_PENALTY * (sizes[axis] > 0 ? Math.min(...sizes) / sizes[axis] : 1)
    let best = { axis, position: positions[0], cost: Infinity }
    positions.forEach((position, index) => {
      // The one byte lets the penalty choose in an empty region.
      const cost = (1 + Math.max(below[index] / belowShare, above[index] / (1 - belowShare))) * penalty
      if (cost < best.cost) best = { axis, position, cost }
    })
    return best
  }

  /** Ascending 32-bit positions inside the region: its middle, and between the quantiles of the centres. */
  #candidates({ box, ids }: CellRegion, axis: number): Float32Array {
    const centers = Float64Array.from({ length: Math.min(ids.length, CENTER_SAMPLES) }, (_, index) => {
      const id = ids[Math.floor((index * ids.length) / Math.min(ids.length, CENTER_SAMPLES))]
      return (this.#low(id, axis) + this.#high(id, axis)) / 2
    }).sort()
    const count = Math.max(0, Math.min(PLANES_PER_AXIS, centers.length - 1))
    const between = Array.from({ length: count }, (_, index) => {
      const upper = Math.floor(((index + 1) * centers.length) / (count + 1))
      return (centers[upper - 1] + centers[upper]) / 2
    })
    const inside = between.filter((position) => position > box.low[axis] && position < box.high[axis])
    return Float32Array.from([(box.low[axis] + box.high[axis]) / 2, ...inside]).sort()
  }

  /** The bytes on each side of each position. What straddles a position counts on both. */
  #weigh(
    ids: Uint32Array,
    axis: number,
    positions: Float32Array,
  ): { below: Float64Array; above: Float64Array } {
    // Indexed by the number of positions that lie before the thing's start, or before its end.
    const starting = new Float64Array(positions.length + 1)
    const ending = new Float64Array(positions.length + 1)
    const spans = new Map<Resource, { start: number; end: number }>()
    const { ownerIndices } = this.#primitives
    for (let index = 0; index < ids.length;) {
      const owner = ownerIndices[ids[index]]
      const span = { start: positions.length, end: 0 }
      for (; index < ids.length && ownerIndices[ids[index]] === owner; index++) {
        const start = countBelow(positions, this.#low(ids[index], axis))
        const end = countBelow(positions, this.#high(ids[index], axis))
        starting[start] += this.#bytes[owner]
        ending[end] += this.#bytes[owner]
        span.start = Math.min(span.start, start)
        span.end = Math.max(span.end, end)
      }
      for (const resource of this.#resources[owner]) {
        const { start, end } = spans.get(resource) ?? span
        spans.set(resource, { start: Math.min(start, span.start), end: Math.max(end, span.end) })
      }
    }
    for (const [{ byteLength }, { start, end }] of spans) {
      starting[start] += byteLength
      ending[end] += byteLength
    }
    for (let index = 1; index <= positions.length; index++) {
      starting[index] += starting[index - 1]
      ending[positions.length - index] += ending[positions.length - index + 1]
    }
    return { below: starting, above: ending.subarray(1) }
  }
}

function countBelow(ascending: Float32Array, value: number): number {
  let count = 0
  for (let step = PLANES_PER_AXIS + 1; step > 0; step >>= 1) {
    if (count + step <= ascending.length && ascending[count + step - 1] < value) count += step
  }
  return count
}
