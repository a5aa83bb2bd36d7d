// Turns a ray that has arrived at `point` into the next bounce, in steps. Where one gives false, the path ends.
import { encodeDensity, SPECULAR } from '../../protocol/kernel/density-code'
import { directionBitsFor, MAX_DIRECTION_BITS, roundDirection } from '../../protocol/kernel/lattice'
import { RayKind } from '../../protocol/kernel/ray'
import { departBeyond } from './geometry/departure'
import { point } from './geometry/surface-point'
import { weigh } from './new-ray'
import { drawNoise, Use } from './sampler'
import { crossesSurface } from './shading/bsdf'
import { sampleBsdfs } from './shading/bsdf-sampler'
import { TracedRay } from './traced-ray'
import { roundAtBirth, roundsAtBirth } from './uniquant-groups'
import { dot, largestOf, mul, scale, splat, wOf } from './vector'
import { Vectors } from './vectors'
import { Quad, Vertex } from './vertex'
import { reserveRecord, view } from './workspace'

/** Roulette keeps a path's weight at this. At 1, the paths that survive would be the picture's fireflies. */
const LEAST_WEIGHT: f32 = 0.25
/** Before this, at half of it, as these bounces still find the sunlit ground and the window's sill. */
const SHORT_PATH_DEPTH: u32 = 4
/** From here on it is 1 all the same, as bright rooms would keep paths going for little light. */
const LONG_PATH_DEPTH: u32 = 12
/** Inside glass a path's weight is lower by the index squared, and comes back when the path leaves. */
const GLASS_ALLOWANCE: f32 = 3

const gathered = reserveRecord<Vectors>()

/** From each vertex's random numbers. */
export function aimBounces(quad: Quad): void {
  gathered.gather(quad.vertices, offsetof<Vertex>('random'))
  sampleBsdfs(quad.bsdfs, gathered.x, gathered.y, gathered.z, quad.samples)
  quad.samples.scatter(quad.vertices, offsetof<Vertex>('direction'), quad.samples.width)
}

export function roundBounce(vertex: Vertex): bool {
  const ray = vertex.ray
  ray.direction = f32x4.replace_lane(vertex.direction, 3, 0)
  if (!(dot(ray.direction, ray.direction) > 0.5)) return false
  if (view.lattice) {
    const bits = select(MAX_DIRECTION_BITS, directionBitsFor(wOf(vertex.direction)), vertex.isSmooth)
    roundDirection(ray, bits, drawNoise(ray, Use.direction))
  }
  return true
}

/** For the rounded directions, as that is where the rays really go. */
export function evaluateBounces(quad: Quad): void {
  if (quad.bsdfs.roughLanes === 0) return
  gathered.gather(quad.rays, offsetof<TracedRay>('direction'))
  const scattered = quad.bsdfs.evaluate(gathered)
  scattered.scatter(quad.vertices, offsetof<Vertex>('scattered'), scattered.density)
}

function survivalPerWeight(depth: u32): f32 {
  if (depth < SHORT_PATH_DEPTH) return 2 / LEAST_WEIGHT
  return depth < LONG_PATH_DEPTH ? 1 / LEAST_WEIGHT : 1
}

export function scatterBounce(vertex: Vertex): bool {
  const ray = vertex.enter()
  let gain = splat(0)
  if (vertex.isSmooth) {
    // Smooth normals can aim a reflection into its surface. Only a surface that lets light in may take it.
    if (crossesSurface(ray.direction) && !point.surface.material.transmits) return false
    gain = vertex.samples.gain.inLane(vertex.lane)
    ray.densityCode = SPECULAR
  } else {
    const scattered = vertex.scattered
    if (!(wOf(scattered) > 0)) return false
    gain = scale(scattered, 1 / wOf(scattered))
    ray.densityCode = encodeDensity(wOf(scattered))
  }

  let weight = mul(ray.weight, gain)
  const perWeight = survivalPerWeight(ray.depth)
  const survival =
    largestOf(weight) * (point.surface.material.transmits ? GLASS_ALLOWANCE * perWeight : perWeight)
  if (wOf(vertex.random) >= survival) return false
  if (survival < 1) weight = scale(weight, 1 / survival)
  ray.weight = weight
  return true
}

export function finishBounce(ray: TracedRay): bool {
  const crosses = crossesSurface(ray.direction)
  ray.kind = u8(RayKind.bounce)
  if (roundsAtBirth) roundAtBirth(ray)
  if (crosses) departBeyond(ray)
  return weigh(ray, ray.weight, Use.weight)
}
