// Draws a direction from each of four BSDFs. Each lane chooses a term of its own.
import { atLeast, complement, divide, either, isNegative, isPositive, root, unless, where } from '../lanes'
import { mul, scale, splat, sub } from '../vector'
import { Vectors } from '../vectors'
import { cosinesOf, sinesOf } from '../warp'
import { reserveRecord } from '../workspace'
import { Bsdfs } from './bsdfs'
import { refractedCosineSquared } from './fresnel'
import { sampleVisibleFacet } from './ggx'
import { reserveFrames } from './shading-frames'
import { Term, TermKind } from './term'

/** It is each lane's direction, or zero where the sample is lost. */
@unmanaged
export class BsdfSamples extends Vectors {
  /** About how many radians the term's samples spread over, the narrowest way. Not for smooth ones. */
  width: v128
  isSmooth: v128
  /** For a smooth term, its colour over its chance. */
  gain: Vectors
}

export function reserveBsdfSamples(): BsdfSamples {
  const made = reserveRecord<BsdfSamples>()
  made.gain = reserveRecord<Vectors>()
  return made
}

/** Of each lane's term. */
@unmanaged
class Chosen {
  kinds: v128
  isCoat: v128
  alphaU: v128
  alphaV: v128
  eta: v128

  is(kind: TermKind): v128 {
    return i32x4.eq(this.kinds, i32x4.splat(kind))
  }

  isPast(kind: TermKind): v128 {
    return i32x4.gt_s(this.kinds, i32x4.splat(kind))
  }

  take(mask: v128, term: Term): void {
    this.kinds = either(mask, i32x4.splat(term.kind), this.kinds)
    this.isCoat = either(mask, i32x4.splat(-i32(term.isCoat)), this.isCoat)
    if (term.kind <= TermKind.translucent) return
    this.alphaU = either(mask, term.alphaU, this.alphaU)
    this.alphaV = either(mask, term.alphaV, this.alphaV)
    this.eta = either(mask, term.eta, this.eta)
  }
}

const chosen = reserveRecord<Chosen>()
const mixedFrames = reserveFrames()
const spare = reserveRecord<Vectors>()
const facet = reserveRecord<Vectors>()
const normals = reserveRecord<Vectors>()
normals.fill(f32x4(0, 0, 1, 0))
const local = reserveRecord<Vectors>()
const turned = reserveRecord<Vectors>()

/** Each lane takes its terms in turn until `u` is used up, so rounding leaves it with the last. */
function chooseTerms(bsdfs: Bsdfs, u: v128, samples: BsdfSamples): void {
  chosen.kinds = chosen.isCoat = splat(0)
  let left = u
  for (let term = bsdfs.firstTerm; term !== bsdfs.termsEnd; term = term.next) {
    const takes = unless(isNegative(left), term.isThere)
    chosen.take(takes, term)
    left = sub(left, term.chance)
    if (!term.isSmooth) continue
    spare.setScaled(term.color, divide(splat(1), term.chance))
    samples.gain.choose(takes, spare, samples.gain)
  }
  samples.isSmooth = chosen.isPast(TermKind.roughRefraction)
}

/** Sets `turned` in the lanes that refract. Returns those of them that get through. */
function refract(refracts: v128, outgoing: Vectors, onFacet: v128): v128 {
  const beyond = refractedCosineSquared(onFacet, chosen.eta)
  const shrink = divide(splat(1), chosen.eta)
  spare.blend(outgoing, f32x4.neg(shrink), facet, sub(mul(onFacet, shrink), root(atLeast(0, beyond))))
  turned.choose(refracts, spare, turned)
  return where(refracts, where(isPositive(beyond), isNegative(turned.z)))
}

/** Sets `turned` and the widths. Returns the lanes whose samples are not lost. */
function turnAtFacets(outgoing: Vectors, samples: BsdfSamples): v128 {
  const onFacet = outgoing.dot(facet)
  turned.blend(facet, scale(onFacet, 2), outgoing, splat(-1))
  const refracts = v128.or(chosen.is(TermKind.roughRefraction), chosen.is(TermKind.smoothRefraction))
  let isKept = unless(refracts, isPositive(turned.z))
  // A reflection narrows toward grazing angles, and a refraction as the two indices near each other.
  let narrowing = outgoing.z
  turned.z = either(chosen.is(TermKind.thinTransmission), f32x4.neg(turned.z), turned.z)
  if (v128.any_true(refracts)) {
    isKept = v128.or(isKept, refract(refracts, outgoing, onFacet))
    narrowing = either(refracts, f32x4.abs(complement(divide(splat(1), chosen.eta))), narrowing)
  }
  samples.width = mul(f32x4.pmin(chosen.alphaU, chosen.alphaV), narrowing)
  return isKept
}

export function sampleBsdfs(bsdfs: Bsdfs, u: v128, v: v128, which: v128, samples: BsdfSamples): void {
  chooseTerms(bsdfs, which, samples)
  let frames = bsdfs.base
  if (bsdfs.coat !== frames) (frames = mixedFrames).choose(chosen.isCoat, bsdfs.coat, bsdfs.base)
  const cosine = cosinesOf(v)
  const sine = sinesOf(v)
  const radius = root(u)
  local.set(mul(cosine, radius), mul(sine, radius), root(complement(u)))
  local.z = either(chosen.is(TermKind.translucent), f32x4.neg(local.z), local.z)
  const hasFacet = chosen.isPast(TermKind.translucent)
  if (v128.any_true(hasFacet)) {
    if (v128.any_true(unless(samples.isSmooth, hasFacet)))
      sampleVisibleFacet(chosen.alphaU, chosen.alphaV, frames.outgoing, u, cosine, sine, facet)
    facet.choose(samples.isSmooth, normals, facet)
    const isKept = turnAtFacets(frames.outgoing, samples)
    turned.set(where(isKept, turned.x), where(isKept, turned.y), where(isKept, turned.z))
    local.choose(hasFacet, turned, local)
  }
  samples.width = either(hasFacet, samples.width, splat(1))
  frames.toWorld(local, samples)
}
