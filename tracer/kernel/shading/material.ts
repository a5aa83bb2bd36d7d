// Looks a material's textures up at four points, and lists the terms that scatter light there.
import { Lobe, LobeKind, Material, Texture } from '../../dist/layout'
import { atLeast, atMost, complement, divide, either, everyLane, mix, squared } from '../lanes'
import { add, mul, PI, scale, splat } from '../vector'
import { Vectors } from '../vectors'
import { reserveRecord } from '../workspace'
import { conductorReflectance, grazingShare } from './fresnel'
import { findColors, numbersOf } from './look-ups'
import { addPrincipled } from './principled'
import { TermKind } from './term'
import { addInterface, isSmooth, keepTerm, LEAST_SHARE, openRoughTerm, openTerm } from './term-list'

/** What a lobe's textures give. */
const color = reserveRecord<Vectors>()
const first = reserveRecord<Vectors>()
const second = reserveRecord<Vectors>()

function alphaVOf(lobe: Lobe, alphaU: v128): v128 {
  return lobe.alphaV === lobe.alphaU ? alphaU : numbersOf(lobe.alphaV)
}

function addPlain(kind: TermKind, texture: Texture): void {
  findColors(texture, openTerm(kind).color)
  keepTerm(everyLane(), splat(1))
}

/** Where sigma is zero, Oren and Nayar's model is exactly Lambert's. */
function addDiffuse(lobe: Lobe): void {
  const sigmaDegrees = numbersOf(lobe.sigmaDegrees)
  if (!v128.any_true(sigmaDegrees)) {
    addPlain(TermKind.lambert, lobe.color)
    return
  }
  const variance = squared(scale(atMost(90, sigmaDegrees), PI / 180))
  const level = complement(divide(scale(variance, 0.5), add(variance, splat(0.33))))
  const term = openTerm(TermKind.orenNayar)
  findColors(lobe.color, term.color)
  term.color.scale(level)
  term.grazing = divide(scale(variance, 0.45), mul(add(variance, splat(0.09)), level))
  keepTerm(everyLane(), splat(1))
}

function addConductor(lobe: Lobe, cosine: v128): void {
  const alphaU = numbersOf(lobe.alphaU)
  const alphaV = alphaVOf(lobe, alphaU)
  const smooth = isSmooth(alphaU, alphaV)
  findColors(lobe.color, color)
  findColors(lobe.eta, first)
  findColors(lobe.k, second)
  if (v128.any_true(smooth)) {
    const mirror = openTerm(TermKind.smoothReflection)
    for (let channel: u32 = 0; channel < 3; channel++)
      mirror.color.put(channel, conductorReflectance(cosine, first.at(channel), second.at(channel)))
    mirror.color.multiply(color)
    keepTerm(smooth, splat(1))
  }
  const gloss = openRoughTerm(TermKind.conductorGloss, alphaU, alphaV)
  gloss.color.copy(color)
  gloss.tint.copy(first)
  gloss.k.copy(second)
  keepTerm(v128.not(smooth), splat(0.8))
}

function addDielectric(lobe: Lobe, cosine: v128, fromBehind: v128): void {
  const index = atLeast(1e-3, numbersOf(lobe.eta))
  const alphaU = numbersOf(lobe.alphaU)
  findColors(lobe.color, first)
  findColors(lobe.transmit, second)
  addInterface(
    first,
    second,
    either(fromBehind, divide(splat(1), index), index),
    alphaU,
    alphaVOf(lobe, alphaU),
    cosine,
  )
}

/** Ashikhmin and Shirley, 2000. */
function addCoated(lobe: Lobe, cosine: v128): void {
  const specular = first
  findColors(lobe.color, color)
  findColors(lobe.specular, specular)
  const base = openTerm(TermKind.coatedBase).color
  const leaving = scale(complement(grazingShare(scale(cosine, 0.5))), 28.0 / 23)
  findColors(lobe.diffuse, base)
  for (let channel: u32 = 0; channel < 3; channel++) {
    const entering = mul(color.at(channel), atLeast(0, complement(specular.at(channel))))
    base.put(channel, mul(mul(base.at(channel), entering), leaving))
  }
  keepTerm(everyLane(), splat(1))
  const alphaU = numbersOf(lobe.alphaU)
  const gloss = openRoughTerm(TermKind.coatGloss, alphaU, alphaVOf(lobe, alphaU))
  gloss.color.copy(color)
  gloss.tint.copy(specular)
  gloss.grazing = splat(1)
  keepTerm(everyLane(), atLeast(LEAST_SHARE, mix(specular.largest, splat(1), grazingShare(cosine))))
}

/** `cosine` is between the outgoing direction and the shading normal on its side, and `coatCosine` the coat's. */
export function listTerms(material: Material, cosine: v128, coatCosine: v128, fromBehind: v128): void {
  for (let index: u32 = 0; index < material.lobeCount; index++) {
    const lobe = material.lobes.at(index)
    if (lobe.kind === LobeKind.diffuse) addDiffuse(lobe)
    else if (lobe.kind === LobeKind.coated) addCoated(lobe, cosine)
    else if (lobe.kind === LobeKind.principled) addPrincipled(lobe.principled, cosine, coatCosine, fromBehind)
    else if (lobe.kind === LobeKind.conductor) addConductor(lobe, cosine)
    else if (lobe.kind === LobeKind.dielectric) addDielectric(lobe, cosine, fromBehind)
    else
      addPlain(lobe.kind === LobeKind.mirror ? TermKind.smoothReflection : TermKind.translucent, lobe.color)
  }
}
