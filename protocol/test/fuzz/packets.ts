import assert from 'node:assert/strict'
import { ProtocolError } from '../../src/mesh/errors.ts'
import { decodePacket, encodePacket } from '../../src/mesh/packet.ts'
import { MAX_CELLS, MAX_GROUP_RAYS } from '../../src/work.ts'
import { EDGES, looseVarint, mutate } from './mutate.ts'

export function generate(random) {
  const groups = random.list(0, 4, () => ({
    attempt: random.below(2 ** random.below(54)),
    cell: random.below(MAX_CELLS),
    rayCount: 1 + random.below(MAX_GROUP_RAYS),
    bytes: random.bytes(0, random.pick([4, 200])),
  }))
  if (random.oneIn(2)) return mutate(random, encodePacket(groups))
  const field = (value) => looseVarint(random, random.oneIn(6) ? random.pick(EDGES) : value)
  const loose = ({ attempt, cell, rayCount, bytes }) => [
    ...[attempt, cell, rayCount, bytes.length].flatMap(field),
    ...bytes,
  ]
  return Uint8Array.of(...encodePacket([]), ...groups.flatMap(loose))
}

export function check(packet, decode = decodePacket) {
  let groups
  try {
    groups = decode(packet)
  } catch (error) {
    if (error instanceof ProtocolError) return 'refused'
    throw error
  }
  for (const { attempt, cell, rayCount } of groups) {
    assert.ok(
      Number.isSafeInteger(attempt) && cell < MAX_CELLS && rayCount >= 1 && rayCount <= MAX_GROUP_RAYS,
    )
  }
  // Credit is worked out from the groups, so they must account for every byte.
  assert.deepEqual(encodePacket(groups), packet)
  return 'accepted'
}
