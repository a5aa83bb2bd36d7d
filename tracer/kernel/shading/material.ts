// Looks a material's textures up at `point`, and lists the terms that scatter light there.
import { Lobe, LobeKind, Material, MAX_LOBES, Texture } from '../../dist/layout'
import { point } from '../geometry/surface-point'
import { clamp, larger, largestOf, mul, PI, scale, splat, sub, sumOf, xOf, yOf } from '../vector'
import { reserveTable } from '../workspace'
import { conductorReflectance, dielectricReflectance, fifthPower, schlickReflectance } from './fresnel'
import { Term, TermKind } from './term'
import { lookUp } from './texture'

const SMALLEST_ALPHA: f32 = 0.001
/** A rough surface's facets reflect more and less than its mean plane does, so neither term may starve. */
const LEAST_SHARE: f32 = 0.15

export const terms = reserveTable<Term>(2 * MAX_LOBES + 1)
export let termCount: u32 = 0

function colorOf(texture: Texture): v128 {
  return f32x4.pmax(splat(0), lookUp(texture, point.uv, point.position))
}

function numberOf(texture: Texture): f32 {
  return xOf(colorOf(texture))
}

/** `share` is about how much of `color` the term scatters. A black term is written but not counted. */
function addTerm(kind: TermKind, color: v128, share: f32): Term {
  const term = terms.at(termCount)
  term.kind = kind
  term.color = color
  term.chance = sumOf(color) * share
  termCount += u32(term.chance > 0)
  return term
}

function alphaOf(lobe: Lobe): v128 {
  const alphaU = numberOf(lobe.alphaU)
  return f32x4(alphaU, lobe.alphaV === lobe.alphaU ? alphaU : numberOf(lobe.alphaV), 1, 1)
}

function isSmooth(alpha: v128): bool {
  return xOf(alpha) < SMALLEST_ALPHA && yOf(alpha) < SMALLEST_ALPHA
}

function roughened(alpha: v128): v128 {
  return f32x4.pmax(splat(SMALLEST_ALPHA), alpha)
}

function addDiffuse(lobe: Lobe): void {
  const sigmaDegrees = numberOf(lobe.sigmaDegrees)
  if (sigmaDegrees === 0) {
    addTerm(TermKind.lambert, colorOf(lobe.color), 1)
    return
  }
  const sigma = (clamp(sigmaDegrees, 0, 90) * PI) / 180
  const variance = sigma * sigma
  const level: f32 = 1 - (0.5 * variance) / (variance + 0.33)
  const term = addTerm(TermKind.orenNayar, scale(colorOf(lobe.color), level), 1)
  term.backScatter = (0.45 * variance) / ((variance + 0.09) * level)
}

function addConductor(lobe: Lobe, cosine: f32): void {
  const alpha = alphaOf(lobe)
  const eta = colorOf(lobe.eta)
  const k = colorOf(lobe.k)
  if (isSmooth(alpha)) {
    addTerm(TermKind.smoothReflection, mul(colorOf(lobe.color), conductorReflectance(cosine, eta, k)), 1)
    return
  }
  const term = addTerm(TermKind.conductorGloss, colorOf(lobe.color), 0.8)
  term.alpha = roughened(alpha)
  term.tint = eta
  term.k = k
}

function addDielectric(lobe: Lobe, cosine: f32, fromBehind: bool): void {
  const index = larger(1e-3, numberOf(lobe.eta))
  const eta: f32 = fromBehind ? 1 / index : index
  const alpha = alphaOf(lobe)
  const reflected = eta === 1 ? f32(0) : dielectricReflectance(cosine, eta)
  // Facets between equal indices bend nothing.
  if (isSmooth(alpha) || eta === 1) {
    addTerm(TermKind.smoothReflection, scale(colorOf(lobe.color), reflected), 1)
    // Radiance spreads or gathers by eta² as it crosses, which says nothing about how much of it crosses.
    const passed = scale(colorOf(lobe.transmit), (1 - reflected) / (eta * eta))
    addTerm(TermKind.smoothRefraction, passed, eta * eta).eta = eta
    return
  }
  const share = clamp(reflected, LEAST_SHARE, 1 - LEAST_SHARE)
  const gloss = addTerm(TermKind.dielectricGloss, colorOf(lobe.color), share)
  gloss.alpha = roughened(alpha)
  gloss.eta = eta
  const refraction = addTerm(TermKind.roughRefraction, colorOf(lobe.transmit), 1 - share)
  refraction.alpha = roughened(alpha)
  refraction.eta = eta
}

/** Ashikhmin and Shirley, 2000. */
function addCoated(lobe: Lobe, cosine: f32): void {
  const weight = colorOf(lobe.color)
  const specular = colorOf(lobe.specular)
  const entering = mul(weight, f32x4.pmax(splat(0), sub(splat(1), specular)))
  const leaving: f32 = (28.0 / 23) * (1 - fifthPower(1 - 0.5 * cosine))
  addTerm(TermKind.coatedBase, scale(mul(colorOf(lobe.diffuse), entering), leaving), 1)
  const gloss = addTerm(
    TermKind.coatGloss,
    weight,
    larger(LEAST_SHARE, largestOf(schlickReflectance(cosine, specular))),
  )
  gloss.alpha = roughened(alphaOf(lobe))
  gloss.tint = specular
}

/** `cosine` is between the outgoing direction and the shading normal on its side. */
export function listTerms(material: Material, cosine: f32, fromBehind: bool): void {
  termCount = 0
  for (let index: u32 = 0; index < material.lobeCount; index++) {
    const lobe = material.lobes.at(index)
    if (lobe.kind === LobeKind.diffuse) addDiffuse(lobe)
    else if (lobe.kind === LobeKind.coated) addCoated(lobe, cosine)
    else if (lobe.kind === LobeKind.conductor) addConductor(lobe, cosine)
    else if (lobe.kind === LobeKind.dielectric) addDielectric(lobe, cosine, fromBehind)
    else if (lobe.kind === LobeKind.mirror) addTerm(TermKind.smoothReflection, colorOf(lobe.color), 1)
    else addTerm(TermKind.translucent, colorOf(lobe.color), 1)
  }
  let total: f32 = 0
  for (let index: u32 = 0; index < termCount; index++) total += terms.at(index).chance
  for (let index: u32 = 0; index < termCount; index++) terms.at(index).chance /= total
}
