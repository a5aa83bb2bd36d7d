// Turns a hit into what shading needs to know about the surface there.
import { Instance, NORMAL_BYTES, Quadric, Solid, SolidKind, Surface, Triangle } from '../../dist/layout'
import { colorOfContact, contact, meetPiece, sizeOfPiece } from '../packed/pieces'
import { TracedRay } from '../traced-ray'
import {
  add,
  addScaled,
  combine,
  cross,
  dot,
  facing,
  largestOf,
  normalize,
  perpendicular,
  project,
  scale,
  splat,
  sub,
  wOf,
  xOf,
  yOf,
} from '../vector'
import { expect } from '../warm-cache'
import { reserveRecord } from '../workspace'
import { LeafTriangle, SOLID_HIT } from './bvh'
import { localDirection, localOrigin } from './hit'
import {
  quadricAlongU,
  quadricAlongV,
  quadricDistance,
  quadricNormal,
  quadricPosition,
  quadricUv,
} from './quadric'
import { colorAt, meeting, meetTriangle, smoothNormalAt, tangentAt, uvOfCorner, uvsAt } from './triangle'

/** 2^-22: what a few float operations can lose, relative to their operands. */
export const FLOAT_ERROR: f32 = 1.0 / 4194304
/** 2^-44: the same for doubles, with much to spare. */
const DOUBLE_ERROR: f32 = FLOAT_ERROR * FLOAT_ERROR

@unmanaged
export class SurfacePoint {
  position: v128
  /** How far `position` may be from the surface, on each axis. */
  error: v128
  /** The geometric normal, on the front. */
  normal: v128
  shadingNormal: v128
  /** Only set where the material has a normal map. */
  coatNormal: v128
  /** Of the first set, and then of the second. */
  uv: v128
  /** The mesh's own. These two, and the sign of the bitangent, are only set where the material reads uvs. */
  tangent: v128
  color: v128
  /** The position's derivatives by u and v. Only set where the material needs tangents. */
  alongU: v128
  alongV: v128
  /** A triangle's corners less `position`, and their weights at `position`. */
  toA: v128
  toB: v128
  toC: v128
  barycentrics: v128
  originExponent: u32
  /** Zero for a solid. */
  doubleArea: f32
  handedness: f32
  surface: Surface
  id: u32
  /** Where rays start on the side that the path did not come from: see departure.ts. */
  farSide: v128
}

/** The hit that is being described or shaded. */
export let point = reserveRecord<SurfacePoint>()

export function turnTo(other: SurfacePoint): void {
  point = other
}

export function surfaceOf(ray: TracedRay): Surface {
  const hit = ray.hit
  return ray.cell.surfaces.at(
    hit & SOLID_HIT
      ? changetype<Solid>(hit - SOLID_HIT).surface
      : changetype<LeafTriangle>(hit).details.surface,
  )
}

/** Notes the vertices that `describeHit` will read: up to six places. */
export function expectVertices(ray: TracedRay, surface: Surface): void {
  if (ray.hit & SOLID_HIT) return
  const triangle = changetype<LeafTriangle>(ray.hit).details
  expectCorners(surface.normals, NORMAL_BYTES, triangle)
  expectCorners(surface.uvs, 8, triangle)
}

function expectCorners(values: usize, stride: u32, triangle: Triangle): void {
  if (values === 0) return
  expect(values + stride * triangle.vertex0)
  expect(values + stride * triangle.vertex1)
  expect(values + stride * triangle.vertex2)
}

/** Fills `point` for the ray's hit. */
export function describeHit(ray: TracedRay): void {
  const instance = ray.instance
  const origin = instance ? localOrigin(instance, ray.origin) : ray.origin
  const direction = instance ? localDirection(instance, ray.direction) : ray.direction
  if (ray.hit & SOLID_HIT) describeSolid(ray, changetype<Solid>(ray.hit - SOLID_HIT), origin, direction)
  else describeTriangle(ray, changetype<LeafTriangle>(ray.hit), origin, direction)
  if (instance) moveToWorld(instance)
}

function placeAt(position: v128, shapeSize: f32): void {
  point.position = position
  point.error = add(scale(f32x4.abs(position), FLOAT_ERROR), splat(shapeSize * DOUBLE_ERROR))
}

function describeSolid(ray: TracedRay, solid: Solid, origin: v128, direction: v128): void {
  const surface = ray.cell.surfaces.at(solid.surface)
  point.surface = surface
  point.id = solid.id
  point.doubleArea = 0
  point.tangent = splat(0)
  if (surface.solids === SolidKind.quadric)
    describeQuadric(ray, changetype<Quadric>(solid), origin, direction)
  else describePiece(solid, origin, direction)
  point.shadingNormal = point.normal
}

function describeQuadric(ray: TracedRay, quadric: Quadric, origin: v128, direction: v128): void {
  const shape = quadric.shape
  const surface = point.surface
  quadricDistance(shape, origin, direction)
  placeAt(quadricPosition(shape), quadric.size + ray.distance)
  point.normal = scale(quadricNormal(shape), surface.flipped ? -1 : 1)
  if (surface.material.needsUv) {
    point.uv = f32x4.shuffle(quadricUv(shape), splat(0), 0, 1, 4, 5)
    point.color = splat(1)
  }
  if (surface.material.needsTangents) {
    point.alongU = quadricAlongU(shape)
    point.alongV = quadricAlongV(shape)
  }
}

function describePiece(piece: Solid, origin: v128, direction: v128): void {
  const surface = point.surface
  meetPiece(piece, surface, origin, direction)
  point.position = contact.position
  point.error = scale(add(f32x4.abs(contact.position), splat(4 * sizeOfPiece(piece, surface))), FLOAT_ERROR)
  point.normal = contact.normal
  point.uv = splat(0)
  point.color = colorOfContact(piece, surface)
  point.alongU = surface.solids === SolidKind.strand ? contact.along : perpendicular(contact.normal)
  point.alongV = cross(contact.normal, point.alongU)
}

function describeTriangle(ray: TracedRay, triangle: LeafTriangle, origin: v128, direction: v128): void {
  const details = triangle.details
  const surface = ray.cell.surfaces.at(details.surface)
  meetTriangle(triangle, origin, direction)
  const barycentrics = meeting.barycentrics
  point.surface = surface
  point.id = details.id
  point.barycentrics = barycentrics
  point.doubleArea = meeting.doubleArea
  point.toA = sub(triangle.corner(0), meeting.position)
  point.toB = sub(triangle.corner(1), meeting.position)
  point.toC = sub(triangle.corner(2), meeting.position)
  placeAt(
    meeting.position,
    largestOf(add(add(f32x4.abs(point.toA), f32x4.abs(point.toB)), f32x4.abs(point.toC))),
  )
  point.normal = scale(meeting.normal, surface.flipped ? -1 : 1)
  point.shadingNormal = point.normal
  if (surface.material.needsUv) {
    point.uv = uvsAt(surface, details, barycentrics)
    point.tangent = tangentAt(surface, details, barycentrics)
    point.handedness = copysign<f32>(1, wOf(point.tangent))
    point.color = colorAt(surface, details, barycentrics)
  }
  if (surface.material.needsTangents) findTangents(surface, triangle)
  if (surface.normals !== 0) smoothen(smoothNormalAt(surface, details, barycentrics))
}

function findTangents(surface: Surface, triangle: LeafTriangle): void {
  const uvOfA = uvOfCorner(surface, triangle.details, 0)
  const stepB = sub(uvOfCorner(surface, triangle.details, 1), uvOfA)
  const stepC = sub(uvOfCorner(surface, triangle.details, 2), uvOfA)
  const edgeB = sub(triangle.corner(1), triangle.corner(0))
  const edgeC = sub(triangle.corner(2), triangle.corner(0))
  const determinant = xOf(stepB) * yOf(stepC) - yOf(stepB) * xOf(stepC)
  if (abs(determinant) > 1e-12) {
    point.alongU = scale(sub(scale(edgeB, yOf(stepC)), scale(edgeC, yOf(stepB))), 1 / determinant)
    point.alongV = scale(sub(scale(edgeC, xOf(stepB)), scale(edgeB, xOf(stepC))), 1 / determinant)
  } else {
    point.alongU = perpendicular(point.normal)
    point.alongV = cross(point.normal, point.alongU)
  }
}

function smoothen(smoothNormal: v128): void {
  if (!(dot(smoothNormal, smoothNormal) > 1e-30)) return
  const normal = normalize(smoothNormal)
  point.shadingNormal = normal
  point.normal = facing(point.normal, normal)
  if (!point.surface.material.needsTangents) return
  if (point.surface.material.hasTrueBump) {
    point.alongU = addScaled(point.alongU, normal, -dot(point.alongU, normal))
    point.alongV = addScaled(point.alongV, normal, -dot(point.alongV, normal))
    return
  }
  // As in pbrt-v3, whose bump maps are tuned to it: unit tangents that run against u and v.
  const across = cross(point.alongU, normal)
  point.alongV = dot(across, across) > 1e-30 ? normalize(across) : perpendicular(normal)
  point.alongU = cross(point.alongV, normal)
}

function worldVector(instance: Instance, local: v128): v128 {
  return combine(instance.toWorldX, instance.toWorldY, instance.toWorldZ, local)
}

function worldNormal(instance: Instance, local: v128): v128 {
  return normalize(project(instance.toLocalX, instance.toLocalY, instance.toLocalZ, local))
}

function moveToWorld(instance: Instance): void {
  // The next ray is rounded again on its way into the prototype's space, where errors mix across axes.
  const x = f32x4.abs(instance.toWorldX)
  const y = f32x4.abs(instance.toWorldY)
  const z = f32x4.abs(instance.toWorldZ)
  const turnedError = combine(x, y, z, point.error)
  const returnError = combine(
    f32x4.abs(instance.toLocalX),
    f32x4.abs(instance.toLocalY),
    f32x4.abs(instance.toLocalZ),
    turnedError,
  )
  point.position = add(worldVector(instance, point.position), instance.translation)
  point.error = add(
    add(turnedError, combine(x, y, z, returnError)),
    scale(f32x4.abs(point.position), FLOAT_ERROR),
  )
  point.normal = worldNormal(instance, point.normal)
  point.shadingNormal = worldNormal(instance, point.shadingNormal)
  if (point.surface.material.needsTangents) {
    point.alongU = worldVector(instance, point.alongU)
    point.alongV = worldVector(instance, point.alongV)
  }
  if (point.doubleArea === 0) return
  if (point.surface.tangents !== 0) {
    point.tangent = worldVector(instance, point.tangent)
    point.handedness *= copysign<f32>(1, dot(cross(instance.toWorldX, instance.toWorldY), instance.toWorldZ))
  }
  point.toA = worldVector(instance, point.toA)
  point.toB = worldVector(instance, point.toB)
  point.toC = worldVector(instance, point.toC)
  point.doubleArea = abs(dot(cross(sub(point.toB, point.toA), sub(point.toC, point.toA)), point.normal))
}
