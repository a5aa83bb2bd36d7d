import * as fc from 'fast-check'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { decodePacket, encodePacket, framedBytes } from '../src/mesh/packet.ts'
import { MAX_CELLS, MAX_GROUP_RAYS } from '../src/work.ts'

const SEEDED = { seed: 20, numRuns: 500 }

const group = fc
  .record({
    attempt: fc.oneof(fc.nat(300), fc.maxSafeNat()),
    cell: fc.nat(MAX_CELLS - 1),
    rayCount: fc.integer({ min: 1, max: MAX_GROUP_RAYS }),
    bytes: fc.uint8Array({ maxLength: 300 }),
  })
  .map((it) => ({ ...it }))

function decodeOrRefuse(bytes) {
  try {
    return decodePacket(bytes)
  } catch (error) {
    assert.is(error.name, 'ProtocolError')
    return undefined
  }
}

test('any groups come back as they went in, in the bytes that were counted for them', async () => {
  const roundTrip = (groups) => {
    const packet = encodePacket(groups)
    assert.equal(decodePacket(packet), groups)
    assert.is(packet.length, 1 + groups.reduce((sum, it) => sum + framedBytes(it), 0))
  }
  await fc.assert(fc.property(fc.array(group), roundTrip), SEEDED)
})

test('a packet that ends inside a group is refused', async () => {
  const cutShort = (groups, last, cut) => {
    const packet = encodePacket([...groups, last])
    assert.not(decodeOrRefuse(packet.subarray(0, packet.length - 1 - (cut % (framedBytes(last) - 1)))))
  }
  await fc.assert(fc.property(fc.array(group), group, fc.nat(), cutShort), SEEDED)
})

test('a damaged packet is refused, or is exactly the packet of what it decodes to', async () => {
  const damaged = (groups, at, byte) => {
    const packet = encodePacket(groups)
    packet[at % packet.length] = byte
    const decoded = decodeOrRefuse(packet)
    if (decoded) assert.equal(encodePacket(decoded), packet)
  }
  await fc.assert(fc.property(fc.array(group), fc.nat(40), fc.nat(255), damaged), {
    ...SEEDED,
    numRuns: 3000,
  })
})

test('the header of a typical group takes seven bytes', () => {
  assert.is(framedBytes({ attempt: 5000, cell: 7, rayCount: 900, bytes: new Uint8Array(15_000) }), 15_007)
})

test('a packet of another version is refused with both versions', () => {
  assert.throws(() => decodePacket(Uint8Array.of(2)), /version 2.* 1/)
})

test.run()
