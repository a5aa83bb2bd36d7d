// A path's arrival at a surface: what it finds there, and what must be known to go on.
import { SPECULAR } from '../../protocol/kernel/density-code'
import { RayKind } from '../../protocol/kernel/ray'
import { arriveInDraft, endsInDraft } from './draft/arrival'
import { findsSurfels, isDraft } from './draft/part'
import { addRadiance } from './film'
import { addEmission, addLampsPassed } from './found-light'
import { point } from './geometry/surface-point'
import { depart } from './geometry/departure'
import { encodeFacing } from './lights/facing'
import { addPasses } from './passes'
import { hasRoughTransmission, scatters, shadingNormal } from './shading/bsdf'
import { tiltNormals } from './shading/normal-map'
import { lookUp, setVertexColor } from './shading/texture'
import { TracedRay } from './traced-ray'
import { isUniquant } from './uniquant-groups'
import { dot, mul, scale, splat, vector, xOf, yOf, zOf } from './vector'
import { view } from './workspace'

/** For a ray that has crossed the inside of what it has hit. */
function absorb(ray: TracedRay, absorption: v128): void {
  const optical = scale(absorption, -ray.distance - (isUniquant ? ray.travelled : 0))
  ray.weight = mul(
    ray.weight,
    vector(Mathf.exp(xOf(optical)), Mathf.exp(yOf(optical)), Mathf.exp(zOf(optical))),
  )
}

function isLast(ray: TracedRay): bool {
  return u32(ray.depth) >= view.maxDepth || (isDraft && endsInDraft(ray))
}

function hasPasses(ray: TracedRay): bool {
  return ray.slot.layers > 1 && ray.kind === RayKind.camera && !view.learns && !findsSurfels
}

/** Adds what its hit at `point` emits. Returns whether it needs the BSDF there, and if so readies the normals for it. */
export function arrive(ray: TracedRay): bool {
  setVertexColor(point.color)
  const material = point.surface.material
  const isCamera = ray.kind === RayKind.camera
  if (material.absorbs && !isCamera && dot(point.normal, ray.direction) > 0) absorb(ray, material.absorption)
  if (point.surface.emits) addEmission(ray)
  addLampsPassed(ray, ray.distance)
  const unlit = material.unlit
  if (unlit && ray.densityCode === SPECULAR)
    addRadiance(ray, mul(ray.weight, f32x4.pmax(splat(0), lookUp(unlit, point.uv, point.position))))
  if (isLast(ray) && !hasPasses(ray)) return false
  tiltNormals(f32x4.neg(ray.direction))
  return true
}

/** With the BSDF prepared. If the path goes on, moves the ray to the surface, and a bounce deeper. */
export function goOn(ray: TracedRay): bool {
  if (hasPasses(ray)) addPasses(ray)
  if (isLast(ray) || !(isDraft ? arriveInDraft(ray, scatters()) : scatters())) return false
  depart(ray)
  ray.depth++
  ray.facing = hasRoughTransmission() ? 0 : encodeFacing(shadingNormal())
  return true
}
