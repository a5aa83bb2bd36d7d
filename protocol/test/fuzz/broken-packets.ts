// The packet target over parsers with a fault each, chosen by the URL's query, to show that faults are caught.
import { decodePacket } from '../../src/mesh/packet.ts'
import * as packets from './packets.ts'

const hoard = []

/** What each does in place of refusing a packet that is cut short. */
const FAULTS = {
  accepts: () => [],
  crashes: (packet) => new DataView(packet.buffer).getUint8(packet.length),
  spins: () => {
    for (;;);
  },
  allocates: () => {
    hoard.push(new Uint8Array(2 ** 30))
    return decodePacket(new Uint8Array())
  },
}
const fault = FAULTS[new URL(import.meta.url).search.slice(1)]

function broken(packet) {
  try {
    return decodePacket(packet)
  } catch (error) {
    if (error.message.includes('cut short')) return fault(packet)
    throw error
  }
}

export const { generate } = packets
export const check = (packet) => packets.check(packet, broken)
