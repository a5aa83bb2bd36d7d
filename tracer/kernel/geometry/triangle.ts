// Where a ray meets a triangle. Doubles place the hit, so that a triangle kilometres wide is as exact
// near the ray as a small one.
import { Surface, Triangle } from '../../dist/layout'
import { combine, vector, xOf, yOf, zOf } from '../vector'
import { reserveRecord } from '../workspace'
import { LeafTriangle } from './bvh'

/** The last `meetTriangle`. */
@unmanaged
class Meeting {
  /** On the triangle's plane, to a float's precision. */
  position: v128
  /** The weights of the three corners. */
  barycentrics: v128
  /** Of unit length, by the winding. */
  normal: v128
  doubleArea: f32
}

export const meeting = reserveRecord<Meeting>()

function edge(triangle: LeafTriangle, corner: u32, axis: u32): f64 {
  return f64(triangle.coordinate(corner, axis)) - f64(triangle.coordinate(0, axis))
}

/** One component of the cross product of the edges. `next` and `last` are the other two axes. */
function normalOn(triangle: LeafTriangle, next: u32, last: u32): f64 {
  return edge(triangle, 1, next) * edge(triangle, 2, last) - edge(triangle, 1, last) * edge(triangle, 2, next)
}

/** NaN for a triangle with no area. */
export function planeDistance(triangle: LeafTriangle, origin: v128, direction: v128): f64 {
  const nx = normalOn(triangle, 1, 2)
  const ny = normalOn(triangle, 2, 0)
  const nz = normalOn(triangle, 0, 1)
  const height =
    nx * (f64(triangle.coordinate(0, 0)) - xOf(origin)) +
    ny * (f64(triangle.coordinate(0, 1)) - yOf(origin)) +
    nz * (f64(triangle.coordinate(0, 2)) - zOf(origin))
  return height / (nx * xOf(direction) + ny * yOf(direction) + nz * zOf(direction))
}

/** Fills `meeting` for a ray that traversal found to hit the triangle. */
export function meetTriangle(triangle: LeafTriangle, origin: v128, direction: v128): void {
  const ax = f64(triangle.coordinate(0, 0))
  const ay = f64(triangle.coordinate(0, 1))
  const az = f64(triangle.coordinate(0, 2))
  const bx = edge(triangle, 1, 0)
  const by = edge(triangle, 1, 1)
  const bz = edge(triangle, 1, 2)
  const cx = edge(triangle, 2, 0)
  const cy = edge(triangle, 2, 1)
  const cz = edge(triangle, 2, 2)
  const nx = by * cz - bz * cy
  const ny = bz * cx - bx * cz
  const nz = bx * cy - by * cx

  // Möller and Trumbore's solution, then kept inside the triangle.
  const sx = ax - xOf(origin)
  const sy = ay - yOf(origin)
  const sz = az - zOf(origin)
  const qx = sy * zOf(direction) - sz * yOf(direction)
  const qy = sz * xOf(direction) - sx * zOf(direction)
  const qz = sx * yOf(direction) - sy * xOf(direction)
  const inverse = 1 / (nx * xOf(direction) + ny * yOf(direction) + nz * zOf(direction))
  const towardB = within((cx * qx + cy * qy + cz * qz) * inverse, 1)
  const towardC = within(-(bx * qx + by * qy + bz * qz) * inverse, 1 - towardB)

  meeting.barycentrics = vector(f32(1 - towardB - towardC), f32(towardB), f32(towardC))
  meeting.position = vector(
    f32(ax + towardB * bx + towardC * cx),
    f32(ay + towardB * by + towardC * cy),
    f32(az + towardB * bz + towardC * cz),
  )
  const doubleArea = sqrt(nx * nx + ny * ny + nz * nz)
  const toUnit = 1 / doubleArea
  meeting.normal = vector(f32(nx * toUnit), f32(ny * toUnit), f32(nz * toUnit))
  meeting.doubleArea = f32(doubleArea)
}

/** NaN gives zero. */
function within(value: f64, most: f64): f64 {
  if (value > most) return most
  return value > 0 ? value : 0
}

export function barycentricsOf(triangle: LeafTriangle, origin: v128, direction: v128): v128 {
  meetTriangle(triangle, origin, direction)
  return meeting.barycentrics
}

export function uvOfCorner(surface: Surface, triangle: Triangle, corner: u32): v128 {
  if (surface.uvs === 0) return vector(f32(corner > 0), f32(corner > 1), 0)
  const vertex = corner === 0 ? triangle.vertex0 : corner === 1 ? triangle.vertex1 : triangle.vertex2
  return v128.load64_zero(surface.uvs + 8 * vertex)
}

export function uvAt(surface: Surface, triangle: Triangle, barycentrics: v128): v128 {
  const first = uvOfCorner(surface, triangle, 0)
  return combine(first, uvOfCorner(surface, triangle, 1), uvOfCorner(surface, triangle, 2), barycentrics)
}

/** Not normalised. Only for a surface that has normals. */
export function smoothNormalAt(surface: Surface, triangle: Triangle, barycentrics: v128): v128 {
  const normals = surface.normals
  const first = v128.load(normals + 12 * triangle.vertex0)
  const blended = combine(
    first,
    v128.load(normals + 12 * triangle.vertex1),
    v128.load(normals + 12 * triangle.vertex2),
    barycentrics,
  )
  return f32x4.replace_lane(blended, 3, 0)
}
