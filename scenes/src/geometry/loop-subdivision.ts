/**
 * Loop subdivision on half-edges. Half-edge h runs from corner h of the index array to the next corner of
 * the same triangle, and its twin runs the other way in the neighbouring triangle.
 */
import type { Vec3 } from '../model.ts'
import type { Triangles } from './triangles.ts'
import { add, cross, normalize, ORIGIN, subtract, times, vectorAt } from './vector.ts'

const NONE = -1

interface Surface {
  positions: Float32Array
  indices: Uint32Array
  twins: Int32Array
}

/** A vertex and its neighbours, counter-clockwise. On a boundary, the first and last lie on it too. */
interface Ring {
  center: Vec3
  points: Vec3[]
  onBoundary: boolean
}

/** Refines `levels` times, then moves the vertices to the limit surface. Normals follow the winding. */
export function subdivide(control: Triangles, levels: number): Triangles {
  const indices = withoutDegenerates(control.indices)
  let surface: Surface = {
    positions: control.positions,
    indices,
    twins: pairEdges(indices, control.positions.length),
  }
  for (let level = 0; level < levels; level++) surface = refine(surface)

  const positions = mapRings(surface, (ring) => smooth(ring, limitWeight(ring)))
  const normals = mapRings({ ...surface, positions }, limitNormal)
  return { positions, normals, indices: surface.indices }
}

const next = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1)
const previous = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1)

function withoutDegenerates(indices: Uint32Array): Uint32Array {
  return indices.filter((_, edge) => {
    const [a, b, c] = vectorAt(indices, Math.floor(edge / 3))
    return a !== b && b !== c && c !== a
  })
}

/** An edge with no opposite, or with more than one, is left as a boundary. */
function pairEdges(indices: Uint32Array, vertexBound: number): Int32Array {
  const twins = new Int32Array(indices.length).fill(NONE)
  const unpaired = new Map<number, number>()
  for (let edge = 0; edge < indices.length; edge++) {
    const [from, to] = [indices[edge], indices[next(edge)]]
    const twin = unpaired.get(to * vertexBound + from)
    if (twin === undefined) {
      unpaired.set(from * vertexBound + to, edge)
    } else {
      unpaired.delete(to * vertexBound + from)
      twins[edge] = twin
      twins[twin] = edge
    }
  }
  return twins
}

/** Triangle f becomes 4f + j at each corner j, and 4f + 3 in the middle. */
function refine(surface: Surface): Surface {
  const { positions, midpoints } = refinedVertices(surface)
  const indices = new Uint32Array(4 * surface.indices.length)
  const twins = new Int32Array(indices.length)
  const child = (corner: number): number => 4 * corner - (corner % 3)
  const firstHalf = (edge: number): number => child(edge) + (edge % 3)
  const secondHalf = (edge: number): number => child(next(edge)) + (edge % 3)
  const middle = (edge: number): number => 4 * (edge - (edge % 3)) + 9 + (edge % 3)

  surface.twins.forEach((twin, edge) => {
    const inner = next(firstHalf(edge))
    indices[firstHalf(edge)] = surface.indices[edge]
    indices[inner] = indices[secondHalf(edge)] = indices[middle(edge)] = midpoints[edge]
    twins[firstHalf(edge)] = twin === NONE ? NONE : secondHalf(twin)
    twins[secondHalf(edge)] = twin === NONE ? NONE : firstHalf(twin)
    twins[inner] = middle(previous(edge))
    twins[middle(previous(edge))] = inner
  })
  return { positions, indices, twins }
}

/** The old vertices, smoothed, then a new one for each edge. `midpoints` names it for each half-edge. */
function refinedVertices(surface: Surface): { positions: Float32Array; midpoints: Uint32Array } {
  const { indices, twins } = surface
  const edgeCount = twins.reduce((count, twin, edge) => count + Number(twin < edge), 0)
  const positions = new Float32Array(surface.positions.length + 3 * edgeCount)
  positions.set(mapRings(surface, (ring) => smooth(ring, refinementWeight(ring))))

  const midpoints = new Uint32Array(indices.length)
  const start = (edge: number): Vec3 => vectorAt(surface.positions, indices[edge])
  let vertex = surface.positions.length / 3
  twins.forEach((twin, edge) => {
    if (twin > edge) return
    const ends = add(start(edge), start(next(edge)))
    const wings = twin === NONE ? ends : add(start(previous(edge)), start(previous(twin)))
    positions.set(add(times(ends, 3 / 8), times(wings, 1 / 8)), 3 * vertex)
    if (twin !== NONE) midpoints[twin] = vertex
    midpoints[edge] = vertex++
  })
  return { positions, midpoints }
}

/** A vector for each vertex; zero for those that no triangle uses. */
function mapRings(surface: Surface, evaluate: (ring: Ring) => Vec3): Float32Array {
  const outgoing = new Int32Array(surface.positions.length / 3).fill(NONE)
  surface.indices.forEach((vertex, edge) => {
    // A walk around a boundary vertex must begin on the boundary.
    if (outgoing[vertex] === NONE || surface.twins[edge] === NONE) outgoing[vertex] = edge
  })
  const result = new Float32Array(surface.positions.length)
  outgoing.forEach((edge, vertex) => {
    if (edge !== NONE) result.set(evaluate(ringFrom(surface, edge)), 3 * vertex)
  })
  return result
}

function ringFrom({ positions, indices, twins }: Surface, first: number): Ring {
  const center = vectorAt(positions, indices[first])
  const points: Vec3[] = []
  for (let edge = first; ;) {
    points.push(vectorAt(positions, indices[next(edge)]))
    const incoming = previous(edge)
    edge = twins[incoming]
    if (edge === NONE) points.push(vectorAt(positions, indices[incoming]))
    if (edge === NONE || edge === first) return { center, points, onBoundary: edge === NONE }
  }
}

/** Warren's weights. */
function refinementWeight({ points, onBoundary }: Ring): number {
  if (onBoundary) return 1 / 8
  return points.length === 3 ? 3 / 16 : 3 / (8 * points.length)
}

/** The boundary's true weight is 1/6. pbrt uses 1/5, and scenes are modelled for it. */
function limitWeight(ring: Ring): number {
  return ring.onBoundary ? 1 / 5 : 1 / (ring.points.length + 3 / (8 * refinementWeight(ring)))
}

function smooth(ring: Ring, weight: number): Vec3 {
  const last = ring.points.length - 1
  return add(
    ring.center,
    weightedOffset(ring, (i) => (!ring.onBoundary || i === 0 || i === last ? weight : 0)),
  )
}

function weightedOffset({ center, points }: Ring, weight: (index: number) => number): Vec3 {
  return points.reduce((sum, point, i) => add(sum, times(subtract(point, center), weight(i))), ORIGIN)
}

function limitNormal(ring: Ring): Vec3 {
  const { points, onBoundary } = ring
  const step = (2 * Math.PI) / points.length
  const along = onBoundary
    ? subtract(points[0], points[points.length - 1])
    : weightedOffset(ring, (i) => Math.cos(i * step))
  const across = weightedOffset(ring, (i) =>
    onBoundary ? inwardWeight(i, points.length) : Math.sin(i * step),
  )
  return normalize(cross(along, across)) ?? ORIGIN
}

/** The mask of the tangent that crosses a boundary, after Hoppe and others (1994). */
function inwardWeight(index: number, valence: number): number {
  const isEnd = index === 0 || index === valence - 1
  if (valence === 2) return 1
  if (valence === 3) return isEnd ? 0 : 1
  if (valence === 4) return isEnd ? -1 : 2
  const step = Math.PI / (valence - 1)
  return isEnd ? -Math.sin(step) : (2 - 2 * Math.cos(step)) * Math.sin(index * step)
}
