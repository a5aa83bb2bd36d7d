import * as varint from 'uint8-varint'

/** NaN unless a whole varint in its shortest form starts there. */
export function varintAt(bytes: Uint8Array, offset: number): number {
  try {
    const value = varint.decode(bytes, offset)
    return bytes[offset + varint.encodingLength(value) - 1] < 0x80 ? value : NaN
  } catch {
    return NaN
  }
}
