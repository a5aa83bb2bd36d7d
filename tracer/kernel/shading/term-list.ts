// The terms that scatter light at four points, and the ways of adding them that several lobes share.
// A term that no lane has is left out, and one that a lane lacks adds nothing there, so no lane depends on the others.
import { MAX_LOBES } from '../../dist/layout'
import { atLeast, atMost, complement, divide, isPositive, squared, unless, where } from '../lanes'
import { mul, splat } from '../vector'
import { Vectors } from '../vectors'
import { reserve } from '../workspace'
import { dielectricReflectance } from './fresnel'
import { Term, TERM_BYTES, TermKind } from './term'

const SMALLEST_ALPHA: f32 = 0.001
/** A rough surface's facets reflect more and less than its mean plane does, so neither term may starve. */
export const LEAST_SHARE: f32 = 0.15

/** Four for a lobe that is smooth in some lanes, twelve for the principled one, one a lane for a draft, and an open one. */
const MAX_TERMS: u32 = 4 * MAX_LOBES + 13

export function reserveTerms(): Term {
  return changetype<Term>(reserve(MAX_TERMS * TERM_BYTES))
}

/** Past the last of the list that is being made. */
export let termsEnd = changetype<Term>(0)

export function appendAt(end: Term): void {
  termsEnd = end
}

/** To be filled in, and then kept. */
export function openTerm(kind: TermKind): Term {
  termsEnd.kind = kind
  termsEnd.isCoat = false
  return termsEnd
}

/** In those of the lanes of `mask` where it is not black. `share` is about how much of its colour it scatters. */
export function keepTerm(mask: v128, share: v128): void {
  const term = termsEnd
  const chance = mul(term.color.sum, share)
  term.isThere = where(mask, isPositive(chance))
  term.chance = where(term.isThere, chance)
  if (v128.any_true(term.isThere)) termsEnd = term.next
}

export function isSmooth(alphaU: v128, alphaV: v128): v128 {
  return where(f32x4.lt(alphaU, splat(SMALLEST_ALPHA)), f32x4.lt(alphaV, splat(SMALLEST_ALPHA)))
}

export function openRoughTerm(kind: TermKind, alphaU: v128, alphaV: v128): Term {
  const term = openTerm(kind)
  term.alphaU = atLeast(SMALLEST_ALPHA, alphaU)
  term.alphaV = atLeast(SMALLEST_ALPHA, alphaV)
  return term
}

/** `eta` is the index on the far side over that on the near side. */
export function addInterface(
  reflect: Vectors,
  transmit: Vectors,
  eta: v128,
  alphaU: v128,
  alphaV: v128,
  cosine: v128,
): void {
  // Facets between equal indices bend nothing.
  const isEven = f32x4.eq(eta, splat(1))
  const reflected = unless(isEven, dielectricReflectance(cosine, eta))
  const smooth = v128.or(isSmooth(alphaU, alphaV), isEven)
  if (v128.any_true(smooth)) {
    openTerm(TermKind.smoothReflection).color.setScaled(reflect, reflected)
    keepTerm(smooth, splat(1))
    // Radiance spreads or gathers by eta² as it crosses, which says nothing about how much of it crosses.
    const refraction = openTerm(TermKind.smoothRefraction)
    refraction.color.setScaled(transmit, divide(complement(reflected), squared(eta)))
    refraction.eta = eta
    keepTerm(smooth, squared(eta))
  }
  if (i32x4.all_true(smooth)) return
  const share = atMost(1 - LEAST_SHARE, atLeast(LEAST_SHARE, reflected))
  const gloss = openRoughTerm(TermKind.dielectricGloss, alphaU, alphaV)
  gloss.color.copy(reflect)
  gloss.eta = eta
  keepTerm(v128.not(smooth), share)
  const refraction = openRoughTerm(TermKind.roughRefraction, alphaU, alphaV)
  refraction.color.copy(transmit)
  refraction.eta = eta
  keepTerm(v128.not(smooth), complement(share))
}
