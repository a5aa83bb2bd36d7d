import * as layout from '@idlelight/tracer/layout'
import type { BlobWriter, Pointer, Values } from '@idlelight/tracer/layout'
import type { Image, Lobe, Mapping, Material, Texture } from '../model.ts'
import { columnsOf } from './shape-records.ts'
import { isBlack, materialNeedsTangents, materialNeedsUv } from './texture-use.ts'

/** Where a blob finds an image, if it has it at all. */
export type FindImage = (image: Image) => Pointer | undefined

/** Writes the materials and textures that one cell uses, each once. */
export class MaterialWriter {
  readonly #blob: BlobWriter
  readonly #findImage: FindImage
  readonly #written = new Map<Material | Texture, number>()

  constructor(blob: BlobWriter, findImage: FindImage) {
    this.#blob = blob
    this.#findImage = findImage
  }

  material(material: Material): number {
    const { lobes, bump } = material
    if (lobes.length > layout.MAX_LOBES)
      throw new RangeError(`A material has at most ${layout.MAX_LOBES} lobes, not ${lobes.length}.`)
    return this.#once(material, () =>
      this.#blob.record(layout.Material, {
        lobes: this.#blob.table(layout.Lobe, lobes.length, (index) => this.#lobe(lobes[index])),
        lobeCount: lobes.length,
        bump: this.texture(bump),
        transmits: Number(lobes.some(transmits)),
        needsUv: Number(materialNeedsUv(material)),
        needsTangents: Number(materialNeedsTangents(material)),
      }),
    )
  }

  /** Null for none. */
  texture(texture: Texture | undefined): number {
    return texture
      ? this.#once(texture, () => this.#blob.record(layout.Texture, this.#textureValues(texture)))
      : 0
  }

  #once(key: Material | Texture, write: () => number): number {
    const offset = this.#written.get(key) ?? write()
    this.#written.set(key, offset)
    return offset
  }

  #lobe(lobe: Lobe): Values<typeof layout.Lobe.fields> {
    const { kind, ...inputs } = lobe
    const pointers = Object.entries<Texture>(inputs).map(([name, texture]): [string, number] => [
      name === 'reflect' || name === 'weight' ? 'color' : name,
      this.texture(texture),
    ])
    return { kind: layout.LobeKind[kind], ...Object.fromEntries(pointers) }
  }

  #textureValues(texture: Texture): Values<typeof layout.Texture.fields> {
    const kinds = layout.TextureKind
    switch (texture.kind) {
      case 'constant':
        return { kind: kinds.constant, value: texture.value }
      case 'image':
        return {
          kind: texture.luminance && texture.image.channels > 1 ? kinds.luminance : kinds.image,
          image: this.#findImage(texture.image),
          mapping: this.#mapping(texture.mapping),
          wrap: layout.Wrap[texture.wrap],
        }
      case 'checker':
        return {
          kind: kinds.checker,
          a: this.texture(texture.a),
          b: this.texture(texture.b),
          mapping: this.#mapping(texture.mapping),
        }
      case 'product':
        return { kind: kinds.product, a: this.texture(texture.a), b: this.texture(texture.b) }
      case 'mix':
        return {
          kind: kinds.mix,
          a: this.texture(texture.a),
          b: this.texture(texture.b),
          amount: this.texture(texture.amount),
        }
      case 'pbrt-roughness':
        return { kind: kinds.pbrtRoughness, a: this.texture(texture.a) }
    }
  }

  #mapping({ kind, transform }: Mapping): number {
    const [x, y, z, translation] = columnsOf(transform)
    return this.#blob.record(layout.Mapping, { kind: layout.MappingKind[kind], x, y, z, translation })
  }
}

function transmits(lobe: Lobe): boolean {
  return lobe.kind === 'translucent' || (lobe.kind === 'dielectric' && !isBlack(lobe.transmit))
}
