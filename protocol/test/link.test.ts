import * as cbor from 'cborg'
import * as lengthPrefixed from 'it-length-prefixed'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { z } from 'zod'
import {
  Channel,
  encodePacket,
  FULL_PACKET_BYTES,
  Link,
  LINK_PROTOCOL,
  MAX_WAIT_MS,
  MAX_WINDOW_BYTES,
  MIN_WINDOW_BYTES,
} from '../src/mesh/index.ts'
import { connectedPair } from './connected-pair.ts'
import { until } from './until.ts'

const IDLE = { windowBytes: MAX_WINDOW_BYTES, nowMs: 0, patient: false }
const busyAt = (nowMs) => ({ ...IDLE, nowMs, patient: true })

let pair
let accept
test.before(async () => {
  pair = await connectedPair()
  await pair.listener.handle(LINK_PROTOCOL, (stream) => accept(stream))
})
test.after(() => pair.stop())

/** A link that records what it receives, and consumes nothing by itself. */
function recordingLink() {
  const end = { packets: [], messages: [], reason: undefined }
  end.link = new Link({
    onPacket: (groups) => end.packets.push(groups),
    onMessage: (message) => end.messages.push(message),
    onActivity: () => end.link.flush(IDLE),
    onClose: (reason) => (end.reason = reason),
  })
  return end
}

async function openStream() {
  const receiver = recordingLink()
  accept = (stream) => receiver.link.attach(stream, 'tcp')
  return { receiver, stream: await pair.connection.newStream(LINK_PROTOCOL) }
}

async function openLink() {
  const { receiver, stream } = await openStream()
  const sender = recordingLink()
  sender.link.attach(stream, 'tcp')
  return { sender: sender.link, receiver }
}

/** Messages need no credit and keep their order, so once this one is there, all that was sent before is too. */
async function settle(sender, receiver) {
  const count = receiver.messages.length
  sender.flush(IDLE)
  sender.send({ type: 'counts', reports: [] })
  sender.flush(IDLE)
  await until(() => receiver.messages.length > count)
}

function consumeAll(receiver) {
  const groups = receiver.packets.splice(0).flat()
  for (const group of groups) receiver.link.consume(group)
  receiver.link.flush(IDLE)
  return groups
}

const groupOf = (attempt, byteLength) => ({
  attempt,
  cell: 1,
  rayCount: 10,
  bytes: new Uint8Array(byteLength).fill(attempt),
})
const framed = (message) => lengthPrefixed.encode.single(cbor.encode(message))

test('a sender stops at the window, goes on as rays are consumed, and keeps their order', async () => {
  const { sender, receiver } = await openLink()
  const groups = Array.from({ length: 400 }, (_, attempt) => groupOf(attempt, 20_000))
  for (const group of groups) sender.enqueue(group)

  await settle(sender, receiver)
  assert.ok(receiver.link.inboxBytes >= MIN_WINDOW_BYTES)
  assert.ok(receiver.link.inboxBytes < MIN_WINDOW_BYTES + 2 * FULL_PACKET_BYTES)

  const received = []
  await until(() => {
    assert.ok(receiver.link.inboxBytes < MAX_WINDOW_BYTES + 2 * FULL_PACKET_BYTES)
    return received.push(...consumeAll(receiver)) === groups.length
  })
  received.forEach((group, index) => assert.is(Buffer.compare(group.bytes, groups[index].bytes), 0))
  assert.is(sender.outboxBytes, 0)
})

test('a small packet goes at once to an idle peer, and waits for company while the peer has work', async () => {
  const { sender, receiver } = await openLink()
  for (const attempt of [1, 2, 3, 4]) {
    sender.enqueue(groupOf(attempt, 100))
    sender.flush(IDLE)
  }
  sender.discard(3)
  await until(() => receiver.packets.length > 0)
  const attemptsOf = (groups) => groups.map((group) => group.attempt)
  assert.equal(attemptsOf(consumeAll(receiver)), [1])
  await until(() => receiver.packets.length > 0)
  assert.equal(receiver.packets.map(attemptsOf), [[2, 4]])
})

test('while the sender is busy, messages and a small packet wait until they have aged', async () => {
  const { sender, receiver } = await openLink()
  sender.enqueue(groupOf(1, 100))
  sender.flush(busyAt(0))
  sender.enqueue(groupOf(2, 100))
  sender.send({ type: 'counts', reports: [[1, []]] })
  sender.flush(busyAt(1000))
  sender.flush(busyAt(1000 + MAX_WAIT_MS - 1))
  assert.equal(sender.queuedAttempts, [2])
  await until(() => receiver.packets.length === 1)
  assert.equal(receiver.messages, [])

  sender.flush(busyAt(1000 + MAX_WAIT_MS))
  await until(() => receiver.packets.length === 2)
  assert.equal(receiver.messages, [{ type: 'counts', reports: [[1, []]] }])
})

test('a repeated message is skipped, and a lost one closes the link', async () => {
  const { receiver, stream } = await openStream()
  for (const n of [0, 1, 1, 0, 2, 4]) stream.send(framed({ type: 'counts', reports: [[n, []]], n }))
  assert.match((await until(() => receiver.reason)).message, /lost/)
  assert.equal(
    receiver.messages.map((message) => message.reports[0][0]),
    [0, 1, 2],
  )
})

test('checking a message stops at its first fault', async () => {
  let checked = 0
  let reason
  const schema = z.array(z.custom(() => ++checked < 0))
  const channel = new Channel({ schema, onMessage: assert.unreachable, onClose: (error) => (reason = error) })
  accept = (stream) => channel.attach(stream)
  const stream = await pair.connection.newStream(LINK_PROTOCOL)
  stream.send(framed(Array(1000).fill(0)))
  await until(() => reason)
  assert.is(checked, 1)
})

const task = { x: 0, y: 0, width: 65, height: 64, firstSample: 0, sampleCount: 1 }
const fullPacket = framed({ type: 'packet', bytes: encodePacket([groupOf(1, 200_000)]) })
const OFFENCES = {
  'bytes that are not CBOR': [[Uint8Array.of(2, 0xff, 0xff)], /CBOR/],
  'a number that is none': [[framed({ type: 'probe', n: { valueOf: 1 } })], /bad number/],
  'a message of an unknown type': [[framed({ type: 'run' })], /malformed message \(type/],
  'a tile that is too large': [
    [framed({ type: 'describe', attempt: 1, run: 1, owner: 1, task })],
    /task: too large/,
  ],
  'a packet that is cut short': [
    [framed({ type: 'packet', bytes: Uint8Array.of(1, 0, 0, 1, 3, 0) })],
    /cut short/,
  ],
  'a message of 100 MB': [[Uint8Array.of(0x80, 0x80, 0x80, 0x32)], /too long/],
  'credit for what was never sent': [
    [framed({ type: 'credit', consumedBytes: 1, windowBytes: 1 })],
    /not outstanding/,
  ],
  'packets without credit': [Array.from({ length: 8 }, () => fullPacket), /without credit/],
}

for (const [offence, [chunks, reason]] of Object.entries(OFFENCES)) {
  test(`a link closes on ${offence}`, async () => {
    const { receiver, stream } = await openStream()
    for (const chunk of chunks) stream.send(chunk)
    assert.match((await until(() => receiver.reason)).message, reason)
    await until(() => stream.status !== 'open')
    assert.equal(receiver.messages, [])
  })
}

test('small messages share their window updates, and many windows of them get through', async () => {
  const [received, count] = [[], 3000]
  const open = () =>
    new Channel({ schema: z.looseObject({}), onMessage: (it) => received.push(it), onClose() {} })
  accept = (stream) => open().attach(stream)
  const [sender, stream] = [open(), await pair.connection.newStream(LINK_PROTOCOL)]
  sender.attach(stream)
  let updates = 0
  const handle = stream.handleWindowUpdate.bind(stream)
  stream.handleWindowUpdate = (frame) => (updates++, handle(frame))
  for (let index = 0; index < count; index++) {
    sender.send({ type: 'filler', bytes: new Uint8Array(1000) })
    await new Promise(setImmediate)
  }
  await until(() => received.length === count)
  assert.ok(updates > 10 && updates < count / 20, `there were ${updates}`)
})

test.run()
