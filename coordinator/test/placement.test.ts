import { footprintBytes, MB, roomBytes } from '@idlelight/protocol'
import * as fc from 'fast-check'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { bytesToHold, canHold, grantNeededBytes, placeCells } from '../src/scheduling/placement.ts'
import { capacityOf, manifestOf } from './fixtures.ts'

const SEEDED = { seed: 3, numRuns: 500 }
const fleetOf = (members, megabytes = 1000) =>
  new Map(members.map((member) => [member, capacityOf(megabytes)]))
const place = (cells, members, previous = {}) => {
  const before = new Map(Object.entries(previous).map(([member, held]) => [Number(member), held]))
  return Object.fromEntries(placeCells(manifestOf(Array(cells).fill(1)), fleetOf(members), before))
}

test('each volunteer gets as few cells as cover the scene, and neighbouring ones', () => {
  assert.equal(place(4, [1, 2]), { 1: [0, 1], 2: [2, 3] })
  assert.equal(place(4, [1, 2, 3, 4]), { 1: [0], 2: [1], 3: [2], 4: [3] })
})

test('spare volunteers become replicas, evenly', () => {
  assert.equal(place(2, [1, 2, 3, 4]), { 1: [0], 2: [1], 3: [0], 4: [1] })
})

test('a newcomer takes its share, and nothing else moves', () => {
  assert.equal(place(6, [1, 2, 3], { 1: [0, 1, 2], 2: [3, 4, 5] }), { 1: [0, 1], 2: [3, 4], 3: [2, 5] })
})

test('only the cells of one that has left move, to a replica if there is one', () => {
  assert.equal(place(6, [1, 3], { 1: [0, 1], 2: [2, 3], 3: [4, 5] }), { 1: [0, 1, 2], 3: [3, 4, 5] })
  assert.equal(place(2, [1, 3], { 1: [0], 2: [1], 3: [0] }), { 1: [0], 3: [1] })
})

test('the one volunteer that can hold a large cell is kept for it', () => {
  const fleet = new Map([
    [1, capacityOf(100)],
    [2, capacityOf(30)],
  ])
  assert.equal(Object.fromEntries(placeCells(manifestOf([10, 10, 100]), fleet, new Map())), {
    1: [2],
    2: [0, 1],
  })
})

test('a shared image counts once, and each thread’s copy of the scene counts', () => {
  assert.is(bytesToHold(manifestOf([1, 2], 10), capacityOf(0), [0, 1]), 13 * MB)
  assert.is(bytesToHold(manifestOf([1, 2], 10), capacityOf(0, 4), [0, 1]), 52 * MB)
})

const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 12 })
const grants = fc.array(fc.integer({ min: 1, max: 150 }), { minLength: 1, maxLength: 8 })

test('whoever comes and goes, a placement covers every cell and keeps to every grant', async () => {
  let placed = 0
  const holds = (cellSizes, megabytes, attendances) => {
    const manifest = manifestOf(cellSizes, 5)
    let placement = new Map()
    for (const present of attendances) {
      const fleet = new Map(
        [...megabytes.map((it) => capacityOf(it)).entries()].filter(([it]) => (present >> it) & 1),
      )
      placement = placeCells(manifest, fleet, placement) ?? new Map()
      if (placement.size === 0) continue
      placed++
      assert.is(new Set([...placement.values()].flat()).size, cellSizes.length)
      for (const [member, cells] of placement) {
        assert.ok(bytesToHold(manifest, fleet.get(member), cells) <= fleet.get(member).memoryBytes)
      }
    }
  }
  await fc.assert(fc.property(sizes, grants, fc.array(fc.nat(255)), holds), SEEDED)
  assert.ok(placed > 500)
})

test('a fleet that is said to hold a scene is given it, in whatever order its members come', async () => {
  let held = 0
  const holds = (cellSizes, megabytes) => {
    const manifest = manifestOf(cellSizes)
    const fleet = megabytes.map((it) => capacityOf(it))
    assert.is(canHold(manifest, fleet.toReversed()), canHold(manifest, fleet))
    if (!canHold(manifest, fleet)) return
    held++
    for (const order of [fleet, fleet.toReversed()])
      assert.ok(placeCells(manifest, new Map(order.entries()), new Map()))
  }
  holds([68, 79, 64, 62], [100, 200])
  await fc.assert(
    fc.property(sizes, fc.array(fc.integer({ min: 20, max: 90 }), { minLength: 2, maxLength: 4 }), holds),
    SEEDED,
  )
  assert.ok(held > 100)
})

test('the grant that is asked for is enough', async () => {
  const holds = (cellSizes, megabytes) => {
    const manifest = manifestOf(cellSizes, 5)
    const members = [...megabytes.keys()]
    const needed = grantNeededBytes(manifest, fleetOf(members, 1))
    assert.ok(placeCells(manifest, fleetOf(members, needed / MB), new Map()))
  }
  await fc.assert(fc.property(sizes, grants, holds), SEEDED)
})

test('the garbage of a download counts, up to what the runtime lets pile up', () => {
  const capacity = { threads: 1, memoryBytes: 100, overheadBytes: 10, garbageBytes: 20, sceneCopies: 1 }
  const footprintOf = (byteLength) => footprintBytes(capacity, { hash: 'a', byteLength }, [])
  assert.equal([footprintOf(5), footprintOf(70)], [20, 100])
  assert.equal([roomBytes(capacity), roomBytes({ ...capacity, memoryBytes: 20 })], [70, 5])
})

test.run()
