// The BSDF at `point`, in world space.
import { point } from '../geometry/surface-point'
import {
  add,
  addScaled,
  combine,
  cross,
  dot,
  facing,
  larger,
  normalize,
  perpendicular,
  project,
  scale,
  splat,
  wOf,
  zOf,
} from '../vector'
import { applyBump } from './bump'
import { listTerms, termCount, terms } from './material'
import { evaluateTerm, sampleTerm, Term, termWidth } from './term'

let tangent = splat(0)
let bitangent = splat(0)
/** The shading normal and the geometric normal, both on the side that light leaves by. */
let normal = splat(0)
let nearNormal = splat(0)
let outgoing = splat(0)

/** False if the surface is black. */
export function prepareBsdf(towardViewer: v128): bool {
  const material = point.surface.material
  const bump = material.bump
  if (bump) applyBump(bump)
  const cosine = dot(point.shadingNormal, towardViewer)
  normal = scale(point.shadingNormal, copysign<f32>(1, cosine))
  nearNormal = facing(point.normal, towardViewer)
  tangent = perpendicular(normal)
  if (material.needsTangents) {
    const flattened = addScaled(point.alongU, normal, -dot(point.alongU, normal))
    if (dot(flattened, flattened) > 1e-30) tangent = normalize(flattened)
  }
  bitangent = cross(normal, tangent)
  outgoing = f32x4.replace_lane(
    project(tangent, bitangent, normal, towardViewer),
    2,
    larger(1e-6, abs(cosine)),
  )
  listTerms(material, zOf(outgoing), cosine < 0)
  return termCount > 0
}

/** Whether a direction leaves by the other side of the true surface. */
export function crossesSurface(direction: v128): bool {
  return dot(direction, nearNormal) < 0
}

/** Whether any term can use a light sample. */
export function hasRoughTerm(): bool {
  for (let index: u32 = 0; index < termCount; index++) if (!terms.at(index).isSmooth) return true
  return false
}

export function hasRoughTransmission(): bool {
  for (let index: u32 = 0; index < termCount; index++) {
    if (terms.at(index).transmits && !terms.at(index).isSmooth) return true
  }
  return false
}

/** The BSDF times the cosine, and in the fourth lane the density with which it samples `direction`. */
export function evaluateBsdf(direction: v128): v128 {
  const incoming = project(tangent, bitangent, normal, direction)
  const crosses = crossesSurface(direction)
  let value = splat(0)
  let density: f32 = 0
  for (let index: u32 = 0; index < termCount; index++) {
    const term = terms.at(index)
    if (term.isSmooth) continue
    const part = evaluateTerm(term, outgoing, incoming)
    density += term.chance * wOf(part)
    // The true surface decides between reflection and transmission, so smooth normals leak no light.
    if (term.transmits === crosses) value = add(value, part)
  }
  return f32x4.replace_lane(value, 3, density)
}

export function chooseTerm(u: f32): Term {
  let index: u32 = 0
  for (let left = u - terms.at(0).chance; left >= 0 && index + 1 < termCount;)
    left -= terms.at(++index).chance
  return terms.at(index)
}

/** A direction to follow, or zero where the sample is lost. */
export function sampleDirection(term: Term, u: f32, v: f32): v128 {
  return combine(tangent, bitangent, normal, sampleTerm(term, outgoing, u, v))
}

export function widthOf(term: Term): f32 {
  return termWidth(term, outgoing)
}
