import type { Lobe, Roughness, Texture } from '../model.ts'
import { isConstant, product, ZERO } from './textures.ts'

export const SMOOTH: Roughness = { alphaU: ZERO, alphaV: ZERO }

export function lambertian(color: Texture): Lobe {
  return { kind: 'diffuse', color, sigmaDegrees: ZERO }
}

export function scaleLobe(lobe: Lobe, factor: Texture): Lobe {
  switch (lobe.kind) {
    case 'dielectric':
      return { ...lobe, reflect: product(lobe.reflect, factor), transmit: product(lobe.transmit, factor) }
    case 'coated':
      return { ...lobe, weight: product(lobe.weight, factor) }
    default:
      return { ...lobe, color: product(lobe.color, factor) }
  }
}

export function isBlack(lobe: Lobe): boolean {
  switch (lobe.kind) {
    case 'dielectric':
      // Where the index does not change, nothing is reflected.
      return isConstant(lobe.transmit, 0) && (isConstant(lobe.reflect, 0) || isConstant(lobe.eta, 1))
    case 'coated':
      return isConstant(lobe.weight, 0) || (isConstant(lobe.diffuse, 0) && isConstant(lobe.specular, 0))
    default:
      return isConstant(lobe.color, 0)
  }
}
