import { setImmediate as nextTurn } from 'node:timers/promises'
import { Link, packTile } from '@idlelight/protocol/mesh'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { Admission } from '../src/agent/admission.ts'
import { Exchange } from '../src/agent/exchange.ts'
import { Meter } from '../src/agent/meter.ts'
import { ProgressMeter } from '../src/agent/progress-meter.ts'
import { Roster } from '../src/agent/roster.ts'

const [SELF, PEER] = [1, 2]
const task = { x: 0, y: 0, width: 2, height: 2, firstSample: 0, sampleCount: 1 }
const raysFor = (cell) => ({ cell, rayCount: 4, bytes: new Uint8Array(100) })
const light = (sum) => ({ pixels: Uint16Array.of(3), sums: BigInt64Array.of(sum, 0n, 0n) })

/** An exchange that holds cell 0, with a link that never connects to the holder of cell 1. */
function setUp(outcome) {
  const rig = { toCoordinator: [], toPeer: [] }
  const link = new Link({ onClose: (reason) => (rig.closed = reason) })
  link.send = (message) => rig.toPeer.push(message)
  const trace = async (works) =>
    works.map(() => ({
      rays: 4,
      droppedSamples: 0,
      groups: [],
      tile: light(5n),
      malformed: false,
      soundGroups: 0,
      ...outcome,
    }))
  const exchange = new Exchange({
    self: SELF,
    run: 1,
    memoryBytes: 0,
    scene: { cells: new Set([0]), byteLength: 0, pool: { leastBacklog: 0, trace } },
    peers: {
      links: [link],
      linkTo: () => link,
      inboxBytes: 0,
      backlogBytesOf: () => 0,
      get outboxBytes() {
        return link.outboxBytes
      },
    },
    meter: new Meter(),
    roster: new Roster(),
    progress: new ProgressMeter(1, () => 0),
    nowMs: () => 0,
    admission: new Admission(1, () => {}),
    holders: () => [[SELF], [PEER]],
    toCoordinator: (message) => message.type === 'started' || rig.toCoordinator.push(message),
    onTraced: () => exchange.advance(),
    onFailure: assert.unreachable,
  })
  return Object.assign(rig, {
    exchange,
    link,
    hear: (message) => exchange.receiveMessage(PEER, message),
    receive: (attempt) => {
      rig.hear({ type: 'describe', attempt, run: 1, owner: PEER, task })
      exchange.receiveRays(PEER, link, [{ attempt, ...raysFor(0) }])
    },
    work: async () => {
      exchange.advance()
      await nextTurn()
    },
  })
}

test('an owner collects only when the link balances, and delivers the merged tile once', async () => {
  const { exchange, hear, work, toPeer, toCoordinator } = setUp({ groups: [raysFor(1)] })
  const partial = { type: 'partial', attempt: 7, tile: packTile(light(6n)), share: { rays: 1 } }
  exchange.own([{ attempt: 7, task }])
  await work()
  hear({ type: 'counts', reports: [[7, [[SELF, 0, 3]]]] })
  assert.throws(() => hear(partial), /unasked/)
  hear({ type: 'counts', reports: [[7, [[SELF, 0, 4]]]] })
  hear(partial)
  hear(partial)
  assert.equal(
    toPeer.map((message) => message.type),
    ['describe', 'collect'],
  )
  assert.equal(
    toCoordinator.map((message) => message.tile),
    [packTile(light(11n))],
  )
})

test('rays of a dropped attempt are skipped, even if it is described afterwards', async () => {
  const { exchange, receive, work, toPeer } = setUp()
  exchange.drop([7])
  for (const attempt of [7, 8]) receive(attempt)
  await work()
  assert.equal(toPeer, [{ type: 'counts', reports: [[8, [[PEER, 0, 4]]]] }])
})

test('rays that do not decode cost their sender the link, and their attempt is given up', async () => {
  const rig = setUp({ malformed: true })
  rig.receive(7)
  await rig.work()
  assert.match(rig.closed.message, /did not decode/)
  assert.equal([rig.toCoordinator, rig.toPeer], [[{ type: 'abandon', attempts: [7] }], []])
})

test('an attempt that is described in two ways is given up', () => {
  const { hear, receive, toCoordinator } = setUp()
  hear({ type: 'describe', attempt: 7, run: 1, owner: PEER, task: { ...task, x: 2 } })
  receive(7)
  assert.equal(toCoordinator, [{ type: 'abandon', attempts: [7] }])
})

test('a tile that is collected too early, or as another task’s, is given up and nobody is blamed', async () => {
  const { hear, receive, work, toPeer, toCoordinator } = setUp()
  receive(7)
  await work()
  receive(8)
  hear({ type: 'collect', attempt: 7, task: { ...task, width: 1 } })
  hear({ type: 'collect', attempt: 8, task })
  assert.equal(
    toCoordinator,
    [7, 8].map((attempt) => ({ type: 'abandon', attempts: [attempt] })),
  )
  assert.equal(
    toPeer.map((message) => message.type),
    ['counts'],
  )
})

test('a peer cannot fill the memory with descriptions', () => {
  const { hear, toCoordinator } = setUp()
  const large = { ...task, width: 64, height: 64 }
  for (let attempt = 0; attempt < 200; attempt++)
    hear({ type: 'describe', attempt, run: 1, owner: PEER, task: large })
  assert.is(toCoordinator.length, 200 - Math.ceil((16 * 1024) / 97))
})

test('shedding gives up the youngest attempts, and no more than it must', async () => {
  const { exchange, link, work, toCoordinator } = setUp({ groups: [raysFor(1)] })
  exchange.own([9, 10, 7, 8].map((attempt) => ({ attempt, task })))
  await work()
  exchange.shed(link.outboxBytes / 2)
  assert.equal(
    toCoordinator.flatMap((message) => message.attempts),
    [10, 9],
  )
  assert.equal(
    [link.queuedAttempts, exchange.ownedAttempts],
    [
      [7, 8],
      [7, 8],
    ],
  )
})

test.run()
