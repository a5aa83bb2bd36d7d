// Decides which candidate is the ray's hit. Whether and where a primitive is hit depends on that primitive
// and the ray alone, and ties go to the lower id, so the order of visiting cannot matter.
import { Instance, Quadric } from '../../dist/layout'
import { clamp, combine, sub } from '../vector'
import { LeafTriangle, QUADRIC_HIT, Tag } from './bvh'
import { isCutOut } from './cut-out'
import { Lane } from './lane'
import { quadricDistance } from './quadric'
import { entryDistance, exitDistance, SLACK, triangleHigh, triangleLow } from './slab'
import { planeDistance } from './triangle'

export function localOrigin(instance: Instance, origin: v128): v128 {
  return localDirection(instance, sub(origin, instance.translation))
}

/** Not normalised, so that distances mean the same in both spaces. */
export function localDirection(instance: Instance, direction: v128): v128 {
  return combine(instance.toLocalX, instance.toLocalY, instance.toLocalZ, direction)
}

/** Moves the lane into the prototype's space, and returns the prototype's root. */
export function enterInstance(lane: Lane, instance: Instance): usize {
  lane.instanceEntry = entryDistance(instance.low, instance.high, lane.origin, lane.inverse)
  lane.instanceExit = exitDistance(instance.low, instance.high, lane.origin, lane.inverse) * SLACK
  lane.instance = instance
  lane.pushMarker(Tag.leaveInstance)
  lane.aim(localOrigin(instance, lane.origin), localDirection(instance, lane.direction))
  return instance.root
}

function idOf(hit: usize, instance: Instance | null): u64 {
  const id =
    hit & QUADRIC_HIT ? changetype<Quadric>(hit - QUADRIC_HIT).id : changetype<LeafTriangle>(hit).details.id
  return instance ? (u64(instance.id) << 32) | id : u64(id) << 32
}

function beatsBest(lane: Lane, hit: usize, distance: f32): bool {
  if (!(distance > 0 && distance <= lane.limit)) return false
  if (lane.instance && (distance < lane.instanceEntry || distance > lane.instanceExit)) return false
  const ray = lane.ray
  return distance < lane.limit || ray.hit === 0 || idOf(hit, lane.instance) < idOf(ray.hit, ray.instance)
}

function accept(lane: Lane, hit: usize, distance: f32, isShadow: bool): void {
  const ray = lane.ray
  ray.hit = hit
  ray.instance = lane.instance
  ray.distance = distance
  if (isShadow) lane.top = lane.bottom + 4
  else lane.cull(distance)
}

/** For a triangle that the ray's line passes through. */
export function offerTriangle(lane: Lane, triangle: LeafTriangle, isShadow: bool): void {
  const toPlane = f32(planeDistance(triangle, lane.origin, lane.direction))
  if (!(toPlane > 0)) return
  const a = triangle.corner(0)
  const b = triangle.corner(1)
  const c = triangle.corner(2)
  const low = triangleLow(a, b, c)
  const high = triangleHigh(a, b, c)
  const entry = entryDistance(low, high, lane.origin, lane.inverse)
  const exit = exitDistance(low, high, lane.origin, lane.inverse) * SLACK
  // A grazing ray can meet the plane far from the triangle. Rejecting it would open a crack.
  const distance = clamp(toPlane, entry, exit)
  if (entry > exit || !beatsBest(lane, changetype<usize>(triangle), distance)) return
  if (triangle.hasAlpha && isCutOut(lane, triangle, distance, isShadow)) return
  accept(lane, changetype<usize>(triangle), distance, isShadow)
}

export function offerQuadric(lane: Lane, quadric: Quadric, isShadow: bool): void {
  const distance = f32(quadricDistance(quadric.shape, lane.origin, lane.direction))
  const entry = entryDistance(quadric.low, quadric.high, lane.origin, lane.inverse)
  const exit = exitDistance(quadric.low, quadric.high, lane.origin, lane.inverse) * SLACK
  const hit = changetype<usize>(quadric) + QUADRIC_HIT
  if (distance >= entry && distance <= exit && beatsBest(lane, hit, distance))
    accept(lane, hit, distance, isShadow)
}
