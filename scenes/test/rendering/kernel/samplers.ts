// Lets a test draw from each of the kernel's samplers, and ask for the density that it claims.
import { aimBounces, evaluateBounces, roundBounce } from '../../../../tracer/kernel/bounce'
import { aimCameraRays } from '../../../../tracer/kernel/camera'
import { fourOf } from '../../../../tracer/kernel/four'
import { describeHit, point } from '../../../../tracer/kernel/geometry/surface-point'
import { traverse } from '../../../../tracer/kernel/geometry/traversal'
import { areaDensity, areaRadiance } from '../../../../tracer/kernel/lights/area-light'
import { locate, MapPoint } from '../../../../tracer/kernel/lights/environment-map'
import { encodeFacing, facingDirection } from '../../../../tracer/kernel/lights/facing'
import { encodePlace, Region, region, regions } from '../../../../tracer/kernel/lights/guide'
import { enterRegion } from '../../../../tracer/kernel/lights/regions'
import { lightSample } from '../../../../tracer/kernel/lights/light-sample'
import {
  aimSamples,
  chanceOfNear,
  densityOfFar,
  firstLight,
  hasSurround,
  measureSample,
  sampleLights,
} from '../../../../tracer/kernel/lights/lights'
import { enterFirstCell } from '../../../../tracer/kernel/portals'
import { drawNoise, drawStratified, seedRay, Use } from '../../../../tracer/kernel/sampler'
import { scatters } from '../../../../tracer/kernel/shading/bsdf'
import { RayQueue, TracedRay } from '../../../../tracer/kernel/traced-ray'
import { largestOf, splat, vector, wOf } from '../../../../tracer/kernel/vector'
import { Vectors } from '../../../../tracer/kernel/vectors'
import { reserveQuad } from '../../../../tracer/kernel/vertex'
import { common, reserveNumbers, reserveRecord } from '../../../../tracer/kernel/workspace'

/** Where functions leave their vectors. */
export const results = reserveNumbers<v128>(2)

const ray = reserveRecord<TracedRay>()
const found = reserveRecord<MapPoint>()
const towardViewer = reserveRecord<Vectors>()
const quad = reserveQuad(0)
const vertex = quad.vertices.c
vertex.ray = ray
vertex.point = point
for (let lane: u32 = 0; lane < 4; lane++) {
  quad.rays.put(lane, ray)
  quad.points.put(lane, point)
}
const queue = reserveRecord<RayQueue>()
queue.rays = reserveNumbers<TracedRay>(1)

export function seed(pixel: u32, sample: u32): void {
  seedRay(ray, pixel & 0x3fff, pixel >> 14, sample)
}

export function standAt(x: f32, y: f32, z: f32): void {
  ray.origin = vector(x, y, z)
}

/** Leaves the direction that the code stands for. */
export function face(x: f32, y: f32, z: f32): u32 {
  ray.facing = encodeFacing(vector(x, y, z))
  results.set(0, facingDirection(ray.facing))
  return ray.facing
}

/** The distance to the nearest hit, which `point` then describes, or zero. */
export function look(x: f32, y: f32, z: f32): f32 {
  ray.direction = vector(x, y, z)
  ray.length = Infinity
  if (!enterFirstCell(ray)) return 0
  queue.count = 0
  queue.push(ray)
  traverse(queue, false)
  if (!ray.hit) return 0
  describeHit(ray)
  return ray.distance
}

export function prepareScattering(): bool {
  towardViewer.fill(f32x4.neg(ray.direction))
  quad.bsdfs.prepare(point.surface.material, quad.points, towardViewer)
  vertex.enter()
  return scatters()
}

/** Rounded to the lattice, as a render rounds it. Zero for a lost sample. */
export function drawScattering(): void {
  vertex.random = drawStratified(ray, 1, Use.scatter)
  aimBounces(quad)
  roundBounce(vertex)
  results.set(0, ray.direction)
}

export function scatteringDensity(x: f32, y: f32, z: f32): f32 {
  ray.direction = vector(x, y, z)
  evaluateBounces(quad)
  return wOf(vertex.scattered)
}

/** Its number in the guide. It leaves the place as a lesson has it, and the facing's direction. */
export function findRegion(x: f32, y: f32, z: f32, facing: u32): u32 {
  enterRegion(vector(x, y, z), facing)
  results.set(0, f32x4.convert_i32x4_s(encodePlace(vector(x, y, z))))
  results.set(1, facingDirection(facing))
  return u32(changetype<usize>(region) - changetype<usize>(regions)) / offsetof<Region>()
}

/** Leaves the direction, or zero for a dark sample, and returns the density that came with it. */
export function drawLight(): f32 {
  enterRegion(ray.origin, ray.facing)
  sampleLights(ray.origin, ray.facing, drawStratified(ray, 1, Use.light))
  aimSamples()
  if (lightSample.isAdrift) locate(firstLight.map, fourOf<MapPoint>(lightSample))
  measureSample(ray.origin, ray.facing)
  results.set(
    0,
    lightSample.density > 0 && largestOf(lightSample.radiance) > 0 ? lightSample.direction : splat(0),
  )
  return lightSample.density
}

/** As a bounce that finds a light works it out. */
export function lightDensity(x: f32, y: f32, z: f32): f32 {
  if (look(x, y, z) > 0) {
    const light = common.lights.at(point.surface.firstLight + point.id - point.surface.firstId)
    if (largestOf(areaRadiance(light, point.normal, ray.direction, point.barycentrics)) === 0) return 0
    return (
      chanceOfNear(light, ray.origin, ray.facing) *
      areaDensity(light, ray.origin, point.position, point.normal)
    )
  }
  if (common.environmentCount === 0) return 0
  found.direction = ray.direction
  if (hasSurround) locate(firstLight.map, fourOf(found))
  return densityOfFar(firstLight, ray.origin, ray.facing, found)
}

export function drawCameraRay(): void {
  ray.origin = splat(0)
  aimCameraRays(fourOf(ray))
  results.set(0, ray.origin)
  results.set(1, ray.direction)
}

export function drawNumbers(depth: u32): void {
  results.set(0, drawStratified(ray, depth, Use.scatter))
  results.set(1, drawNoise(ray, Use.weight))
}
