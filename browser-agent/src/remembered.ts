/** A yes or no that outlives the page: in `localStorage` for good, in `sessionStorage` as long as its tab. */
export class Remembered {
  readonly #store: 'localStorage' | 'sessionStorage'
  readonly #key: string

  constructor(store: 'localStorage' | 'sessionStorage', name: string) {
    this.#store = store
    this.#key = `idlelight/${name}`
  }

  get(): boolean {
    try {
      return window[this.#store].getItem(this.#key) === 'yes'
    } catch {
      return false
    }
  }

  /** @returns whether it was stored: a browser may forbid that, or be out of room */
  set(value: boolean): boolean {
    try {
      window[this.#store].setItem(this.#key, value ? 'yes' : 'no')
      return true
    } catch {
      return false
    }
  }
}
