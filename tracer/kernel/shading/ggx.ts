// The GGX (Trowbridge-Reitz) microfacet distribution, in each lane. +z is the normal.
import { addProduct, atLeast, complement, divide, root, squared } from '../lanes'
import { add, mul, PI, scale, splat, sub } from '../vector'
import { Vectors } from '../vectors'

/** For a facet along (x, y, z), whose length squared is `lengthSquared`. */
export function facetDensity(
  alphaU: v128,
  alphaV: v128,
  x: v128,
  y: v128,
  z: v128,
  lengthSquared: v128,
): v128 {
  const area = mul(alphaU, alphaV)
  const stretched = add(add(squared(mul(x, alphaV)), squared(mul(y, alphaU))), squared(mul(z, area)))
  return scale(mul(squared(divide(mul(lengthSquared, area), stretched)), area), 1 / PI)
}

/** Smith's 1 + 2 lambda, times the cosine. A facet is seen from a direction with chance 1 / (1 + lambda). */
export function stretchedLength(alphaU: v128, alphaV: v128, direction: Vectors): v128 {
  return root(
    add(add(squared(mul(alphaU, direction.x)), squared(mul(alphaV, direction.y))), squared(direction.z)),
  )
}

/** 1 + lambda. */
export function hiddenFactor(alphaU: v128, alphaV: v128, direction: Vectors): v128 {
  return scale(add(divide(stretchedLength(alphaU, alphaV, direction), f32x4.abs(direction.z)), splat(1)), 0.5)
}

/**
 * Draws a facet normal, in proportion to its area as seen from `outgoing` (Dupuy and Benyoub, 2023).
 * `cosine` and `sine` are of an angle that is spread evenly.
 */
export function sampleVisibleFacet(
  alphaU: v128,
  alphaV: v128,
  outgoing: Vectors,
  u: v128,
  cosine: v128,
  sine: v128,
  facet: Vectors,
): void {
  const shrink = divide(splat(1), stretchedLength(alphaU, alphaV, outgoing))
  const viewZ = mul(outgoing.z, shrink)
  const height = mul(complement(u), add(splat(1), viewZ))
  const onCap = sub(height, viewZ)
  const radius = root(atLeast(0, mul(complement(onCap), add(splat(1), onCap))))
  facet.set(
    mul(alphaU, addProduct(mul(radius, cosine), mul(alphaU, outgoing.x), shrink)),
    mul(alphaV, addProduct(mul(radius, sine), mul(alphaV, outgoing.y), shrink)),
    height,
  )
  facet.scale(facet.inverseLengths)
}
