/** Builds textures, folding whatever is constant so that the kernel does not work it out at every hit. */
import { gray, mapRgb } from '../color.ts'
import type { Mapping, Rgb, Texture } from '../model.ts'

export const ZERO = constant(0)
export const ONE = constant(1)

export function constant(value: number | Rgb): Texture {
  return { kind: 'constant', value: typeof value === 'number' ? gray(value) : value }
}

export function isConstant(texture: Texture, value: number): boolean {
  return texture.kind === 'constant' && texture.value.every((channel) => channel === value)
}

export function product(a: Texture, b: Texture): Texture {
  if (a.kind === 'constant' && b.kind === 'constant') return constant(mapRgb((c) => a.value[c] * b.value[c]))
  // With the constant factor always second, a chain of factors folds into one.
  if (a.kind === 'constant') return product(b, a)
  if (isConstant(b, 0)) return ZERO
  if (isConstant(b, 1)) return a
  if (b.kind === 'constant' && a.kind === 'product' && a.b.kind === 'constant') {
    return product(a.a, product(a.b, b))
  }
  return { kind: 'product', a, b }
}

export function mix(a: Texture, b: Texture, amount: Texture): Texture {
  if (isConstant(amount, 0) || areEqual(a, b)) return a
  if (isConstant(amount, 1)) return b
  if (a.kind === 'constant' && b.kind === 'constant' && amount.kind === 'constant') {
    return constant(mapRgb((c) => (1 - amount.value[c]) * a.value[c] + amount.value[c] * b.value[c]))
  }
  return { kind: 'mix', a, b, amount }
}

export function checker(a: Texture, b: Texture, mapping: Mapping): Texture {
  return areEqual(a, b) ? a : { kind: 'checker', a, b, mapping }
}

/** 1 - `texture` */
export function complement(texture: Texture): Texture {
  return clampConstant(mix(ONE, ZERO, texture), 0, Infinity)
}

/** Textures that vary are returned as they are. */
export function clampConstant(texture: Texture, low: number, high: number): Texture {
  if (texture.kind !== 'constant') return texture
  return constant(mapRgb((c) => Math.min(Math.max(texture.value[c], low), high)))
}

/** A part that is used twice counts twice, as the kernel works it out twice. */
export function partCount(texture: Texture): number {
  let count = 1
  if ('a' in texture) count += partCount(texture.a)
  if ('b' in texture) count += partCount(texture.b)
  if ('amount' in texture) count += partCount(texture.amount)
  return count
}

function areEqual(a: Texture, b: Texture): boolean {
  if (a.kind !== 'constant' || b.kind !== 'constant') return a === b
  return a.value.every((channel, c) => channel === b.value[c])
}
