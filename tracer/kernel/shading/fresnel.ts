// The share of light that a smooth interface reflects. Cosines are of the angle of incidence, and positive.
import { add, mul, scale, splat, sub } from '../vector'

/** Of the angle of refraction. Not positive under total internal reflection. */
export function refractedCosineSquared(cosine: f32, eta: f32): f32 {
  return 1 - (1 - cosine * cosine) / (eta * eta)
}

/** `eta` is the index on the far side over the index on the near side. */
export function dielectricReflectance(cosine: f32, eta: f32): f32 {
  const squared = refractedCosineSquared(cosine, eta)
  if (!(squared > 0)) return 1
  const refracted = sqrt(squared)
  const parallel = (eta * cosine - refracted) / (eta * cosine + refracted)
  const perpendicular = (cosine - eta * refracted) / (cosine + eta * refracted)
  return 0.5 * (parallel * parallel + perpendicular * perpendicular)
}

/** For the complex index `eta + ik`, in each channel. */
export function conductorReflectance(cosine: f32, eta: v128, k: v128): v128 {
  const cos2 = splat(cosine * cosine)
  const sin2 = sub(splat(1), cos2)
  // The square of the complex index less sin², as its real part and its magnitude.
  const real = sub(sub(mul(eta, eta), mul(k, k)), sin2)
  const imaginary = scale(mul(eta, k), 2)
  const magnitude = f32x4.sqrt(add(mul(real, real), mul(imaginary, imaginary)))
  const mixed = scale(f32x4.sqrt(f32x4.pmax(splat(0), scale(add(magnitude, real), 2))), cosine)
  const perpendicular = contrast(add(magnitude, cos2), mixed)
  const parallel = mul(perpendicular, contrast(add(mul(magnitude, cos2), mul(sin2, sin2)), mul(mixed, sin2)))
  return scale(add(perpendicular, parallel), 0.5)
}

/** (a - b) / (a + b), and 1 where both are zero. */
function contrast(a: v128, b: v128): v128 {
  const positive = add(a, splat(1e-20))
  return f32x4.div(sub(positive, b), add(positive, b))
}

export function fifthPower(value: f32): f32 {
  const squared = value * value
  return squared * squared * value
}

export function schlickReflectance(cosine: f32, atNormal: v128): v128 {
  return add(atNormal, scale(sub(splat(1), atNormal), fifthPower(1 - cosine)))
}
