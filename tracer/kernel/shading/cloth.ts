// Scattering that brightens toward grazing angles, as a multiple of a Lambertian's, in each lane.
// `incoming` counts as being above z = 0, as `outgoing` is.
import { addProduct, atLeast, divide, squared } from '../lanes'
import { add, mul, scale, splat, sub, sumOfProducts, wOf, xOf, yOf, zOf } from '../vector'
import { Vectors } from '../vectors'
import { grazingShare } from './fresnel'

/** 1 + the cosine between them, which is half the square of their sum. */
function closeness(outgoing: Vectors, incoming: Vectors): v128 {
  const cosine = sumOfProducts(
    outgoing.x,
    outgoing.y,
    outgoing.z,
    incoming.x,
    incoming.y,
    f32x4.abs(incoming.z),
  )
  return add(splat(1), cosine)
}

/** Burley, 2012. */
export function burleyShape(roughness: v128, outgoing: Vectors, incoming: Vectors): v128 {
  const atGrazing = sub(mul(roughness, closeness(outgoing, incoming)), splat(0.5))
  return mul(
    addProduct(splat(1), atGrazing, grazingShare(outgoing.z)),
    addProduct(splat(1), atGrazing, grazingShare(f32x4.abs(incoming.z))),
  )
}

function power(base: v128, exponent: v128): v128 {
  return f32x4(
    Mathf.pow(xOf(base), xOf(exponent)),
    Mathf.pow(yOf(base), yOf(exponent)),
    Mathf.pow(zOf(base), zOf(exponent)),
    Mathf.pow(wOf(base), wOf(exponent)),
  )
}

/** Estevez and Kulla's fibres (2017), with Neubelt and Pettineo's visibility (2013). */
export function sheenShape(alpha: v128, outgoing: Vectors, incoming: Vectors): v128 {
  const cosine = f32x4.abs(incoming.z)
  const up = add(outgoing.z, cosine)
  const aside = add(squared(add(outgoing.x, incoming.x)), squared(add(outgoing.y, incoming.y)))
  const sharpness = divide(splat(1), alpha)
  const sineSquared = atLeast(0, divide(aside, add(aside, squared(up))))
  const fibres = mul(add(splat(2), sharpness), power(sineSquared, scale(sharpness, 0.5)))
  return divide(fibres, scale(sub(up, mul(outgoing.z, cosine)), 8))
}
