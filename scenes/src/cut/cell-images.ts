// The images that one cell imports: the common blob's first, and then its own, whole or as tiles.
import * as layout from '@idlelight/tracer/layout'
import type { BlobWriter, Pointer } from '@idlelight/tracer/layout'
import type { Image, Shape } from '../model.ts'
import type { Box } from './bounds.ts'
import { isTiled, markTiles, tileCount, tilesOf } from './image-tiles.ts'
import { isInstance, type Part } from './primitives.ts'
import { imageTexturesOf } from './texture-use.ts'

export class CellImages {
  readonly #blob: BlobWriter
  readonly #commonCount: number
  readonly #imports: Map<Image, number>
  /** For each tiled image, which tiles the cell can show. */
  readonly #shown = new Map<Image, Uint8Array>()
  readonly #tileTables = new Map<Image, number>()

  /** `box` holds every hit that the cell shades. */
  constructor(blob: BlobWriter, commonImages: Image[], parts: Iterable<Part>, box: Box) {
    this.#blob = blob
    this.#commonCount = commonImages.length
    this.#imports = new Map(commonImages.map((image, index) => [image, index]))
    const seen = new Set<Shape[]>()
    for (const { owner, ids } of parts) {
      const { item, firstId } = owner
      if (!isInstance(item)) {
        this.#note(item, () => ids.map((id) => id - firstId), box)
      } else if (!seen.has(item.prototype.shapes)) {
        seen.add(item.prototype.shapes)
        for (const shape of item.prototype.shapes) this.#note(shape)
      }
    }
  }

  get own(): Image[] {
    return [...this.#imports.keys()].slice(this.#commonCount)
  }

  find(image: Image): Pointer {
    const shown = this.#shown.get(image)
    if (!shown) return this.#import(image)
    const offset = this.#tileTables.get(image) ?? this.#writeTiled(image, shown)
    this.#tileTables.set(image, offset)
    return offset
  }

  /** Without `triangles`, any part of the shape's images may be read. */
  #note(shape: Shape, triangles?: () => Uint32Array, box?: Box): void {
    for (const texture of imageTexturesOf(shape)) {
      const { image, mapping } = texture
      if (!isTiled(image) || this.#imports.has(image)) continue
      const shown = this.#shown.get(image) ?? new Uint8Array(tileCount(image))
      this.#shown.set(image, shown)
      if (!triangles || shape.kind !== 'mesh' || mapping.kind !== 'uv') shown.fill(1)
      // A ray's holes are looked up again in each cell that it reaches, also those behind it.
      else markTiles(shown, texture, shape, triangles(), (shape.alpha ?? shape.shadowAlpha) ? undefined : box)
    }
  }

  #import(image: Image): Pointer {
    const imported = this.#imports.get(image) ?? this.#imports.size
    this.#imports.set(image, imported)
    return { imported }
  }

  #writeTiled(image: Image, shown: Uint8Array): number {
    const tiles = tilesOf(image)
    return this.#blob.record(layout.Image, {
      width: image.width,
      height: image.height,
      tiles: this.#blob.table(layout.ImageLink, tiles.length, (index) => ({
        image: shown[index] ? this.#import(tiles[index]) : 0,
      })),
    })
  }
}
