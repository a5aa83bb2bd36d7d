// What a term that is not smooth scatters, times the incoming cosine, and the density with which it is sampled.
// Directions are in the shading frame, with `outgoing` above z = 0.
import {
  addProduct,
  atLeast,
  atMost,
  complement,
  divide,
  flipped,
  isNegative,
  isPositive,
  root,
  squared,
  unless,
  where,
} from '../lanes'
import { add, mul, PI, scale, splat, sub, sumOfProducts } from '../vector'
import { Vectors } from '../vectors'
import { reserveRecord } from '../workspace'
import { burleyShape, sheenShape } from './cloth'
import { dielectricReflectance, grazingShare } from './fresnel'
import { facetDensity, hiddenFactor, stretchedLength } from './ggx'
import { reflectByFacets, Term, TermKind } from './term'

@unmanaged
export class Scattering extends Vectors {
  density: v128
}

const reflected = reserveRecord<Vectors>()
const facet = reserveRecord<Vectors>()

/** Adds to `sum`: the term's density times its chance, and in the lanes that it `reaches`, its light. */
export function addScattering(
  term: Term,
  outgoing: Vectors,
  incoming: Vectors,
  reaches: v128,
  sum: Scattering,
): void {
  if (term.kind <= TermKind.translucent) addDiffuse(term, outgoing, incoming, reaches, sum)
  else if (term.kind === TermKind.roughRefraction) addRefraction(term, outgoing, incoming, reaches, sum)
  else addGloss(term, outgoing, incoming, reaches, sum)
}

function addLight(sum: Vectors, mask: v128, color: Vectors, factor: v128): void {
  sum.add(
    where(mask, mul(color.x, factor)),
    where(mask, mul(color.y, factor)),
    where(mask, mul(color.z, factor)),
  )
}

function addDensity(sum: Scattering, mask: v128, term: Term, density: v128): void {
  sum.density = add(sum.density, where(mask, mul(term.chance, density)))
}

/** As a multiple of a Lambertian's. */
function diffuseShape(term: Term, outgoing: Vectors, incoming: Vectors, cosine: v128): v128 {
  if (term.kind === TermKind.coatedBase) return complement(grazingShare(scale(cosine, 0.5)))
  if (term.kind === TermKind.burley) return burleyShape(term.grazing, outgoing, incoming)
  if (term.kind === TermKind.sheen) return sheenShape(term.alphaU, outgoing, incoming)
  if (term.kind !== TermKind.orenNayar) return splat(1)
  const alongBoth = atLeast(0, addProduct(mul(outgoing.x, incoming.x), outgoing.y, incoming.y))
  return add(splat(1), divide(mul(term.grazing, alongBoth), f32x4.pmax(cosine, outgoing.z)))
}

function addDiffuse(term: Term, outgoing: Vectors, incoming: Vectors, reaches: v128, sum: Scattering): void {
  const cosine = f32x4.abs(incoming.z)
  const density = scale(cosine, 1 / PI)
  const isBelow = isNegative(incoming.z)
  const canBeSampled =
    term.kind === TermKind.translucent ? where(isBelow, term.isThere) : unless(isBelow, term.isThere)
  addDensity(sum, canBeSampled, term, density)
  addLight(
    sum,
    where(reaches, term.isThere),
    term.color,
    mul(diffuseShape(term, outgoing, incoming, cosine), density),
  )
}

function addGloss(term: Term, outgoing: Vectors, incoming: Vectors, reaches: v128, sum: Scattering): void {
  // A thin wall lets through the mirror image of a reflection.
  const cosine = term.kind === TermKind.thinTransmission ? f32x4.neg(incoming.z) : incoming.z
  const x = add(outgoing.x, incoming.x)
  const y = add(outgoing.y, incoming.y)
  const z = add(outgoing.z, cosine)
  const lengthSquared = sumOfProducts(x, y, z, x, y, z)
  const facets = scale(facetDensity(term.alphaU, term.alphaV, x, y, z, lengthSquared), 0.5)
  const onFacet = atMost(1, scale(root(lengthSquared), 0.5))
  const lengthOut = stretchedLength(term.alphaU, term.alphaV, outgoing)
  const isAbove = where(isPositive(cosine), term.isThere)
  addDensity(sum, isAbove, term, divide(facets, add(outgoing.z, lengthOut)))
  const hidden =
    term.kind === TermKind.coatGloss
      ? mul(scale(onFacet, 2), f32x4.pmax(cosine, outgoing.z))
      : addProduct(mul(lengthOut, cosine), stretchedLength(term.alphaU, term.alphaV, incoming), outgoing.z)
  reflectByFacets(term, onFacet, reflected)
  addLight(sum, where(reaches, isAbove), reflected, divide(mul(facets, cosine), hidden))
}

/** Walter and others, 2007. */
function addRefraction(
  term: Term,
  outgoing: Vectors,
  incoming: Vectors,
  reaches: v128,
  sum: Scattering,
): void {
  const eta = term.eta
  facet.blend(outgoing, splat(1), incoming, eta)
  facet.scale(flipped(facet.inverseLengths, facet.z))
  const outOnFacet = outgoing.dot(facet)
  const inOnFacet = incoming.dot(facet)
  const isThrough = where(isNegative(incoming.z), where(isPositive(outOnFacet), isNegative(inOnFacet)))
  const bend = addProduct(outOnFacet, eta, inOnFacet)
  const density = facetDensity(term.alphaU, term.alphaV, facet.x, facet.y, facet.z, splat(1))
  const facets = divide(mul(mul(density, outOnFacet), f32x4.neg(inOnFacet)), mul(outgoing.z, squared(bend)))
  const hiddenOut = hiddenFactor(term.alphaU, term.alphaV, outgoing)
  const hiddenBoth = add(hiddenOut, sub(hiddenFactor(term.alphaU, term.alphaV, incoming), splat(1)))
  const passed = divide(complement(dielectricReflectance(outOnFacet, eta)), hiddenBoth)
  const mask = where(isThrough, term.isThere)
  addDensity(sum, mask, term, divide(mul(facets, squared(eta)), hiddenOut))
  addLight(sum, where(reaches, mask), term.color, mul(facets, passed))
}
