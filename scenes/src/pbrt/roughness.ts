/** From pbrt-v3's roughness parameters to GGX alphas. */
import type { Roughness, Texture } from '../model.ts'
import { SMOOTH } from '../shading/lobes.ts'
import { clampConstant, constant, isConstant } from '../shading/textures.ts'
import type { TextureInputs } from './texture-inputs.ts'

/** pbrt's microfacet surfaces are never smoother than this. */
const LEAST_ALPHA = 0.001

export function microfacets(inputs: TextureInputs, u: Texture, v = u): Roughness {
  const isRemapped = inputs.plain((layer) => layer.bool('remaproughness')) ?? true
  const alpha = (roughness: Texture): Texture =>
    clampConstant(isRemapped ? remap(roughness) : roughness, LEAST_ALPHA, Infinity)
  return { alphaU: alpha(u), alphaV: alpha(v) }
}

/** Glass alone is perfectly smooth at a roughness of 0, which remapping would turn into an alpha of 0.047. */
export function glassRoughness(inputs: TextureInputs): Roughness {
  const [u, v] = [inputs.float('uroughness', 0), inputs.float('vroughness', 0)]
  const rough = microfacets(inputs, u, v)
  return isConstant(u, 0) && isConstant(v, 0) ? SMOOTH : rough
}

function remap(roughness: Texture): Texture {
  if (roughness.kind !== 'constant') return { kind: 'pbrt-roughness', a: roughness }
  const x = Math.log(Math.max(roughness.value[0], 0.001))
  return constant(1.62142 + x * (0.819955 + x * (0.1734 + x * (0.0171201 + x * 0.000640711))))
}
