import { Mapping, MappingKind, Texture, TextureKind } from '../../dist/layout'
import {
  add,
  combine,
  dot,
  larger,
  mul,
  normalize,
  PI,
  splat,
  sub,
  sumOf,
  vector,
  wOf,
  xOf,
  yOf,
  zOf,
} from '../vector'
import { halfTurnsOf } from '../warp'
import { filtered, unfiltered } from './image'

let vertexColor = splat(1)

/** For the look-ups that follow. */
export function setVertexColor(color: v128): void {
  vertexColor = color
}

/** (theta / pi, phi / 2 pi) of a direction, with theta from +z and phi from +x. */
function sphericalCoordinates(direction: v128): v128 {
  const x = xOf(direction)
  const y = yOf(direction)
  const angles = halfTurnsOf(vector(sqrt(x * x + y * y), y, 0), vector(zOf(direction), x, 0))
  const turns = yOf(angles) * 0.5
  return vector(xOf(angles), turns - floor(turns), 0)
}

function mapped(mapping: Mapping, uv: v128, position: v128): v128 {
  let source = position
  if (mapping.kind === MappingKind.uv) source = f32x4.shuffle(uv, splat(0), 0, 1, 4, 5)
  else if (mapping.kind === MappingKind.secondUv) source = f32x4.shuffle(uv, splat(0), 2, 3, 4, 5)
  const place = add(combine(mapping.x, mapping.y, mapping.z, source), mapping.translation)
  if (mapping.kind === MappingKind.spherical) return sphericalCoordinates(place)
  if (mapping.kind !== MappingKind.cylindrical) return place
  return vector(0.5 + Mathf.atan2(yOf(place), xOf(place)) / (2 * PI), zOf(normalize(place)), 0)
}

function imageColor(texture: Texture, uv: v128, position: v128): v128 {
  const place = mapped(texture.mapping, uv, position)
  if (texture.nearest)
    return unfiltered(texture.image, xOf(place), 1 - yOf(place), texture.wrapS, texture.wrapT)
  return filtered(texture.image, xOf(place), 1 - yOf(place), texture.wrapS, texture.wrapT)
}

function pbrtRoughnessToAlpha(roughness: f32): f32 {
  const x = Mathf.log(larger(1e-3, roughness))
  return 1.62142 + x * (0.819955 + x * (0.1734 + x * (0.0171201 + x * 0.000640711)))
}

function varyingColor(texture: Texture, uv: v128, position: v128): v128 {
  switch (texture.kind) {
    case TextureKind.image:
      return imageColor(texture, uv, position)
    case TextureKind.luminance:
      return splat(dot(imageColor(texture, uv, position), vector(0.212671, 0.71516, 0.072169)))
    case TextureKind.checker: {
      const square = i32(sumOf(f32x4.floor(mapped(texture.mapping, uv, position))))
      return lookUp(square & 1 ? texture.b : texture.a, uv, position)
    }
    case TextureKind.product:
      return mul(lookUp(texture.a, uv, position), lookUp(texture.b, uv, position))
    case TextureKind.mix: {
      const a = lookUp(texture.a, uv, position)
      return add(a, mul(sub(lookUp(texture.b, uv, position), a), lookUp(texture.amount, uv, position)))
    }
    case TextureKind.vertexColor:
      return vertexColor
    case TextureKind.vertexAlpha:
      return splat(wOf(vertexColor))
    default:
      return splat(pbrtRoughnessToAlpha(xOf(lookUp(texture.a, uv, position))))
  }
}

export function lookUp(texture: Texture, uv: v128, position: v128): v128 {
  return texture.kind === TextureKind.constant ? texture.value : varyingColor(texture, uv, position)
}
