/** An amount over a time, of which the older part counts for less and less. */
export class Rate {
  readonly #halfLifeMs: number
  #amount = 0
  #durationMs = 0

  constructor(halfLifeMs: number) {
    this.#halfLifeMs = halfLifeMs
  }

  /** Unknown until some time has been measured. */
  get perSecond(): number | undefined {
    return this.#durationMs > 0 ? (1000 * this.#amount) / this.#durationMs : undefined
  }

  add(amount: number, durationMs: number): void {
    const kept = 0.5 ** (durationMs / this.#halfLifeMs)
    this.#amount = kept * this.#amount + amount
    this.#durationMs = kept * this.#durationMs + durationMs
  }
}
