/** The OpenEXR container: a header of attributes, a table of offsets, then chunks of pixels. */

export const EXR_MAGIC = 20000630
export const FLOAT_PIXELS = 2
export const ZIP_COMPRESSION = 3
export const ZIP_LINES = 16

export function int32s(...values: number[]): Uint8Array {
  return new Uint8Array(Int32Array.from(values).buffer)
}

export function float32s(...values: number[]): Uint8Array {
  return new Uint8Array(Float32Array.from(values).buffer)
}

export function attribute(name: string, type: string, value: Uint8Array): Uint8Array {
  return Buffer.concat([Buffer.from(`${name}\0${type}\0`), int32s(value.length), value])
}

export function joinChunks(header: Uint8Array, chunks: Uint8Array[]): Uint8Array {
  const offsets = new BigUint64Array(chunks.length)
  let offset = header.length + offsets.byteLength
  chunks.forEach((chunk, i) => {
    offsets[i] = BigInt(offset)
    offset += chunk.length
  })
  return Buffer.concat([header, new Uint8Array(offsets.buffer), ...chunks])
}
