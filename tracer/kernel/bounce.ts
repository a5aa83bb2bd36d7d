// Turns a ray that has arrived at `point` into the next bounce, in steps. Where one gives false, the path ends.
import { encodeDensity, SPECULAR } from '../../protocol/kernel/density-code'
import { directionBitsFor, MAX_DIRECTION_BITS, roundDirection } from '../../protocol/kernel/lattice'
import { RayKind } from '../../protocol/kernel/ray'
import { depart } from './geometry/departure'
import { point } from './geometry/surface-point'
import { weigh } from './new-ray'
import { drawNoise, Use } from './sampler'
import { chooseTerm, crossesSurface, evaluateBsdf, sampleDirection, widthOf } from './shading/bsdf'
import { Term } from './shading/term'
import { TracedRay } from './traced-ray'
import { roundAtBirth, roundsAtBirth } from './uniquant-groups'
import { dot, largestOf, mul, scale, splat, wOf, xOf, yOf, zOf } from './vector'
import { view } from './workspace'

/** Roulette keeps a path's weight at this. At 1, the paths that survive would be the picture's fireflies. */
const LEAST_WEIGHT: f32 = 0.25
/** Before this, at half of it, as these bounces still find the sunlit ground and the window's sill. */
const SHORT_PATH_DEPTH: u32 = 4
/** From here on it is 1 all the same, as bright rooms would keep paths going for little light. */
const LONG_PATH_DEPTH: u32 = 12
/** Inside glass a path's weight is lower by the index squared, and comes back when the path leaves. */
const GLASS_ALLOWANCE: f32 = 3

/** Returns the term that it was sampled from. */
export function aimBounce(ray: TracedRay, random: v128): Term {
  const term = chooseTerm(zOf(random))
  ray.direction = sampleDirection(term, xOf(random), yOf(random))
  return term
}

export function roundBounce(ray: TracedRay, term: Term): bool {
  if (!(dot(ray.direction, ray.direction) > 0.5)) return false
  if (view.lattice) {
    const bits = term.isSmooth ? MAX_DIRECTION_BITS : directionBitsFor(widthOf(term))
    roundDirection(ray, bits, drawNoise(ray, Use.direction))
  }
  return true
}

function survivalPerWeight(depth: u32): f32 {
  if (depth < SHORT_PATH_DEPTH) return 2 / LEAST_WEIGHT
  return depth < LONG_PATH_DEPTH ? 1 / LEAST_WEIGHT : 1
}

/** For the rounded direction, as that is where the ray really goes. */
export function scatterBounce(ray: TracedRay, term: Term, random: v128): bool {
  let gain = splat(0)
  if (term.isSmooth) {
    // Smooth normals can aim a reflection into its surface. Only a surface that lets light in may take it.
    if (crossesSurface(ray.direction) && !point.surface.material.transmits) return false
    gain = scale(term.color, 1 / term.chance)
    ray.densityCode = SPECULAR
  } else {
    const scattered = evaluateBsdf(ray.direction)
    if (!(wOf(scattered) > 0)) return false
    gain = scale(scattered, 1 / wOf(scattered))
    ray.densityCode = encodeDensity(wOf(scattered))
  }

  let weight = mul(ray.weight, gain)
  const perWeight = survivalPerWeight(ray.depth)
  const survival =
    largestOf(weight) * (point.surface.material.transmits ? GLASS_ALLOWANCE * perWeight : perWeight)
  if (wOf(random) >= survival) return false
  if (survival < 1) weight = scale(weight, 1 / survival)
  ray.weight = weight
  return true
}

export function finishBounce(ray: TracedRay): bool {
  const crosses = crossesSurface(ray.direction)
  ray.kind = u8(RayKind.bounce)
  if (roundsAtBirth) roundAtBirth(ray)
  depart(ray, crosses)
  return weigh(ray, ray.weight, Use.weight)
}
