// The GGX (Trowbridge-Reitz) microfacet distribution. `alpha` is (alphaU, alphaV, 1), and +z is the normal.
import { add, dot, length, mul, normalize, PI, xOf, yOf, zOf } from '../vector'
import { onSphere } from '../warp'

export function facetDensity(alpha: v128, facet: v128): f32 {
  const stretched = f32x4.div(facet, alpha)
  const squared = dot(stretched, stretched)
  return 1 / (PI * xOf(alpha) * yOf(alpha) * squared * squared)
}

/** Smith's lambda: a facet is seen from `direction` with chance 1 / (1 + lambda). */
export function lambda(alpha: v128, direction: v128): f32 {
  return 0.5 * (length(mul(alpha, direction)) / abs(zOf(direction)) - 1)
}

/** A facet normal, in proportion to its area as seen from `outgoing` (Dupuy and Benyoub, 2023). */
export function sampleVisibleFacet(alpha: v128, outgoing: v128, u: f32, v: f32): v128 {
  const stretched = normalize(mul(alpha, outgoing))
  const onCap = onSphere((1 - u) * (1 + zOf(stretched)) - zOf(stretched), v)
  return normalize(mul(alpha, add(onCap, stretched)))
}
