/** Names defined inside an attribute block, which hide those of the blocks around it until it ends. */
export class Scope<T> {
  readonly #outer?: Scope<T>
  #own?: Map<string, T>

  constructor(outer?: Scope<T>) {
    // Most blocks define nothing, and skipping them keeps look-ups short however deep they nest.
    this.#outer = outer && (outer.#own ? outer : outer.#outer)
  }

  get(name: string): T | undefined {
    let found = this.#own?.get(name)
    for (let scope = this.#outer; scope && !found; scope = scope.#outer) found = scope.#own?.get(name)
    return found
  }

  set(name: string, value: T): void {
    this.#own ??= new Map()
    this.#own.set(name, value)
  }
}
