// Where the rays that leave a surface point start. Rounding moves an origin by up to half a lattice step
// on each axis, and it must stay on its side of this surface and of any wall that meets this surface.
import { exponentAbove, originStep, roundOrigin } from '../../../protocol/kernel/lattice'
import { TracedRay } from '../traced-ray'
import {
  add,
  addScaled,
  combine,
  dot,
  larger,
  largestOf,
  scale,
  smaller,
  splat,
  squaresOf,
  sub,
  sumOf,
} from '../vector'
import { view } from '../workspace'
import { point } from './surface-point'

/** In tolerances: how far to keep from a triangle's edges, and the longest move that may take. */
const EDGE_CLEARANCE: f32 = 3
const LONGEST_MOVE: f32 = 32
/** In steps. The way that the ray came is known to be free, even beside a wall that shares no edge. */
const RETREAT: f32 = 16

/** Moves `ray` to `point`, which it has just hit, on the side that it came from. It plans the other side too. */
export function depart(ray: TracedRay): void {
  const error = largestOf(point.error)
  const exponent = exponentAbove(
    largestOf(f32x4.abs(sub(point.position, view.anchor))) + 8 * LONGEST_MOVE * error,
  )
  const step = originStep(exponent)
  // Half a step for rounding, and a little for taking the anchor off.
  const tolerance = add(point.error, splat(0.6 * step))
  const base = point.doubleArea > 0 ? awayFromEdges(largestOf(tolerance)) : point.position
  const height = copysign(dot(f32x4.abs(point.normal), tolerance), -dot(point.normal, ray.direction))
  const retreat = smaller(RETREAT * step, 0.5 * ray.distance)
  point.originExponent = exponent
  point.farSide = addScaled(base, point.normal, -height)
  startFrom(ray, addScaled(addScaled(base, point.normal, height), ray.direction, -retreat))
}

function awayFromEdges(tolerance: f32): v128 {
  const acrossA = sub(point.toC, point.toB)
  const acrossB = sub(point.toA, point.toC)
  const acrossC = sub(point.toB, point.toA)
  const edges = f32x4.sqrt(squaresOf(acrossA, acrossB, acrossC, acrossC))
  const wanted = scale(edges, (EDGE_CLEARANCE * tolerance) / point.doubleArea)
  const shortfall = f32x4.pmax(splat(0), sub(wanted, point.barycentrics))
  if (!(sumOf(shortfall) > 0)) return point.position
  // Moving toward a corner moves away from the edge across from it.
  const most = smaller(1.0 / 3, (LONGEST_MOVE * tolerance) / larger(largestOf(edges), tolerance))
  return add(point.position, combine(point.toA, point.toB, point.toC, f32x4.pmin(shortfall, splat(most))))
}

/** For a ray that leaves on the side that the last ray did not come from. */
export function departBeyond(ray: TracedRay): void {
  startFrom(ray, point.farSide)
}

function startFrom(ray: TracedRay, origin: v128): void {
  ray.origin = origin
  if (view.lattice) roundOrigin(ray, view.anchor, point.originExponent)
  else ray.travelled = 0
}
