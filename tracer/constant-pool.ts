// V8 builds a vector constant anew wherever it is used, in several instructions. Loading one takes a single instruction.

/** The pool lies below this, and the compiler's own static data above. */
export const POOL_END = 8192
const VECTOR_BYTES = 16
/** The processor makes these for nothing. */
const FREE = /^(0x00000000 ?){4}$|^(0xffffffff ?){4}$/

/** @param text a module as Binaryen prints it, with its functions last */
export function poolVectorConstants(text: string): string {
  const functionsAt = text.indexOf('\n (func ')
  const addresses = new Map<string, number>()
  const functions = text
    .slice(functionsAt)
    .replaceAll(/\(v128\.const i32x4 ([^)]+)\)/g, (constant, words: string) => {
      if (FREE.test(words)) return constant
      if (!addresses.has(words)) addresses.set(words, POOL_END - VECTOR_BYTES * (addresses.size + 1))
      return `(v128.load (i32.const ${addresses.get(words)}))`
    })
  const start = POOL_END - VECTOR_BYTES * addresses.size
  if (start < 0) throw new RangeError(`${addresses.size} vector constants do not fit in ${POOL_END} bytes.`)
  const words = [...addresses.keys()].toReversed().flatMap((it) => it.split(' ').map(Number))
  const escaped = Buffer.from(Uint32Array.from(words).buffer).toString('hex').replaceAll(/../g, '\\$&')
  return `${text.slice(0, functionsAt)}\n (data $pool (i32.const ${start}) "${escaped}")${functions}`
}
