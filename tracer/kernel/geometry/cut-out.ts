import { lookUp } from '../shading/texture'
import { addScaled, xOf } from '../vector'
import { LeafTriangle } from './bvh'
import { Lane } from './lane'
import { barycentricsOf, uvAt } from './triangle'

/** Whether the ray meets the triangle where an alpha texture removes it. */
export function isCutOut(lane: Lane, triangle: LeafTriangle, distance: f32, isShadow: bool): bool {
  const ray = lane.ray
  const surface = ray.cell.surfaces.at(triangle.details.surface)
  const uv = uvAt(surface, triangle.details, barycentricsOf(triangle, lane.origin, lane.direction))
  const position = addScaled(ray.origin, ray.direction, distance)
  const alpha = surface.alpha
  if (alpha && xOf(lookUp(alpha, uv, position)) === 0) return true
  const shadowAlpha = surface.shadowAlpha
  if (isShadow && shadowAlpha) return xOf(lookUp(shadowAlpha, uv, position)) === 0
  return false
}
