// Chooses a light for a surface, and says with what density a direction that a bounce took would have been chosen.
// Both depend on nothing but their arguments, so a volunteer that is sent a ray can work them out.
import { FIRST_OPENING_BIN, Light, LightKind, NEAR_BIN, OTHER_FAR_BIN } from '../../dist/layout'
import { BATCH_SIZE } from '../hit-batches'
import { fourOf, reserveWaiting } from '../four'
import { MAX_SHADOW_RAYS } from '../../../protocol/kernel/ray'
import { ALMOST_ONE, smaller, splat, xOf, yOf, zOf } from '../vector'
import { pick } from '../warp'
import { common, view } from '../workspace'
import { sampleAreaLight } from './area-light'
import { sampleDeltaLight } from './delta-light'
import {
  isInSun,
  radianceAt,
  sampleSky,
  sampleSun,
  sunDensity,
  tilesOf,
  unguidedDensity,
} from './environment'
import { MapPoint, sampleTiles } from './environment-map'
import { GUIDED_SHARE, guidedChance, isGuided, pickBin, withinBin } from './guide'
import { LightSample, lightSample, Source } from './light-sample'
import { chooseNearLight, chosenChance, nearLightChance } from './light-tree'
import { openingsDensity, sampleOpenings } from './openings'
import { enterRegion } from './regions'

export const MAX_SAMPLES: u32 = MAX_SHADOW_RAYS * BATCH_SIZE

/** Samples of the first light that wait for `aimSamples`. */
const toTiles = reserveWaiting<MapPoint>(MAX_SAMPLES)
const toOpenings = reserveWaiting<LightSample>(MAX_SAMPLES)

export const hasLights = common.lightTree !== null || common.farShare > 0
export const firstLight = common.lights.at(0)
export const hasSurround = common.environmentCount > 0 && firstLight.kind !== LightKind.sun

/** An even sky has no chance beside other lights, as bounces find it just as well. But a guide must learn of it. */
const SKY_SHARE: f32 =
  view.learns && hasSurround && firstLight.kind === LightKind.sky && firstLight.chance === 0 ? 0.5 : 0
const unguidedSky: f32 = (1 - GUIDED_SHARE) * SKY_SHARE
const unguidedFar: f32 = (1 - GUIDED_SHARE - unguidedSky) * common.farShare
const unguidedNear: f32 = (1 - GUIDED_SHARE - unguidedSky) * (1 - common.farShare)

function nearChance(): f32 {
  return unguidedNear + guidedChance(NEAR_BIN)
}

/** Not for the first light, if that is a sky or a map. */
function otherFarChance(light: Light): f32 {
  if (!isGuided || light.chance === 0) return unguidedFar * light.chance
  return light.chance * (unguidedFar + guidedChance(OTHER_FAR_BIN) / (1 - firstLight.chance))
}

/** Of a sky or a map. Where it has tiles, the point must have been sampled or located. */
function environmentDensity(light: Light, origin: v128, facing: u32, on: MapPoint): f32 {
  const unguided = unguidedDensity(light, facing, on)
  if (light !== firstLight) return otherFarChance(light) * unguided
  const guided: f32 = isGuided
    ? guidedChance(on.tile) * on.densityInTile + openingsDensity(origin, on.direction)
    : 0
  return (unguidedSky + unguidedFar * light.chance) * unguided + guided
}

function aimAtSurround(isAdrift: bool): void {
  lightSample.source = Source.surround
  lightSample.radiance = splat(1)
  lightSample.isAdrift = isAdrift
}

function sampleEnvironment(light: Light, origin: v128, facing: u32, random: v128, u: f32): void {
  const isMap = light.kind === LightKind.map
  if (isMap) lightSample.tile = pick(tilesOf(light), u)
  else lightSample.direction = sampleSky(facing, xOf(random), yOf(random))
  if (light === firstLight) {
    toTiles.pushIf(isMap, lightSample)
    aimAtSurround(isGuided && !isMap)
  } else {
    if (isMap) sampleTiles(light.map, fourOf<MapPoint>(lightSample))
    lightSample.radiance = radianceAt(light, lightSample.place)
    lightSample.density = environmentDensity(light, origin, facing, lightSample)
  }
}

function sampleNear(origin: v128, facing: u32, random: v128, u: f32): void {
  if (!common.lightTree) return
  const light = common.lights.at(chooseNearLight(origin, facing, u))
  if (chosenChance === 0) return
  lightSample.source = Source.near
  lightSample.isDelta = light.kind > LightKind.quadric
  if (lightSample.isDelta) sampleDeltaLight(light, origin)
  else sampleAreaLight(light, origin, xOf(random), yOf(random))
  lightSample.density *= chosenChance * nearChance()
}

function sampleFar(origin: v128, facing: u32, random: v128, u: f32): void {
  const index = pick(common.farLights, u)
  const light = common.lights.at(index)
  if (light.kind === LightKind.map || light.kind === LightKind.sky) {
    const within = smaller(ALMOST_ONE, (u - common.farLights.cumulative.at(index)) / light.chance)
    sampleEnvironment(light, origin, facing, random, within)
  } else if (light.kind === LightKind.sun) {
    lightSample.direction = sampleSun(light, xOf(random), yOf(random))
    lightSample.radiance = light.color
    lightSample.density = sunDensity(light) * otherFarChance(light)
  } else {
    sampleDeltaLight(light, origin)
    lightSample.isDelta = true
    lightSample.density = otherFarChance(light)
  }
}

function sampleGuided(origin: v128, facing: u32, random: v128, u: f32): void {
  const bin = pickBin(u)
  if (bin === NEAR_BIN) {
    sampleNear(origin, facing, random, withinBin(bin, u))
  } else if (bin === OTHER_FAR_BIN) {
    const amongFar = firstLight.chance + withinBin(bin, u) * (1 - firstLight.chance)
    sampleFar(origin, facing, random, smaller(ALMOST_ONE, amongFar))
  } else {
    const isOpening = bin >= FIRST_OPENING_BIN
    lightSample.origin = origin
    lightSample.tile = select(bin - FIRST_OPENING_BIN, bin, isOpening)
    toOpenings.pushIf(isOpening, lightSample)
    toTiles.pushIf(!isOpening, lightSample)
    aimAtSurround(isOpening)
  }
}

/** Fills `lightSample`, for a surface whose region has been entered, but `aimSamples` must follow. Its density is zero if there is none. */
export function sampleLights(origin: v128, facing: u32, random: v128): void {
  lightSample.direction = f32x4(0, 0, 1, 0)
  lightSample.distance = Infinity
  lightSample.density = 0
  lightSample.isDelta = false
  lightSample.isAdrift = false
  lightSample.source = Source.otherFar
  lightSample.u = xOf(random)
  lightSample.v = yOf(random)
  let u = zOf(random)
  if (isGuided) {
    if (u < GUIDED_SHARE) {
      sampleGuided(origin, facing, random, u / GUIDED_SHARE)
      return
    }
    u = smaller(ALMOST_ONE, (u - GUIDED_SHARE) / (1 - GUIDED_SHARE))
  }
  if (SKY_SHARE > 0) {
    if (u < SKY_SHARE) {
      sampleEnvironment(firstLight, origin, facing, random, 0)
      return
    }
    u = (u - SKY_SHARE) / (1 - SKY_SHARE)
  }
  const farShare = common.farShare
  if (u < farShare) sampleFar(origin, facing, random, u / farShare)
  else sampleNear(origin, facing, random, (u - farShare) / (1 - farShare))
}

/** Gives their directions to those that are still without. */
export function aimSamples(): void {
  for (let index: u32 = 0, count = toTiles.close(); index < count; index++)
    sampleTiles(firstLight.map, toTiles.four(index))
  for (let index: u32 = 0, count = toOpenings.close(); index < count; index++)
    sampleOpenings(toOpenings.four(index))
}

/** Completes its density, which only a sample that is going to be traced needs. It must not be adrift any more. */
export function measureSample(origin: v128, facing: u32): void {
  if (lightSample.source === Source.surround)
    lightSample.density = environmentDensity(firstLight, origin, facing, lightSample)
}

/** The chance of choosing a light that is not at infinity. */
export function chanceOfNear(light: Light, origin: v128, facing: u32): f32 {
  enterRegion(origin, facing)
  return nearChance() * nearLightChance(origin, facing, light.trail)
}

/** For one of the lights that surround the scene. If it is a map or there is a guide, the point must have been located. */
export function densityOfFar(light: Light, origin: v128, facing: u32, on: MapPoint): f32 {
  enterRegion(origin, facing)
  if (light.kind !== LightKind.sun) return environmentDensity(light, origin, facing, on)
  return isInSun(light, on.direction) ? sunDensity(light) * otherFarChance(light) : 0
}
