import { MB } from '@idlelight/protocol'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { checkPicture, isRight } from '../src/invariants.ts'
import { LIES } from '../src/lies.ts'
import { finish, job, machine, officeOf } from './fleets.ts'

const quarantined = ({ machines, coordinator }) =>
  machines.flatMap(({ key }, index) => (coordinator.scheduler.reputations.quarantineOf(key) ? [index] : []))
const warningsOf = (office, id = 'job') => office.coordinator.store.get(id).warnings

async function render(machines, cells, seed = 1) {
  const office = await officeOf(machines, seed)
  office.submit(job('job', 60, { cells }))
  await finish(office)
  return office
}

function withLiar(count, kind, fromMs = 0, fields = {}) {
  return Array.from({ length: count }, (_, index) =>
    machine({ ...fields, lie: index === 1 ? { kind, fromMs } : undefined }),
  )
}

for (const kind of LIES) {
  test(`of four, the one that sends ${kind} is quarantined, early or late, and the picture is right`, async () => {
    for (const cells of kind.endsWith('packets') ? [4, 9] : [1, 2, 4, 9]) {
      for (const fromMs of [0, 14_000]) {
        const office = await render(withLiar(4, kind, fromMs), cells, cells)
        assert.equal([quarantined(office), warningsOf(office)], [[1], []], `${cells} cells, from ${fromMs}`)
        checkPicture(office, office.jobs.get('job'))
      }
    }
  })
}

test('without audits, the same liar spoils the picture', async () => {
  const office = await officeOf(withLiar(4, 'dim tiles'), 1, { audits: false })
  office.submit(job('job', 20))
  await finish(office)
  assert.throws(() => checkPicture(office, office.jobs.get('job')), /Pixel/)
})

test('two liars that each render alone are both found', async () => {
  const machines = withLiar(5, 'dim tiles').with(3, machine({ lie: { kind: 'offset tiles', fromMs: 0 } }))
  const office = await render(machines, 1)
  assert.equal(quarantined(office), [1, 3])
  checkPicture(office, office.jobs.get('job'))
})

test('one that lies once and leaves is found, even if the coordinator restarts in between', async () => {
  const office = await officeOf(withLiar(4, 'offset tiles', 20_000))
  office.submit(job('job', 200))
  let hasLied = false
  office.onCommit = (_, task, tile) => (hasLied ||= !isRight(office.jobs.get('job'), task, tile))
  await office.run(60_000, () => hasLied)
  office.machines[1].crash()
  office.coordinator.kill()
  office.coordinator.start()
  await finish(office)
  assert.equal(quarantined(office), [1])
  checkPicture(office, office.jobs.get('job'))
  office.coordinator.kill()
  office.coordinator.start()
  assert.equal(quarantined(office), [1])
})

test('a dispute outlasts a restart, although the liar has turned honest', async () => {
  const office = await officeOf(withLiar(4, 'offset tiles'))
  const { coordinator, machines } = office
  office.submit(job('job', 200))
  await office.run(60_000, () => coordinator.store.work.exhibits('disputes', 'job', 'first').length > 0)
  machines[1].spec.lie = undefined
  coordinator.kill()
  coordinator.start()
  await finish(office)
  assert.equal(quarantined(office), [1])
  checkPicture(office, office.jobs.get('job'))
})

test('work from before an upgrade is not held against anyone, as the kernel may have changed', async () => {
  const office = await officeOf(withLiar(4, 'offset tiles'), 1)
  const { coordinator, machines } = office
  office.submit(job('job', 200))
  await office.run(60_000, () => coordinator.store.work.exhibits('disputes', 'job', 'first').length > 0)
  machines[1].spec.lie = undefined
  coordinator.kill()
  coordinator.version = 'second'
  coordinator.start()
  await finish(office)
  assert.equal(quarantined(office), [])
})

test('in a fleet of many teams, a liar is found while the others go on', async () => {
  const office = await officeOf(withLiar(140, 'bright packets', 0, { raysPerSecond: 20_000 }))
  office.submit(job('job', 100, { cells: 2 }))
  await finish(office)
  assert.equal(quarantined(office), [1])
  checkPicture(office, office.jobs.get('job'))
})

test('a frame that one volunteer stalls ends without it, and nobody is blamed', async () => {
  const office = await render(withLiar(4, 'no packets', 5000), 4)
  assert.equal(quarantined(office), [])
  assert.match(office.warnings.at(-1), /goes on without machine-1/)
  checkPicture(office, office.jobs.get('job'))
})

test('where nobody can tell who lied, nobody is blamed and the job says so', async () => {
  const pair = await render(withLiar(2, 'offset tiles'), 1)
  const noRoom = await render(withLiar(4, 'dim tiles', 0, { memoryBytes: 2 * MB }), 4)
  for (const office of [pair, noRoom]) {
    assert.equal(quarantined(office), [])
    assert.match(warningsOf(office).join(), /disagreed/)
  }
})

test('a finished job is marked when one who worked on it is caught later', async () => {
  const office = await render(withLiar(4, 'dim tiles', 100_000), 1)
  await office.run(100_000)
  office.submit(job('later', 20))
  await finish(office)
  assert.match(warningsOf(office).join(), /machine-1 worked on this picture/)
  assert.equal(warningsOf(office, 'later'), [])
})

test('an honest fleet is audited for under 5%, and less once it is known', async () => {
  for (const cells of [1, 4]) {
    const office = await render(withLiar(4, 'dim tiles', Infinity), cells)
    for (const id of ['second', 'third']) office.submit(job(id, 60, { cells, submitter: 'job' }))
    await finish(office)
    const [first, third] = ['job', 'third'].map((id) => office.coordinator.store.report(id))
    assert.ok(
      first.auditedPaths < 0.05 * first.paths && third.auditedPaths < first.auditedPaths,
      JSON.stringify([first, third]),
    )
    assert.equal([quarantined(office), first.reassigned], [[], 0])
  }
})

test.run()
