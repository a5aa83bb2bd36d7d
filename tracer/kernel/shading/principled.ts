// glTF's material, from the top layer down. Each layer passes on what it does not scatter toward the viewer.
import { Principled, Texture } from '../../dist/layout'
import {
  addProduct,
  atLeast,
  atMost,
  complement,
  divide,
  either,
  everyLane,
  isPositive,
  squared,
  where,
} from '../lanes'
import { add, mul, scale, splat, sub } from '../vector'
import { Vectors } from '../vectors'
import { reserveRecord } from '../workspace'
import { findAlbedos, LEAST_SHEEN_ROUGHNESS } from './albedo-table'
import { grazingShare } from './fresnel'
import { findColors, numbersOf } from './look-ups'
import { TermKind } from './term'
import { addInterface, isSmooth, keepTerm, openRoughTerm, openTerm } from './term-list'

const COAT_REFLECTANCE: f32 = 0.04
/** A dim gloss is still narrow and bright, so it gets more samples than its share of the light. */
const GLOSS_FAVOUR: f32 = 2

const base = reserveRecord<Vectors>()
/** Of the layer that is being added: see `findAlbedos`. */
const albedos = reserveRecord<Vectors>()
/** These two are what `addGloss` is given, and the third is what it works out. */
const weights = reserveRecord<Vectors>()
const headOn = reserveRecord<Vectors>()
const reflected = reserveRecord<Vectors>()

function sharesOf(texture: Texture): v128 {
  return atMost(1, numbersOf(texture))
}

function findGlossAlbedos(roughness: v128, cosine: v128): void {
  const smooth = isSmooth(squared(roughness), squared(roughness))
  if (!i32x4.all_true(smooth)) findAlbedos(roughness, cosine, albedos)
  albedos.x = either(smooth, splat(1), albedos.x)
  albedos.y = either(smooth, grazingShare(cosine), albedos.y)
}

function glossAlbedo(atNormal: v128, grazing: v128): v128 {
  return addProduct(mul(atNormal, albedos.x), sub(grazing, atNormal), albedos.y)
}

function addGloss(grazing: v128, roughness: v128, isCoat: bool): void {
  const alpha = squared(roughness)
  const smooth = isSmooth(alpha, alpha)
  reflected.set(
    glossAlbedo(headOn.x, grazing),
    glossAlbedo(headOn.y, grazing),
    glossAlbedo(headOn.z, grazing),
  )
  if (v128.any_true(smooth)) {
    const mirror = openTerm(TermKind.smoothReflection)
    mirror.isCoat = isCoat
    mirror.color.copy(weights)
    mirror.color.multiply(reflected)
    keepTerm(smooth, splat(GLOSS_FAVOUR))
  }
  const gloss = openRoughTerm(TermKind.schlickGloss, alpha, alpha)
  gloss.isCoat = isCoat
  gloss.color.copy(weights)
  gloss.tint.copy(headOn)
  gloss.grazing = grazing
  keepTerm(v128.not(smooth), scale(reflected.sum, GLOSS_FAVOUR / 3))
}

/** Returns the share that passes. */
function addClearcoat(lobe: Principled, cosine: v128): v128 {
  const amount = sharesOf(lobe.clearcoat)
  if (!v128.any_true(amount)) return splat(1)
  const roughness = sharesOf(lobe.clearcoatRoughness)
  findGlossAlbedos(roughness, cosine)
  weights.setAll(amount)
  headOn.setAll(splat(COAT_REFLECTANCE))
  addGloss(splat(1), roughness, true)
  return lobe.isDisney ? splat(1) : complement(where(isPositive(amount), mul(amount, reflected.x)))
}

/** Returns the share of `weight` that passes. */
function addSheen(lobe: Principled, weight: v128, cosine: v128): v128 {
  const sheen = openTerm(TermKind.sheen)
  findColors(lobe.sheenColor, sheen.color)
  const brightest = sheen.color.largest
  if (!v128.any_true(brightest)) return splat(1)
  const roughness = atLeast(LEAST_SHEEN_ROUGHNESS, sharesOf(lobe.sheenRoughness))
  findAlbedos(roughness, cosine, albedos)
  // The model can give back more than it gets at grazing angles.
  sheen.color.scale(divide(weight, atLeast(1, albedos.z)))
  sheen.alphaU = squared(roughness)
  keepTerm(everyLane(), atLeast(0.02, albedos.z))
  return atLeast(0, complement(mul(brightest, atMost(1, albedos.z))))
}

function addThinWall(share: v128, roughness: v128): void {
  const alpha = squared(roughness)
  const smooth = isSmooth(alpha, alpha)
  const clear = openTerm(TermKind.smoothRefraction)
  clear.color.setScaled(base, share)
  clear.eta = splat(1)
  keepTerm(smooth, splat(1))
  openRoughTerm(TermKind.thinTransmission, alpha, alpha).color.setScaled(base, divide(share, albedos.x))
  keepTerm(v128.not(smooth), albedos.x)
}

/** Metal and non-metal share their facets, so one gloss serves both. Returns the share of the non-metal's light that passes. */
function addSpecular(
  lobe: Principled,
  weight: v128,
  metallic: v128,
  nonMetal: v128,
  roughness: v128,
  eta: v128,
): v128 {
  const specular = sharesOf(lobe.specular)
  const contrast = squared(divide(sub(eta, splat(1)), add(eta, splat(1))))
  // What the facets hide bounces on among them, and is tinted again (Turquin, 2019).
  const lost = lobe.isDisney
    ? splat(0)
    : divide(complement(albedos.x), mul(albedos.x, atLeast(1e-6, add(metallic, nonMetal))))
  let mostReflected = splat(0)
  findColors(lobe.specularColor, headOn)
  for (let channel: u32 = 0; channel < 3; channel++) {
    const ofNonMetal = mul(specular, atMost(1, mul(headOn.at(channel), contrast)))
    const ofBoth = addProduct(mul(base.at(channel), metallic), ofNonMetal, nonMetal)
    const regained = addProduct(splat(1), ofBoth, lost)
    headOn.put(channel, ofBoth)
    weights.put(channel, mul(regained, weight))
    mostReflected = f32x4.pmax(mostReflected, mul(regained, glossAlbedo(ofNonMetal, specular)))
  }
  addGloss(addProduct(metallic, specular, nonMetal), roughness, false)
  return lobe.isDisney ? splat(1) : atLeast(0, complement(mostReflected))
}

export function addPrincipled(lobe: Principled, viewCosine: v128, coatCosine: v128, fromBehind: v128): void {
  const cosine = atMost(1, viewCosine)
  let weight = addClearcoat(lobe, atMost(1, coatCosine))
  weight = mul(weight, addSheen(lobe, weight, cosine))
  findColors(lobe.baseColor, base)
  base.set(atMost(1, base.x), atMost(1, base.y), atMost(1, base.z))
  const metallic = sharesOf(lobe.metallic)
  const roughness = sharesOf(lobe.roughness)
  const transmission = sharesOf(lobe.transmission)
  const eta = atLeast(1e-3, numbersOf(lobe.eta))

  const glass = lobe.isSolid ? mul(complement(metallic), transmission) : splat(0)
  if (v128.any_true(glass)) {
    weights.setAll(mul(weight, glass))
    reflected.setScaled(base, mul(weight, glass))
    const inward = either(fromBehind, divide(splat(1), eta), eta)
    addInterface(weights, reflected, inward, squared(roughness), squared(roughness), cosine)
  }

  const nonMetal = sub(complement(metallic), glass)
  findGlossAlbedos(roughness, cosine)
  const below = mul(mul(weight, nonMetal), addSpecular(lobe, weight, metallic, nonMetal, roughness, eta))
  const thin = lobe.isSolid ? splat(0) : transmission
  const diffuse = openTerm(lobe.isDisney ? TermKind.burley : TermKind.lambert)
  diffuse.color.setScaled(base, mul(below, complement(thin)))
  diffuse.grazing = roughness
  keepTerm(everyLane(), splat(1))
  if (v128.any_true(thin)) addThinWall(mul(below, thin), roughness)
}
