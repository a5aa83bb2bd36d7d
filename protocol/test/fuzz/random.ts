import { createHash } from 'node:crypto'

/** The choices that make one input. The same seed gives the same choices. */
export class Random {
  seed
  #block
  #used = 0

  constructor(seed) {
    this.seed = seed
    this.#block = createHash('sha512').update(String(seed)).digest()
  }

  /** A whole number from 0 to `count` - 1. */
  below(count) {
    if (this.#used === this.#block.length) {
      this.#block = createHash('sha512').update(this.#block).digest()
      this.#used = 0
    }
    this.#used += 4
    return Math.floor((this.#block.readUInt32LE(this.#used - 4) / 2 ** 32) * count)
  }

  oneIn(count) {
    return this.below(count) === 0
  }

  pick(choices) {
    return choices[this.below(choices.length)]
  }

  list(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index))
  }

  bytes(least, most) {
    return Uint8Array.from(this.list(least, most, () => this.below(256)))
  }
}
