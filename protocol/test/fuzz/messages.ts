// Framed CBOR through a real Channel at each end, with the stream between them damaged.
import assert from 'node:assert/strict'
import { setImmediate } from 'node:timers/promises'
import * as cbor from 'cborg'
import * as lengthPrefixed from 'it-length-prefixed'
import { z } from 'zod'
import { Channel } from '../../src/mesh/channel.ts'
import { coordinatorMessage, linkMessage, volunteerMessage } from '../../src/mesh/messages.ts'
import { EDGE_FLOATS, EDGES, looseVarint, mutate } from './mutate.ts'
import { valueOf } from './schema-values.ts'

const SCHEMAS = { coordinatorMessage, linkMessage, volunteerMessage }
const SHAPES = Object.entries(SCHEMAS).map(([name, schema]) => [
  name,
  z.toJSONSchema(schema, { unrepresentable: 'any' }),
])

const ODD_VALUES = [
  ...EDGES,
  ...EDGE_FLOATS,
  0.5,
  2n ** 63n,
  null,
  undefined,
  true,
  '',
  'x'.repeat(2000),
  [],
  [[]],
  {},
  new Uint8Array(3),
  new Map([[1, 2]]),
  new Map([['__proto__', { type: 'hello' }]]),
  Array(1000).fill(null),
]

/** Heads that promise more than follows, tags, endless items, and nests deeper than any stack. */
const ODD_CBOR = [
  '9bffffffffffffffff',
  '9a7fffffff',
  'ba7fffffff',
  '5a7fffffff',
  '7b0000000100000000',
  'c2',
  'd82a',
  '9f',
  'bf',
  '5f',
  'ff',
  'f8ff',
  '81'.repeat(30_000),
  'a16161'.repeat(30_000),
].map((hex) => Buffer.from(hex, 'hex'))

/** How a channel and its two libraries say that they will read no further. */
const REFUSAL = /^(ProtocolError|Invalid\w*LengthError|UnexpectedEOFError): |^Error: A message was lost/

function streamOf(chunks, send = () => true) {
  return { [Symbol.asyncIterator]: () => chunks, send, close: async () => {}, abort: () => {} }
}

/** The frames that a channel sends for these messages. */
async function framesOf(messages) {
  const written = []
  const channel = new Channel({ schema: z.never(), onMessage: () => {}, onClose: () => {} })
  channel.attach(streamOf({ next: () => new Promise(() => {}) }, (chunk) => written.push(chunk)))
  for (const message of messages) channel.send(message)
  while (written.length === 0) await setImmediate()
  channel.close(new Error('Recorded'))
  return Array.from(lengthPrefixed.decode(written), (frame) => frame.slice())
}

/** Replaces one value, at any depth. */
function spoiled(random, value) {
  const keys = Array.isArray(value) || value?.constructor === Object ? Object.keys(value) : []
  if (keys.length === 0 || random.oneIn(8)) return random.pick(ODD_VALUES)
  const key = random.pick(keys)
  return Object.assign(value, { [key]: spoiled(random, value[key]) })
}

const framed = (frame) => lengthPrefixed.encode.single(frame).slice()

const DAMAGE = [
  (random, frame) => framed(cbor.encode(spoiled(random, cbor.decode(frame)))),
  (random, frame) => framed(mutate(random, frame)),
  (random, frame) => mutate(random, framed(frame)),
  (random, frame) => Uint8Array.of(...looseVarint(random, random.pick([frame.length, ...EDGES])), ...frame),
  (random, frame) => {
    const at = random.below(frame.length)
    return framed(Buffer.concat([frame.subarray(0, at), random.pick(ODD_CBOR), frame.subarray(at + 1)]))
  },
]

export async function generate(random) {
  const [schema, shape] = random.pick(SHAPES)
  const messages = random.list(1, 4, () => valueOf(random, shape))
  const frames = await framesOf(messages)
  const damaged = random.below(frames.length)
  const bytes = Buffer.concat(
    frames.map((frame, i) => (i === damaged ? random.pick(DAMAGE)(random, frame) : framed(frame))),
  )
  const ends = [...random.list(0, 3, () => random.below(bytes.length)), bytes.length].sort((a, b) => a - b)
  const chunks = ends.map((end, i) => new Uint8Array(bytes.subarray(ends[i - 1] ?? 0, end)))
  return { schema, chunks, intact: messages.slice(0, damaged) }
}

export async function check({ schema: name, chunks, intact }) {
  const schema = SCHEMAS[name]
  const [received, reasons] = [[], []]
  await new Promise((resolve) => {
    const onClose = (reason) => resolve(reasons.push(reason))
    new Channel({ schema, onMessage: (message) => received.push(message), onClose }).attach(
      streamOf(chunks.values()),
    )
  })
  await setImmediate()
  assert.equal(reasons.length, 1)
  for (const message of received) schema.parse(message)
  // A value may miss a refinement, which JSON Schema does not show.
  if (intact.every((message) => schema.safeParse(message).success))
    assert.deepEqual(received.slice(0, intact.length), intact)
  if (reasons[0].message === 'The peer closed the stream') return 'accepted'
  assert.match(String(reasons[0]), REFUSAL)
  return reasons[0].message.startsWith('A malformed message') ? 'refused by a schema' : 'refused'
}
