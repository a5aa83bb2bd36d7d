/** A packet: a version byte, then groups. A group: attempt, cell, ray count and length as varints, then rays. */
import * as varint from 'uint8-varint'
import { MAX_CELLS, MAX_GROUP_RAYS, type RayGroup } from '../work.ts'
import { ProtocolError } from './errors.ts'
import { varintAt } from './varint-at.ts'

const PACKET_VERSION = 1

export interface PacketGroup extends RayGroup {
  attempt: number
}

function headerOf(group: PacketGroup): number[] {
  return [group.attempt, group.cell, group.rayCount, group.bytes.byteLength]
}

/** What a group takes up in a packet. Credits are counted in the same bytes. */
export function framedBytes(group: PacketGroup): number {
  return headerOf(group).reduce((sum, field) => sum + varint.encodingLength(field), group.bytes.byteLength)
}

export function encodePacket(groups: PacketGroup[]): Uint8Array<ArrayBuffer> {
  const packet = new Uint8Array(groups.reduce((sum, group) => sum + framedBytes(group), 1))
  packet[0] = PACKET_VERSION
  let offset = 1
  for (const group of groups) {
    for (const field of headerOf(group)) {
      varint.encode(field, packet, offset)
      offset += varint.encodingLength(field)
    }
    packet.set(group.bytes, offset)
    offset += group.bytes.byteLength
  }
  return packet
}

/** The groups' bytes are views of the packet. */
export function decodePacket(packet: Uint8Array): PacketGroup[] {
  if (packet[0] !== PACKET_VERSION) {
    throw new ProtocolError(`The packet has version ${packet[0]}, but this peer reads ${PACKET_VERSION}`)
  }
  let offset = 1
  const field = (name: string, least: number, most: number): number => {
    const value = varintAt(packet, offset)
    if (!(value >= least && value <= most)) throw new ProtocolError(`The packet has a bad ${name}`)
    offset += varint.encodingLength(value)
    return value
  }

  const groups: PacketGroup[] = []
  while (offset < packet.length) {
    const attempt = field('attempt', 0, Number.MAX_SAFE_INTEGER)
    const cell = field('cell', 0, MAX_CELLS - 1)
    const rayCount = field('ray count', 1, MAX_GROUP_RAYS)
    const end = field('length', 0, packet.length) + offset
    if (end > packet.length) throw new ProtocolError('The packet is cut short')
    groups.push({ attempt, cell, rayCount, bytes: packet.subarray(offset, end) })
    offset = end
  }
  return groups
}
