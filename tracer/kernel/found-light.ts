// The light that a ray finds: on a surface, or once it has left the scene. Bounces and shadow rays share it by the balance heuristic.
import { decodeDensity, SPECULAR } from '../../protocol/kernel/density-code'
import { RayKind } from '../../protocol/kernel/ray'
import { Light, LightKind } from '../dist/layout'
import { addRadiance } from './film'
import { Four, fourOf, reserveWaiting } from './four'
import { quadricDistance } from './geometry/quadric'
import { point } from './geometry/surface-point'
import { BATCH_SIZE } from './hit-batches'
import { noteArrival } from './lessons'
import { areaDensity, areaRadiance } from './lights/area-light'
import { isInSun, radianceAt } from './lights/environment'
import { locate, MapPoint, placeOnMap } from './lights/environment-map'
import { isGuided, meanShadowRays } from './lights/guide'
import { lampBarycentrics, lampDistance, lampNormal, nextLamp, searchLamps } from './lights/lamps'
import { Source } from './lights/light-sample'
import { chanceOfNear, densityOfFar, firstLight, hasSurround } from './lights/lights'
import { expectFour } from './shading/image'
import { RayQueue, TracedRay } from './traced-ray'
import { isUniquant } from './uniquant-groups'
import { addScaled, largestOf, mul, scale } from './vector'
import { warmCache } from './warm-cache'
import { common, reserveRecord, reserveTable, view } from './workspace'

const onMap = reserveTable<MapPoint>(BATCH_SIZE)
const onOther = reserveRecord<MapPoint>()
const toPlace = reserveWaiting<MapPoint>(BATCH_SIZE)
const toLocate = reserveWaiting<MapPoint>(BATCH_SIZE)

/** The weight for the strategy whose density is `own`. The power heuristic is noisier, by 6% in a room with windows. */
export function balanceHeuristic(own: f32, other: f32): f32 {
  return 1 / (1 + other / own)
}

/** Light sampling competes from the surface that the ray left, not from the portal that it was moved to. */
function birthplaceOf(ray: TracedRay): v128 {
  return isUniquant && ray.kind === RayKind.bounce
    ? addScaled(ray.origin, ray.direction, -ray.travelled)
    : ray.origin
}

/** Finding `lightDensity` has entered the ray's region. */
function addShare(ray: TracedRay, radiance: v128, lightDensity: f32): void {
  const competing = lightDensity * meanShadowRays(ray.depth)
  const share =
    ray.densityCode === SPECULAR ? f32(1) : balanceHeuristic(decodeDensity(ray.densityCode), competing)
  addRadiance(ray, scale(mul(ray.weight, radiance), share))
}

function addAreaLight(ray: TracedRay, light: Light, position: v128, normal: v128, barycentrics: v128): void {
  const radiance = areaRadiance(light, normal, ray.direction, barycentrics)
  if (largestOf(radiance) === 0) return
  const origin = birthplaceOf(ray)
  const chance = ray.densityCode === SPECULAR ? f32(0) : chanceOfNear(light, origin, ray.facing)
  addShare(ray, radiance, chance > 0 ? chance * areaDensity(light, origin, position, normal) : f32(0))
}

/** For a ray that has hit an emitter at `point`. */
export function addEmission(ray: TracedRay): void {
  const light = common.lights.at(point.surface.firstLight + point.id - point.surface.firstId)
  // Its density is read at the quadric's current point, which other hits of the batch have moved.
  if (light.kind !== LightKind.triangle) quadricDistance(light.shape, ray.origin, ray.direction)
  addAreaLight(ray, light, point.position, point.normal, point.barycentrics)
}

/** For a ray that has ended `distance` from its origin. */
export function addLampsPassed(ray: TracedRay, distance: f32): void {
  const tree = common.lampTree
  if (!tree || ray.kind !== RayKind.bounce) return
  const origin = birthplaceOf(ray)
  searchLamps(origin, ray.direction, distance + (isUniquant ? ray.travelled : 0))
  for (let lamp = nextLamp(tree); lamp; lamp = nextLamp(tree))
    addAreaLight(ray, lamp, addScaled(origin, ray.direction, lampDistance), lampNormal, lampBarycentrics)
}

function isMapped(light: Light): bool {
  return light.kind === LightKind.map || ((isGuided || view.learns) && light.kind === LightKind.sky)
}

function escape(ray: TracedRay, onFirst: MapPoint): void {
  const isCamera = ray.kind === RayKind.camera
  for (let index: u32 = 0; index < common.environmentCount; index++) {
    const light = common.lights.at(index)
    const isSun = light.kind === LightKind.sun
    if (isSun && (isCamera || !isInSun(light, ray.direction))) continue
    const on = index === 0 ? onFirst : onOther
    on.direction = ray.direction
    if (index > 0 && isMapped(light)) locate(light.map, fourOf(on))
    const density =
      ray.densityCode === SPECULAR ? f32(0) : densityOfFar(light, birthplaceOf(ray), ray.facing, on)
    addShare(ray, isSun ? light.color : radianceAt(light, on.place), density)
  }
}

function addLightBeyond(ray: TracedRay, on: MapPoint): void {
  if (ray.kind === RayKind.shadow) {
    const radiance =
      ray.source === Source.surround ? mul(ray.weight, radianceAt(firstLight, on.place)) : ray.weight
    if (view.learns) noteArrival(ray, radiance, on)
    else addRadiance(ray, radiance)
  } else if (ray.kind === RayKind.camera && view.hasBackdrop) {
    addRadiance(ray, view.backdrop)
  } else if (!view.learns) {
    addLampsPassed(ray, Infinity)
    escape(ray, on)
  }
}

function expectSky(points: Four<MapPoint>): void {
  const image = firstLight.map.image
  const place = offsetof<MapPoint>('place')
  if (image) expectFour(image, points.gather(place + 4), points.gather(place))
}

/** Finds where rays leave by the first light's map. Most need no density there, and so no more than a place. */
function findOnMap(rays: RayQueue): void {
  const map = firstLight.map
  for (let index: u32 = 0; index < rays.count; index++) {
    const ray = rays.rays.at(index)
    const isShadow = ray.kind === RayKind.shadow
    const isWanted = !isShadow || ray.source === Source.surround
    const needsTile = isShadow ? view.learns !== 0 : ray.densityCode !== SPECULAR
    onMap.at(index).direction = ray.direction
    toPlace.pushIf(isWanted && !needsTile, onMap.at(index))
    toLocate.pushIf(isWanted && needsTile, onMap.at(index))
  }
  for (let index: u32 = 0, count = toPlace.close(); index < count; index++) {
    placeOnMap(map, toPlace.four(index))
    expectSky(toPlace.four(index))
  }
  for (let index: u32 = 0, count = toLocate.close(); index < count; index++) {
    locate(map, toLocate.four(index))
    expectSky(toLocate.four(index))
  }
  warmCache()
}

/** For a batch of rays that have no cell left to visit. */
export function addLightsBeyond(rays: RayQueue): void {
  if (hasSurround && isMapped(firstLight)) findOnMap(rays)
  for (let index: u32 = 0; index < rays.count; index++) addLightBeyond(rays.rays.at(index), onMap.at(index))
}
