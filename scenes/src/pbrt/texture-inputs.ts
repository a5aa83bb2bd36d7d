import type { Rgb, Texture } from '../model.ts'
import { quote } from '../scene-error.ts'
import { constant } from '../shading/textures.ts'
import { COLOR_TYPES, colorOf, type Parameters } from './parameters.ts'
import type { Scope } from './scope.ts'

/** pbrt keeps the names of the two apart, and converts neither to the other. */
export type TextureType = 'float' | 'spectrum'
export type NamedTextures = Record<TextureType, Scope<Texture>>

/** Reads parameters that may be a value or the name of a texture. The first layer that has one wins. */
export class TextureInputs {
  readonly layers: Parameters[]
  readonly #named: NamedTextures

  constructor(layers: Parameters[], named: NamedTextures) {
    this.layers = layers
    this.#named = named
  }

  color(name: string, fallback: number | Rgb): Texture {
    return this.find(name, 'spectrum') ?? constant(fallback)
  }

  float(name: string, fallback: number): Texture {
    return this.find(name, 'float') ?? constant(fallback)
  }

  /** For parameters that cannot be textures. */
  plain<T>(read: (layer: Parameters) => T | undefined): T | undefined {
    return this.layers.map(read).find((value) => value !== undefined)
  }

  find(name: string, type: TextureType): Texture | undefined {
    for (const layer of this.layers) {
      const reference = layer.findOne(name, ['texture'])
      if (reference) {
        const [textureName] = reference.strings
        const texture = this.#named[type].get(textureName)
        if (!texture) {
          layer.warn(
            `there is no ${type} texture ${quote(textureName)}; "${name}" keeps its default`,
            reference.place,
          )
        }
        return texture
      }
      const value = layer.findOne(name, type === 'float' ? ['float'] : COLOR_TYPES, 'use first')
      if (value) return constant(type === 'float' ? value.numbers[0] : colorOf(value))
    }
    return undefined
  }
}
