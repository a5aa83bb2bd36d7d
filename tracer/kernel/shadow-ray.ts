// Next-event estimation at `point`, in steps.
import { decodeDensity, encodeDensity } from '../../protocol/kernel/density-code'
import { RayKind } from '../../protocol/kernel/ray'
import { seeksSurfel } from './draft/part'
import { balanceHeuristic } from './found-light'
import { departBeyond } from './geometry/departure'
import { point } from './geometry/surface-point'
import { noteAttempt } from './lessons'
import { hasFloors, meanShadowRays, region, shadowRayCount } from './lights/guide'
import { lightSample, Source } from './lights/light-sample'
import { aimSamples, hasLights, sampleLights } from './lights/lights'
import { enterRegion } from './lights/regions'
import { skyBrightnessAt } from './lights/sky-brightness'
import { drawOneOf, Use } from './sampler'
import { crossesSurface, hasRoughTerm, hasRoughTransmission } from './shading/bsdf'
import { TracedRay } from './traced-ray'
import { larger, largestOf, mul, scale, smaller, sumOf, wOf } from './vector'
import { view } from './workspace'

/** So that nothing is lost where the sky is brighter than its tables say. */
const LEAST_SURVIVAL: f32 = 1.0 / 16

/** Sets a shadow ray's direction and length from its origin, by itself. */
export function aimShadowRay(shadow: TracedRay): void {
  enterRegion(shadow.origin, shadow.facing)
  sampleLights(shadow.origin, shadow.facing, drawForShadow(shadow))
  aimSamples()
  followSample(shadow)
}

/** This and the functions below want the ray's region to have been entered. */
export function drawForShadow(shadow: TracedRay): v128 {
  return drawOneOf(shadow, Use.light, shadow.shadowIndex, shadowRayCount(shadow.depth))
}

export function followSample(shadow: TracedRay): void {
  shadow.direction = lightSample.direction
  shadow.length = lightSample.distance
  shadow.source = lightSample.source
}

/** For the path that has just arrived. Under a guide, `u` decides whether it casts any. */
export function countShadowRays(ray: TracedRay, u: f32): u32 {
  if (!hasLights || !hasRoughTerm() || seeksSurfel(ray)) return 0
  return shadowRayCount(ray.depth) & -u32(u < meanShadowRays(ray.depth))
}

/** Makes `shadow` one of that path's shadow rays, as far as its origin. */
export function startShadowRay(ray: TracedRay, shadow: TracedRay, index: u32): void {
  shadow.follow(ray)
  shadow.kind = u8(RayKind.shadow)
  shadow.shadowIndex = index
}

/** For one that has been aimed. False if it points into a surface that lets no light through. */
export function takeSide(shadow: TracedRay): bool {
  // Which side it is cannot be predicted, so most materials do without a branch on it.
  if (!point.surface.material.transmits) return !crossesSurface(shadow.direction)
  if (!crossesSurface(shadow.direction)) return true
  if (!hasRoughTransmission()) return false
  departBeyond(shadow)
  aimShadowRay(shadow)
  return crossesSurface(shadow.direction)
}

/** One that would bring little light, even if it arrived, is seldom worth tracing. */
function survivalOf(weight: v128): f32 {
  const brightness: f32 = lightSample.source === Source.surround ? skyBrightnessAt(lightSample) : 1
  const overFloor = sumOf(weight) * (brightness * region.perFloor)
  return smaller(1, larger(LEAST_SURVIVAL, overFloor))
}

/**
 * For one whose sample has been measured, and of which the BSDF makes `scattered`. False if it could bring nothing, or
 * loses the roulette by `u`.
 */
export function weighShadowRay(ray: TracedRay, shadow: TracedRay, scattered: v128, u: f32): bool {
  const density = lightSample.density * meanShadowRays(ray.depth)
  if (!(density > 0 && density < Infinity && largestOf(lightSample.radiance) > 0)) return false
  if (view.learns) noteAttempt(shadow)
  const share = lightSample.isDelta
    ? f32(1)
    : balanceHeuristic(density, decodeDensity(encodeDensity(wOf(scattered))))
  shadow.weight = scale(mul(mul(ray.weight, scattered), lightSample.radiance), share / density)
  if (!hasFloors) return true
  const survival = survivalOf(shadow.weight)
  shadow.weight = scale(shadow.weight, 1 / survival)
  return u < survival
}
