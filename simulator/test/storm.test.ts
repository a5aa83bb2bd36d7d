import { Numbering } from '@idlelight/protocol/mesh'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { Admission } from '../../node/src/agent/admission.ts'
import { Ledger } from '../../node/src/agent/ledger.ts'
import { checkPicture, watch } from '../src/invariants.ts'
import { runStorm } from '../src/storm.ts'
import { job, machine, officeOf } from './fleets.ts'

const SEEDS = Array.from({ length: 30 }, (_, index) => index + 1)

async function storms() {
  for (const seed of SEEDS) await runStorm(seed)
}

/** What a run is found to violate while some methods of a class are broken. */
async function violationWith(type, broken, run = storms) {
  const sound = Object.getOwnPropertyDescriptors(type.prototype)
  Object.defineProperties(type.prototype, Object.getOwnPropertyDescriptors(broken))
  try {
    await run()
    return 'none'
  } catch (error) {
    assert.is(error.name, 'Violation', error.stack)
    return error.message
  } finally {
    Object.defineProperties(type.prototype, sound)
  }
}

/** Rays pour into a machine that suddenly cannot pass some of them on. */
async function bottleneck() {
  const fast = machine({ raysPerSecond: 6e6, bytesPerSecond: 125e6 })
  const office = await officeOf(Array(6).fill(fast), 1, { audits: false })
  const violation = watch(office)
  office.submit(job('job', 400, { cells: 6, onward: 0.8 }))
  await office.run(3000)
  for (const { host } of office.machines.slice(1, 3)) host.deafTo.add(office.machines[0].host)
  await office.run(600_000, () => office.allFinished || violation())
  const violated = violation()
  if (violated instanceof Error) throw violated
  checkPicture(office, office.jobs.get('job'))
  return office.counts.has('congestion') ? 'congested' : 'calm'
}

test('the invariants hold through storms that reach the rare branches', async () => {
  const seen = new Set()
  for (const seed of SEEDS) {
    const office = await runStorm(seed).catch((error) => assert.unreachable(`Seed ${seed}: ${error.stack}`))
    for (const event of office.counts.keys()) seen.add(event)
  }
  const rare = [
    'abandon',
    'accuse',
    'full disk',
    'It fell silent',
    'Its workers hang',
    'relayed link',
    'silent link',
  ]
  assert.equal(
    rare.filter((event) => !seen.has(event)),
    [],
  )
})

test('a seed replays exactly', async () => {
  const replay = async (seed) => {
    const { counts, finishedAtMs, machines } = await runStorm(seed)
    return JSON.stringify([[...counts], [...finishedAtMs], machines.map((machine) => machine.host.sentBytes)])
  }
  assert.is(await replay(3), await replay(3))
  assert.is.not(await replay(3), await replay(2))
})

test('a ledger that looks only at its owner’s links is caught', async () => {
  const { value: record } = Object.getOwnPropertyDescriptor(Ledger.prototype, 'record')
  const reporters = new WeakMap()
  // The owner starts the paths, so it is nearly always the first to report.
  function value(member, counts) {
    if (!reporters.has(this)) reporters.set(this, member)
    const owner = reporters.get(this)
    record.call(
      this,
      member,
      counts.filter(([peer]) => member === owner || peer === owner),
    )
  }
  assert.match(await violationWith(Ledger, { record: value }), /wrong sums/)
})

test('a ledger that never balances is caught', async () => {
  assert.match(await violationWith(Ledger, { balanced: false }), /did not end|has stalled/)
})

test('a channel that lets lost and repeated messages pass is caught', async () => {
  assert.is.not(await violationWith(Numbering, { admits: () => true }), 'none')
})

test('a blocked link throttles its team, and without that its outbox would pass the bound', async () => {
  assert.match(await bottleneck(), /^congested/)
  const careless = { observe() {}, mayTrace: () => true, mayStartPaths: () => true }
  assert.match(await violationWith(Admission, careless, bottleneck), /outbox/)
})

test.run()
