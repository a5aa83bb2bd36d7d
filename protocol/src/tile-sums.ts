import { type PartialTile, rowLengthOf, type Task } from './work.ts'

export function tileBytesOf(task: Task): number {
  return 3 * BigInt64Array.BYTES_PER_ELEMENT * rowLengthOf(task) * task.height
}

/** The low one first. Every BigInt that is read may be allocated, and these are not. */
function wordsOf(sums: BigInt64Array): Int32Array {
  return new Int32Array(sums.buffer, sums.byteOffset, 2 * sums.length)
}

/** Adds partial tiles up. The sums are integers that wrap at 64 bits, so any order gives the same bits. */
export class TileSums {
  /** Three for every layer of every pixel of the tile, row by row. */
  readonly sums: BigInt64Array

  constructor(sums: BigInt64Array) {
    this.sums = sums
  }

  static blank(task: Task): TileSums {
    return new TileSums(new BigInt64Array(3 * rowLengthOf(task) * task.height))
  }

  add({ pixels, sums }: PartialTile): void {
    const [own, added] = [wordsOf(this.sums), wordsOf(sums)]
    for (let index = 0; index < pixels.length; index++) {
      for (let from = 6 * index, to = 6 * pixels[index]; from < 6 * index + 6; from += 2, to += 2) {
        const a = own[to]
        const b = added[from]
        const low = (own[to] = (a + b) | 0)
        const carry = ((a & b) | ((a | b) & ~low)) >>> 31
        own[to + 1] = (own[to + 1] + added[from + 1] + carry) | 0
      }
    }
  }

  /** Only the pixels that have found light. */
  toPartial(): PartialTile {
    return litPixelsOf(this.sums)
  }
}

/** @param pixels where each three of the sums belong. Default: one after another. */
export function litPixelsOf(sums: BigInt64Array, pixels?: Uint16Array): PartialTile {
  const words = wordsOf(sums)
  const [lit, litWords] = [new Uint16Array(sums.length / 3), new Int32Array(words.length)]
  let count = 0
  for (let index = 0; index < lit.length; index++) {
    let bits = 0
    for (let word = 0; word < 6; word++) bits |= litWords[6 * count + word] = words[6 * index + word]
    if (bits !== 0) lit[count++] = pixels ? pixels[index] : index
  }
  return { pixels: lit.subarray(0, count), sums: new BigInt64Array(litWords.buffer, 0, 3 * count) }
}
