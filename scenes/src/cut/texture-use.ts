// What a shape's textures need from the cell that holds it.
import type { Image, Lobe, Material, Shape, Texture } from '../model.ts'
import type { ImageTexture } from './image-tiles.ts'

function isTexture(value: unknown): value is Texture {
  return typeof value === 'object'
}

function inputsOf(texture: Texture): Texture[] {
  if (texture.kind === 'constant' || texture.kind === 'image') return []
  if (texture.kind === 'pbrt-roughness') return [texture.a]
  return texture.kind === 'mix' ? [texture.a, texture.b, texture.amount] : [texture.a, texture.b]
}

/** The roots and all that they are made from, each once. */
function reachable(roots: (Texture | undefined)[]): Texture[] {
  const found = new Set(roots.filter(isTexture))
  for (const texture of found) for (const input of inputsOf(texture)) found.add(input)
  return [...found]
}

function materialRoots({ lobes, bump }: Material): (Texture | undefined)[] {
  return [bump, ...lobes.flatMap((lobe) => Object.values(lobe).filter(isTexture))]
}

function shapeTextures(shape: Shape): Texture[] {
  return reachable([
    ...materialRoots(shape.material),
    ...(shape.kind === 'mesh' ? [shape.alpha, shape.shadowAlpha] : []),
  ])
}

function readsUv(texture: Texture): boolean {
  return 'mapping' in texture && texture.mapping.kind === 'uv'
}

export function isBlack(texture: Texture): boolean {
  return texture.kind === 'constant' && texture.value.every((channel) => channel === 0)
}

function isAnisotropic(lobe: Lobe): boolean {
  if (!('alphaU' in lobe) || lobe.alphaU === lobe.alphaV) return false
  const { alphaU, alphaV } = lobe
  return alphaU.kind !== 'constant' || alphaV.kind !== 'constant' || alphaU.value[0] !== alphaV.value[0]
}

export function imageTexturesOf(shape: Shape): ImageTexture[] {
  return shapeTextures(shape).filter((texture) => texture.kind === 'image')
}

export function imagesOf(shape: Shape): Image[] {
  return imageTexturesOf(shape).map((texture) => texture.image)
}

export function materialNeedsUv(material: Material): boolean {
  return reachable(materialRoots(material)).some(readsUv)
}

export function materialNeedsTangents(material: Material): boolean {
  return material.bump !== undefined || material.lobes.some(isAnisotropic)
}

/** Tangents follow the uvs, so they need them too. */
export function shapeNeedsUv(shape: Shape): boolean {
  return shapeTextures(shape).some(readsUv) || materialNeedsTangents(shape.material)
}
