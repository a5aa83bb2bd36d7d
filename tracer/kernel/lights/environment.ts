// Light from infinitely far away: an even sky, a sun, or a latitude-longitude map.
import { Distribution, Light, LightKind, Wrap } from '../../dist/layout'
import { filtered } from '../shading/image'
import { around, dot, larger, mul, PI, scale, sub, xOf, yOf } from '../vector'
import { chanceOf, cosineWeighted, onCircle, onSphere } from '../warp'
import { view } from '../workspace'
import { MapPoint } from './environment-map'
import { facingDirection } from './facing'
import { isGuided } from './guide'

/** Of a sky or a map, at a place on it. */
export function radianceAt(light: Light, place: v128): v128 {
  const image = light.map.image
  return image
    ? mul(light.color, filtered(image, yOf(place), xOf(place), Wrap.repeat, Wrap.clamp))
    : light.color
}

/** A cap whose edge is a chord `radius` from its centre has the area of a disk of that radius. */
export function sunDensity(light: Light): f32 {
  return 1 / (PI * light.radius * light.radius)
}

export function isInSun(light: Light, direction: v128): bool {
  const chord = sub(direction, light.axis)
  return dot(chord, chord) < light.radius * light.radius
}

export function sampleSun(light: Light, u: f32, v: f32): v128 {
  const drop: f32 = 0.5 * u * light.radius * light.radius
  return around(light.axis, f32x4.replace_lane(scale(onCircle(v), sqrt(drop * (2 - drop))), 2, 1 - drop))
}

/** By the cosine, where the surface has a front. */
export function sampleSky(facing: u32, u: f32, v: f32): v128 {
  const normal = facingDirection(facing)
  return dot(normal, normal) > 0 ? around(normal, cosineWeighted(u, v)) : onSphere(1 - 2 * u, v)
}

/** Indoors bounces seldom find the sky, so a guide and its learning start from all of it. */
export function tilesOf(light: Light): Distribution {
  return isGuided || view.learns ? light.map.tiles : light.map.brightTiles
}

/** Of sampling by its tiles. The point must have been sampled or located. */
export function tilesDensity(light: Light, on: MapPoint): f32 {
  return chanceOf(tilesOf(light), on.tile) * on.densityInTile
}

/** Of sampling a sky or a map with no guide. On a map, the point must have been sampled or located. */
export function unguidedDensity(light: Light, facing: u32, on: MapPoint): f32 {
  if (light.kind === LightKind.map) return tilesDensity(light, on)
  const normal = facingDirection(facing)
  return dot(normal, normal) > 0 ? larger(0, dot(normal, on.direction)) / PI : 1 / (4 * PI)
}
