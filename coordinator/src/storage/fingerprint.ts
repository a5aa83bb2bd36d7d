import { createHash } from 'node:crypto'

/** A single update must stay under 2 GB. */
const SLICE_BYTES = 2 ** 30

/** The SHA-256 of plain data and typed arrays. An object that is shared is read once, and counts as shared. */
export function fingerprint(data: unknown): string {
  const hash = createHash('sha256')
  const seen = new Map<object, number>()

  function add(value: unknown): void {
    if (typeof value === 'string') hash.update(JSON.stringify(value))
    else if (typeof value !== 'object' || value === null)
      hash.update(Object.is(value, -0) ? '-0,' : `${String(value)},`)
    else if (seen.has(value)) hash.update(`@${seen.get(value)},`)
    else addContents(value)
  }

  function addContents(value: object): void {
    // Neither is remembered: vectors are too many, and a mesh's arrays may be read from disk anew each time.
    if (ArrayBuffer.isView(value)) return addBytes(value)
    if (Array.isArray(value) && value.every((item) => typeof item === 'number')) {
      return addBytes(Float64Array.from(value))
    }
    seen.set(value, seen.size)
    hash.update('{')
    for (const [key, field] of Object.entries(value)) {
      hash.update(`${key}:`)
      add(field)
    }
    hash.update('}')
  }

  function addBytes(view: ArrayBufferView): void {
    hash.update(`${view.constructor.name} ${view.byteLength},`)
    for (let at = 0; at < view.byteLength; at += SLICE_BYTES) {
      hash.update(
        new Uint8Array(view.buffer, view.byteOffset + at, Math.min(SLICE_BYTES, view.byteLength - at)),
      )
    }
  }

  add(data)
  return hash.digest('hex')
}
