import { createHash } from 'node:crypto'

/** A single update must stay under 2 GB. */
const SLICE_BYTES = 2 ** 30
/** An update is slow to start, so small values are gathered into batches of this many words. */
const BATCH_WORDS = 8192

/** Every value starts with its kind, and whatever has a length says it, so no two read alike. */
const Kind = { number: 0, text: 1, other: 2, again: 3, numbers: 4, list: 5, object: 6, bytes: 7 }

/** The SHA-256 of plain data and typed arrays. An object that is shared is read once, and counts as shared. */
export function fingerprint(data: unknown): string {
  const hash = createHash('sha256')
  const seen = new Map<object | string, number>()
  const batch = new Float64Array(BATCH_WORDS)
  let batched = 0

  function flush(): void {
    hash.update(batch.subarray(0, batched))
    batched = 0
  }

  function put(word: number): void {
    if (batched === BATCH_WORDS) flush()
    // A NaN has many bit patterns.
    batch[batched++] = Number.isNaN(word) ? NaN : word
  }

  function begin(kind: number, word: number): void {
    put(kind)
    put(word)
  }

  function add(value: unknown): void {
    if (typeof value === 'number') begin(Kind.number, value)
    // Neither is remembered: vectors are too many, and a mesh's arrays may be read from disk anew each time.
    else if (ArrayBuffer.isView(value)) addBytes(value)
    else if (Array.isArray(value) && value.every((item) => typeof item === 'number')) addNumbers(value)
    else if (typeof value === 'string' || (typeof value === 'object' && value !== null)) addOnce(value)
    else addText(Kind.other, String(value as boolean | null | undefined))
  }

  function addOnce(value: object | string): void {
    const index = seen.get(value)
    if (index !== undefined) return begin(Kind.again, index)
    seen.set(value, seen.size)
    if (typeof value === 'string') return addText(Kind.text, value)
    if (Array.isArray(value)) {
      begin(Kind.list, value.length)
      for (const item of value) add(item)
      return
    }
    const keys = Object.keys(value)
    begin(Kind.object, keys.length)
    for (const key of keys) {
      addOnce(key)
      add((value as Record<string, unknown>)[key])
    }
  }

  function addText(kind: number, text: string): void {
    begin(kind, text.length)
    for (let at = 0; at < text.length; at++) put(text.charCodeAt(at))
  }

  function addNumbers(numbers: number[]): void {
    begin(Kind.numbers, numbers.length)
    for (const number of numbers) put(number)
  }

  function addBytes(view: ArrayBufferView): void {
    begin(Kind.bytes, view.byteLength)
    addOnce(view.constructor.name)
    flush()
    for (let at = 0; at < view.byteLength; at += SLICE_BYTES) {
      hash.update(
        new Uint8Array(view.buffer, view.byteOffset + at, Math.min(SLICE_BYTES, view.byteLength - at)),
      )
    }
  }

  add(data)
  flush()
  return hash.digest('hex')
}
