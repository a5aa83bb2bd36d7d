import { MB } from '@idlelight/protocol'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { runTrial } from '../src/index.ts'
import { checkPicture } from '../src/invariants.ts'
import { finish, job, machine, officeOf } from './fleets.ts'

const fleetOf = (count, fields) => Array.from({ length: count }, () => machine(fields))
const pathsOf = (office, id) => office.coordinator.store.get(id).paths
const crewsOf = (office) =>
  [...office.sessions.keys()]
    .map((member) => office.coordinator.scheduler.jobOf(member)?.id ?? '-')
    .sort((a, b) => a.localeCompare(b))
    .join(' ')

test('submitters get equal shares, however many jobs each has queued, and each one’s jobs go in order', async () => {
  const office = await officeOf(fleetOf(4))
  for (const id of ['a1', 'a2', 'a3']) office.submit(job(id, 100, { submitter: 'a' }))
  await office.run(5000)
  assert.is(crewsOf(office), 'a1 a1 a1 a1')
  office.submit(job('b', 150))
  await office.run(20_000)
  assert.is(crewsOf(office), 'a1 a1 b b')
  await finish(office)
  assert.equal([...office.finishedAtMs.keys()], ['a1', 'b', 'a2', 'a3'])
  for (const each of office.jobs.values()) checkPicture(office, each)
})

test('where the fleet cannot be divided, or not evenly, shares even out over time with few changes', async () => {
  for (const machines of [fleetOf(1), fleetOf(3), fleetOf(4, { memoryBytes: 2 * MB })]) {
    const office = await officeOf(machines)
    for (const id of ['a', 'b'])
      office.submit(job(id, 4000, { cells: machines.length === 4 ? 4 : 1, onward: 0.05 }))
    await office.run(900_000)
    const ratio = pathsOf(office, 'a') / pathsOf(office, 'b')
    assert.ok(ratio > 0.85 && ratio < 1.18, `${machines.length} machines: ${ratio}`)
    assert.ok(
      office.counts.get('unassign') <= 20 * machines.length,
      `${office.counts.get('unassign')} changes`,
    )
  }
})

test('jobs that take minutes to load still get their turns', async () => {
  const office = await officeOf(fleetOf(1, { bytesPerSecond: 60_000 }))
  for (const id of ['a', 'b']) office.submit(job(id, 4000))
  await office.run(1_200_000)
  assert.ok(pathsOf(office, 'a') > 0 && pathsOf(office, 'b') > 0)
})

test('a higher priority takes the whole fleet, and leaves to others only those that it cannot use', async () => {
  const office = await officeOf([...fleetOf(2), machine({ memoryBytes: 2 * MB })])
  office.submit(job('low', 200, { sceneBytes: MB }))
  await office.run(5000)
  office.submit(job('high', 50, { priority: 1 }))
  await office.run(1000)
  assert.is(crewsOf(office), 'high high low')
  office.coordinator.scheduler.setPriority('low', 2)
  await office.run(1000)
  assert.is(crewsOf(office), 'low low low')
})

test('a busy cell gets more replicas, and then the cells stay where they are', async () => {
  const office = await officeOf(fleetOf(12), 1, { audits: false })
  // Of 4 cells, the first gets half of the rays.
  office.submit(job('job', 1200, { cells: 4, onward: 0.7 }))
  const holdersOfFirst = () =>
    [...office.sessions.keys()].filter((member) =>
      office.coordinator.scheduler.seatOf(member).ready.includes(0),
    ).length
  await office.run(3000)
  assert.is(holdersOfFirst(), 3)
  await office.run(30_000)
  assert.ok(holdersOfFirst() >= 5, `${holdersOfFirst()} holders`)
  const assignments = office.counts.get('assign')
  await office.run(50_000)
  assert.is(office.counts.get('assign'), assignments)
})

test('on a fleet whose speeds differ twentyfold, a frame is near the ideal time, and equal tasks are not', async () => {
  const trial = { seed: 1, volunteers: 30, seconds: 40, cells: 1, size: { width: 160, height: 90 } }
  const [sized, equal] = [await runTrial(trial), await runTrial({ ...trial, equalTasks: true })]
  assert.ok(sized.ratio < 1.15 && equal.ratio > sized.ratio + 0.1, `${sized.ratio} and ${equal.ratio}`)
})

test('a machine that wakes from sleep starts no batch until it has heard from the coordinator', async () => {
  const office = await officeOf(fleetOf(1))
  const [sleeper] = office.machines
  office.submit(job('job', 100))
  await office.run(10_000)
  sleeper.freeze()
  sleeper.host.deafTo.add(office.coordinator.host)
  await office.run(11_000)
  sleeper.thaw()
  await office.run(1000)
  const { rays } = sleeper
  await office.run(3000)
  assert.is(sleeper.rays, rays)
  assert.ok(sleeper.session.member.activity.job, 'it still had its leases')
})

test.run()
