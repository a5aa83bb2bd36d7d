import type { Material, Texture } from '../model.ts'

/** Makes equal materials and textures the same object, so that the cutter stores each once. */
export class Interner {
  readonly #byKey = new Map<string, object>()
  readonly #ids = new Map<object, number>()

  share<T extends Material | Texture>(value: T): T {
    return this.#share(value) as T
  }

  #share(node: object): object {
    if (this.#ids.has(node)) return node
    // Images are too big to compare, and are already shared by file.
    if ('texels' in node) return this.#remember(node)
    const fields = Object.entries(node).map(([name, field]: [string, unknown]): [string, unknown] => [
      name,
      field instanceof Object ? this.#share(field) : field,
    ])
    const key = fields
      .map(
        ([name, field]) => `${name}=${field instanceof Object ? `#${this.#ids.get(field)}` : String(field)}`,
      )
      .join()
    let shared = this.#byKey.get(key)
    if (!shared) {
      shared = this.#remember(
        Array.isArray(node) ? fields.map(([, field]) => field) : Object.fromEntries(fields),
      )
      this.#byKey.set(key, shared)
    }
    return shared
  }

  #remember(node: object): object {
    this.#ids.set(node, this.#ids.size)
    return node
  }
}
