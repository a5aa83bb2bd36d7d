import { NormalMap } from '../../dist/layout'
import { point } from '../geometry/surface-point'
import {
  add,
  addScaled,
  combine,
  cross,
  dot,
  larger,
  mul,
  normalize,
  scale,
  smaller,
  splat,
  sub,
  vector,
} from '../vector'
import { applyBump } from './bump'
import { lookUp } from './texture'

/** A mapped normal is turned back until the view's reflection clears the true surface by this cosine, or it would be black. */
const LEAST_COSINE: f32 = 0.05

/** The shading normal of `point`, tilted by a map. It stays on the front. */
function mappedNormal(map: NormalMap, towardViewer: v128): v128 {
  const normal = point.shadingNormal
  const flattened = addScaled(point.tangent, normal, -dot(point.tangent, normal))
  if (!(dot(flattened, flattened) > 1e-30)) return normal
  const tangent = normalize(flattened)
  const texel = sub(scale(lookUp(map.texture, point.uv, point.position), 2), splat(1))
  const local = mul(texel, vector(map.scale, map.scale * point.handedness, 1))
  const tilted = combine(tangent, cross(normal, tangent), normal, local)
  if (!(dot(tilted, tilted) > 1e-12)) return normal
  const mapped = normalize(tilted)
  const front = scale(towardViewer, copysign<f32>(1, dot(point.normal, towardViewer)))
  const reflected = sub(scale(mapped, 2 * dot(mapped, front)), front)
  const shortfall = smaller(LEAST_COSINE, dot(front, point.normal)) - dot(reflected, point.normal)
  if (shortfall <= 0 && dot(mapped, front) > 0) return mapped
  return normalize(add(front, normalize(addScaled(reflected, point.normal, larger(0, shortfall)))))
}

/** Applies the material's bump and normal maps to `point`. */
export function tiltNormals(towardViewer: v128): void {
  const material = point.surface.material
  const bump = material.bump
  if (bump) applyBump(bump)
  const normalMap = material.normalMap
  const coatNormalMap = material.coatNormalMap
  if (!normalMap && !coatNormalMap) return
  point.coatNormal = coatNormalMap ? mappedNormal(coatNormalMap, towardViewer) : point.shadingNormal
  if (normalMap) point.shadingNormal = mappedNormal(normalMap, towardViewer)
}
