// The share of light that a smooth interface reflects, in each lane. Cosines are of the angle of incidence, and positive.
import { addProduct, atLeast, complement, divide, either, isPositive, root, squared } from '../lanes'
import { add, mul, scale, splat, sub } from '../vector'

/** Of the angle of refraction. Not positive under total internal reflection. */
export function refractedCosineSquared(cosine: v128, eta: v128): v128 {
  return complement(divide(complement(squared(cosine)), squared(eta)))
}

/** `eta` is the index on the far side over the index on the near side. */
export function dielectricReflectance(cosine: v128, eta: v128): v128 {
  const beyond = refractedCosineSquared(cosine, eta)
  const refracted = root(atLeast(0, beyond))
  const parallel = contrast(mul(eta, cosine), refracted)
  const perpendicular = contrast(cosine, mul(eta, refracted))
  return either(isPositive(beyond), scale(add(squared(parallel), squared(perpendicular)), 0.5), splat(1))
}

/** For the complex index `eta + ik`. */
export function conductorReflectance(cosine: v128, eta: v128, k: v128): v128 {
  const cos2 = squared(cosine)
  const sin2 = complement(cos2)
  // The square of the complex index less sin², as its real part and its magnitude.
  const real = sub(sub(squared(eta), squared(k)), sin2)
  const magnitude = root(add(squared(real), squared(scale(mul(eta, k), 2))))
  const mixed = mul(root(atLeast(0, scale(add(magnitude, real), 2))), cosine)
  const perpendicular = contrast(add(magnitude, cos2), mixed)
  const parallel = mul(perpendicular, contrast(addProduct(squared(sin2), magnitude, cos2), mul(mixed, sin2)))
  return scale(add(perpendicular, parallel), 0.5)
}

/** (a - b) / (a + b), and 1 where both are zero. */
function contrast(a: v128, b: v128): v128 {
  const positive = add(a, splat(1e-20))
  return divide(sub(positive, b), add(positive, b))
}

/** How far Schlick's reflectance has gone from its value head on to that at grazing angles. */
export function grazingShare(cosine: v128): v128 {
  const rest = complement(cosine)
  return mul(squared(squared(rest)), rest)
}
