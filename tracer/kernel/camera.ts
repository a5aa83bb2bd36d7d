import { SPECULAR } from '../../protocol/kernel/density-code'
import { FilterAxis } from '../dist/layout'
import { Four } from './four'
import { drawStratified, Use } from './sampler'
import { TracedRay } from './traced-ray'
import {
  add,
  length,
  lerp,
  mul,
  scale,
  splat,
  sub,
  sumOfProducts,
  wOf,
  wsOf,
  xOf,
  xsOf,
  yOf,
  ysOf,
  zOf,
  zsOf,
} from './vector'
import { Vectors } from './vectors'
import { cosinesOf, pick, placesOf, sinesOf } from './warp'
import { common, reserveRecord, view } from './workspace'

const origins = reserveRecord<Vectors>()
const directions = reserveRecord<Vectors>()
const pixels = reserveRecord<Vectors>()
const sceneCenter = lerp(common.low, common.high, 0.5)
const sceneDiagonal = length(sub(common.high, common.low))

/** Samples are placed by the pixel filter's magnitude, so each counts for one pixel only. */
function onScreen(axis: FilterAxis, pixel: v128, u: v128, start: f32, step: f32): v128 {
  const offset = scale(sub(scale(placesOf(axis.bins, u), 2), splat(1)), axis.radius)
  return add(splat(start), scale(add(add(pixel, splat(0.5)), offset), step))
}

/** -1 for a path that starts in a negative lobe of the pixel filter, else 1. */
export function filterSign(ray: TracedRay): i32 {
  const random = drawStratified(ray, 0, Use.scatter)
  const signX = view.filterX.signs.at(pick(view.filterX.bins, xOf(random)))
  return i32(signX) * view.filterY.signs.at(pick(view.filterY.bins, yOf(random)))
}

function passThroughLens(u: v128, v: v128): void {
  const radius = scale(f32x4.sqrt(u), view.lensRadius)
  const x = mul(cosinesOf(v), radius)
  const y = mul(sinesOf(v), radius)
  origins.add(x, y, splat(0))
  directions.add(scale(x, -1 / view.focalDistance), scale(y, -1 / view.focalDistance), splat(0))
}

function advance(distances: v128): void {
  origins.add(mul(directions.x, distances), mul(directions.y, distances), mul(directions.z, distances))
}

/** The overlap between cells is sized for origins near the scene, so a far camera's rays skip ahead. */
function skipEmptySpace(): void {
  const x = sub(splat(xOf(sceneCenter)), origins.x)
  const y = sub(splat(yOf(sceneCenter)), origins.y)
  const z = sub(splat(zOf(sceneCenter)), origins.z)
  const ahead = sumOfProducts(x, y, z, directions.x, directions.y, directions.z)
  advance(f32x4.pmax(splat(0), sub(ahead, splat(sceneDiagonal))))
}

/** Each ray has been seeded, and has its pixel's x and y as its origin. */
export function aimCameraRays(rays: Four<TracedRay>): void {
  const a = drawStratified(rays.a, 0, Use.scatter)
  const b = drawStratified(rays.b, 0, Use.scatter)
  const c = drawStratified(rays.c, 0, Use.scatter)
  const d = drawStratified(rays.d, 0, Use.scatter)
  pixels.take(rays.a.origin, rays.b.origin, rays.c.origin, rays.d.origin)
  const x = onScreen(view.filterX, pixels.x, xsOf(a, b, c, d), xOf(view.screen), zOf(view.screen))
  const y = onScreen(view.filterY, pixels.y, ysOf(a, b, c, d), yOf(view.screen), wOf(view.screen))
  const zero = splat(0)
  origins.set(view.orthographic ? x : zero, view.orthographic ? y : zero, zero)
  directions.set(view.orthographic ? zero : x, view.orthographic ? zero : y, splat(1))
  if (view.lensRadius > 0) passThroughLens(zsOf(a, b, c, d), wsOf(a, b, c, d))
  advance(splat(view.near))
  origins.combine(view.right, view.up, view.forward, origins)
  origins.add(splat(xOf(view.position)), splat(yOf(view.position)), splat(zOf(view.position)))
  directions.combine(view.right, view.up, view.forward, directions)
  directions.scale(directions.inverseLengths)
  skipEmptySpace()
  origins.scatter(rays, offsetof<TracedRay>('origin'))
  directions.scatter(rays, offsetof<TracedRay>('direction'))
  for (let lane: u32 = 0; lane < 4; lane++) {
    rays.at(lane).weight = splat(1)
    rays.at(lane).densityCode = SPECULAR
  }
}
