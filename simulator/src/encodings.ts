import type { LinkMessage } from '@idlelight/protocol/mesh'
import * as cbor from 'cborg'
import type { Encoding } from './wire.ts'

const SMALL_MESSAGE_BYTES = 60

/** As on a real control stream, so that the coordinator's traffic and its time are the real ones. */
export function asCbor<Inbound>(schema?: { parse(value: unknown): Inbound }): Encoding<Inbound> {
  return {
    pack(message) {
      const body = cbor.encode(message)
      return { body, byteLength: body.byteLength }
    },
    unpack(body) {
      const value = cbor.decode(body as Uint8Array) as Inbound & { n?: number }
      return schema ? { ...schema.parse(value), n: value.n } : value
    },
  }
}

export const AS_THEY_ARE: Encoding<LinkMessage> = {
  pack(body) {
    const { bytes, tile } = body as { bytes?: Uint8Array; tile?: Uint8Array }
    return { body, byteLength: SMALL_MESSAGE_BYTES + ((bytes ?? tile)?.byteLength ?? 0) }
  },
  unpack: (body) => body as LinkMessage,
}
