/** The shapes that become a grid of triangles. */
import { nurbsPatch, type Spline } from '../geometry/nurbs.ts'
import { revolve, tessellate, tessellateSmooth } from '../geometry/tessellate.ts'
import type { Triangles } from '../geometry/triangles.ts'
import { add, ORIGIN, times, vectorAt } from '../geometry/vector.ts'
import type { Parameters } from './parameters.ts'
import { radiusAndSweep, sweepRadians, zRange } from './quadrics.ts'

/** With 128 sides, an outline is off by 0.03% of its radius. */
const VERTICES_AROUND = 129
const VERTICES_ALONG = 33
/** The grid that pbrt-v3 itself dices a NURBS into. */
const NURBS_VERTICES = 30
const MAX_NURBS_ORDER = 32

export function cone(parameters: Parameters): Triangles {
  const { radius, phiMax } = radiusAndSweep(parameters)
  const height = parameters.float('height') ?? 1
  const patch = revolve((v) => [radius * (1 - v), 0, height * v], phiMax)
  return tessellateSmooth(patch, VERTICES_AROUND, VERTICES_ALONG)
}

export function paraboloid(parameters: Parameters): Triangles {
  const { radius, phiMax } = radiusAndSweep(parameters)
  const [zMin, zMax] = zRange(parameters, 0, 1)
  if (zMax <= 0) throw parameters.invalid('zmax', zMax, 'above 0')
  // Even steps in radius follow the tip, where even steps in z would cut it off.
  const least = Math.sqrt(Math.max(zMin, 0) / zMax)
  const share = (v: number): number => least + v * (1 - least)
  const patch = revolve((v) => [radius * share(v), 0, zMax * share(v) ** 2], phiMax)
  const grid = tessellateSmooth(patch, VERTICES_AROUND, VERTICES_ALONG)
  return mapUvs(
    grid,
    (u) => u,
    (v) => (zMax * share(v) ** 2 - zMin) / (zMax - zMin || 1),
  )
}

export function hyperboloid(parameters: Parameters): Triangles {
  const ends = [
    parameters.vector('p1', 'point') ?? ORIGIN,
    parameters.vector('p2', 'point') ?? ([1, 1, 1] as const),
  ]
  // pbrt-v3 swaps the ends in this case, which turns the surface inside out.
  if (ends[1][2] === 0) ends.reverse()
  const patch = revolve((v) => add(times(ends[0], 1 - v), times(ends[1], v)), sweepRadians(parameters))
  return tessellateSmooth(patch, VERTICES_AROUND, VERTICES_ALONG)
}

export function heightfield(parameters: Parameters): Triangles {
  const [columns, rows] = [parameters.integer('nu', 0, 2), parameters.integer('nv', 0, 2)]
  const heights = sized(parameters, 'Pz', 'float', columns * rows)
  const height = (u: number, v: number): number =>
    heights[Math.round(v * (rows - 1)) * columns + Math.round(u * (columns - 1))]
  return tessellate((u, v) => [u, v, height(u, v)], columns, rows)
}

export function nurbs(parameters: Parameters): Triangles {
  const [u, v] = [spline(parameters, 'u'), spline(parameters, 'v')]
  const count = (u.knots.length - u.order) * (v.knots.length - v.order)
  const grid = tessellateSmooth(
    nurbsPatch(u, v, controlPoints(parameters, count)),
    NURBS_VERTICES,
    NURBS_VERTICES,
  )
  return mapUvs(
    grid,
    (s) => u.from + s * (u.to - u.from),
    (t) => v.from + t * (v.to - v.from),
  )
}

function spline(parameters: Parameters, axis: 'u' | 'v'): Spline {
  const order = parameters.integer(`${axis}order`, 0, 2)
  if (order > MAX_NURBS_ORDER) throw parameters.invalid(`${axis}order`, order, `at most ${MAX_NURBS_ORDER}`)
  const count = parameters.integer(`n${axis}`, 0, order)
  const knots = sized(parameters, `${axis}knots`, 'float', count + order)
  if (knots[order - 1] >= knots[count] || knots.some((knot, i) => knot < knots[i - 1])) {
    throw parameters.invalid(`${axis}knots`, 'level or falling', 'rising')
  }
  const [from, to] = [
    parameters.float(`${axis}0`) ?? knots[order - 1],
    parameters.float(`${axis}1`) ?? knots[count],
  ]
  return { order, knots, from, to }
}

function controlPoints(parameters: Parameters, count: number): ArrayLike<number> {
  if (parameters.numbers('Pw', 'float')) return sized(parameters, 'Pw', 'float', 4 * count)
  const points = sized(parameters, 'P', 'point', 3 * count)
  return Array.from({ length: count }, (_, i) => [...vectorAt(points, i), 1]).flat()
}

function sized(parameters: Parameters, name: string, type: string, length: number): Float64Array {
  const values = parameters.numbers(name, type)
  if (!values) throw parameters.missing(`${type} ${name}`)
  if (values.length !== length)
    throw parameters.invalid(name, `${values.length} numbers long`, String(length))
  return values
}

function mapUvs(grid: Triangles, mapU: (u: number) => number, mapV: (v: number) => number): Triangles {
  return { ...grid, uvs: grid.uvs?.map((value, i) => (i % 2 === 0 ? mapU(value) : mapV(value))) }
}
