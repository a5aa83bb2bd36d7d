import { pathCount } from '@idlelight/protocol'
import * as fc from 'fast-check'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { LEASE_MS } from '../src/scheduling/leases.ts'
import { Scheduler } from '../src/scheduling/scheduler.ts'
import { TaskQueue } from '../src/scheduling/task-queue.ts'
import { capacityOf, coverage, manifestOf } from './fixtures.ts'

const FRAME = { width: 70, height: 50, samplesPerPixel: 300 }

/** The real scheduler on a fake clock, with volunteers that act only when a test tells them to. */
class Rig {
  nowMs = 0
  dropped = 0
  committed = []
  mail = []
  scheduler = new Scheduler({
    nowMs: () => this.nowMs,
    send: (member, message) => this.mail.push({ member, ...message }),
    onBegin() {},
    onDrop: (_, count) => (this.dropped += count),
  })

  addJob(id, cellSizes) {
    const tasks = new TaskQueue(FRAME, [])
    this.scheduler.addJob({ id, name: id, manifest: manifestOf(cellSizes), view: new Uint8Array(), tasks })
    this.scheduler.advance()
  }

  join(member, megabytes = 100) {
    this.scheduler.join({
      contact: { member, peerId: '', host: '', ports: null },
      capacity: capacityOf(megabytes),
    })
    this.scheduler.advance()
  }

  leave(member) {
    this.scheduler.leave(member)
    this.scheduler.advance()
  }

  latest(member, type) {
    return this.mail.findLast((message) => message.member === member && message.type === type)
  }

  assigned(member) {
    return this.latest(member, 'assign').cells.map((cell) => cell.index)
  }

  load(...members) {
    for (const member of members) {
      this.scheduler.confirmHolding(member, this.latest(member, 'assign')?.revision ?? 0)
      this.scheduler.advance()
    }
  }

  /** The attempts that were leased to a member and are still alive. */
  attempts(member) {
    const leases = this.mail.flatMap((it) => (it.member === member && it.type === 'lease' ? it.leases : []))
    return this.scheduler
      .leasesOf(
        member,
        leases.map((lease) => lease.attempt),
      )
      .map((lease) => lease.attempt)
  }

  finish(member, attempts = this.attempts(member)) {
    for (const lease of this.scheduler.leasesOf(member, attempts)) {
      this.committed.push(lease.task)
      this.scheduler.complete(lease)
    }
    this.scheduler.advance()
  }

  wait(durationMs) {
    this.nowMs += durationMs
    this.scheduler.advance()
  }
}

function rendering(cellSizes, ...members) {
  const rig = new Rig()
  for (const member of members) rig.join(member)
  rig.addJob('job', cellSizes)
  rig.load(...members)
  return rig
}

test('no task is leased until every cell is loaded', () => {
  const rig = new Rig()
  for (const member of [1, 2]) rig.join(member)
  rig.addJob('job', [1, 1])
  rig.load(1)
  rig.wait(60_000)
  assert.equal(rig.attempts(1), [])
  rig.load(2)
  assert.equal(
    [rig.attempts(1), rig.attempts(2)],
    [
      [0, 2, 4],
      [1, 3, 5],
    ],
  )
})

test('a replica that is slow to load holds the others up only briefly', () => {
  const rig = new Rig()
  for (const member of [1, 2]) rig.join(member)
  rig.addJob('job', [1])
  rig.load(1)
  assert.equal(rig.attempts(1), [])
  rig.wait(1000)
  assert.equal([rig.attempts(1), rig.attempts(2)], [[0, 1, 2], []])
})

test('starting a task brings the next, up to a bound on open attempts', () => {
  const rig = rendering([1], 1)
  for (let round = 0; round < 100; round++) {
    rig.scheduler.markStarted(1, rig.attempts(1))
    rig.scheduler.advance()
  }
  assert.is(rig.attempts(1).length, 48)
})

test('a lease runs out unless its owner renews it, and a late result then counts for nothing', () => {
  const rig = rendering([1], 1, 2)
  const [kept, lost] = [rig.attempts(1), rig.attempts(2)]
  rig.wait(LEASE_MS - 1)
  rig.scheduler.renew(1, [...kept, ...lost])
  rig.wait(1)
  assert.equal(rig.attempts(1), kept)
  assert.equal(rig.latest(1, 'drop').attempts, lost)
  rig.finish(2, lost)
  assert.equal(rig.committed, [])
})

test('a cell that moves to a newcomer stays with its old holder until the newcomer has it', () => {
  const rig = rendering([1, 1], 1)
  rig.join(2)
  assert.equal([rig.assigned(1), rig.assigned(2)], [[0, 1], [1]])
  assert.equal(rig.latest(1, 'routes').holders, [[1], [1]])
  rig.load(2)
  assert.equal(rig.assigned(1), [0])
  assert.equal(rig.latest(1, 'routes').holders, [[1], [2]])
  assert.ok(rig.attempts(2).length > 0)
  assert.is(rig.dropped, 0)
})

test('the cells and tasks of one that leaves go to the others, and with nobody left the job says so', () => {
  const rig = rendering([1, 1], 1, 2)
  const lost = rig.attempts(2)
  rig.leave(2)
  assert.equal(rig.latest(1, 'drop').attempts, lost)
  assert.equal(rig.assigned(1), [0, 1])
  assert.is(rig.scheduler.waitOf('job'), undefined)
  rig.leave(1)
  assert.is(rig.scheduler.waitOf('job').cause, 'volunteers')
})

test('a job that does not fit says what it needs, lets the next one by, and starts when there is room', () => {
  const rig = new Rig()
  rig.join(1, 50)
  rig.addJob('large', [40, 40])
  rig.addJob('small', [1])
  assert.match(rig.scheduler.waitOf('large').reason, /needs 80MB.* 50MB/)
  assert.is(rig.scheduler.runningJob.id, 'small')
  rig.join(2, 50)
  rig.scheduler.removeJob('small')
  rig.scheduler.advance()
  assert.is(rig.scheduler.runningJob.id, 'large')
})

test('a volunteer that cannot work on a job is left out of it, and its reason is shown', () => {
  const rig = rendering([1], 1)
  rig.scheduler.reportTrouble(1, 'job', 'out of memory')
  rig.scheduler.advance()
  assert.match(rig.scheduler.waitOf('job').reason, /out of memory/)
  rig.join(2)
  assert.equal([rig.scheduler.cellsOf(1), rig.assigned(2)], [undefined, [0]])
})

test('everyone is throttled while anyone is congested, and no longer than that one stays', () => {
  const rig = rendering([1, 1], 1, 2)
  rig.scheduler.setCongested(2, true)
  assert.is(rig.latest(1, 'throttle').throttled, true)
  rig.leave(2)
  assert.is(rig.latest(1, 'throttle').throttled, false)
})

test('tasks shrink toward the end of a frame', () => {
  const rig = rendering([1], 1)
  while (rig.attempts(1).length > 0) rig.finish(1)
  const sizes = rig.committed.map(pathCount)
  assert.ok(Math.max(...sizes.slice(-8)) <= Math.max(...sizes) / 8)
})

test('whatever happens, every sample is committed exactly once', async () => {
  const EVENTS = {
    join: (rig, member) => rig.join(member),
    leave: (rig, member) => rig.leave(member),
    load: (rig, member) => rig.load(member),
    finish: (rig, member) => rig.finish(member, rig.attempts(member).slice(0, 1)),
    abandon: (rig, member) => rig.scheduler.abandon(rig.attempts(member)),
    wait: (rig) => rig.wait(LEASE_MS / 2),
  }
  const holds = (events) => {
    const rig = rendering([1, 1, 1], 1, 2)
    for (const [event, member] of events) EVENTS[event](rig, member)
    for (const member of [1, 2, 3, 4]) rig.leave(member)
    rig.join(5)
    rig.load(5)
    while (rig.attempts(5).length > 0) rig.finish(5)
    assert.equal(coverage(FRAME, rig.committed), new Set([1]))
  }
  const event = fc.tuple(fc.constantFrom(...Object.keys(EVENTS)), fc.integer({ min: 1, max: 4 }))
  await fc.assert(fc.property(fc.array(event, { minLength: 60, maxLength: 120 }), holds), {
    seed: 11,
    numRuns: 60,
  })
})

test('a queue that is rebuilt from the committed tasks holds exactly the rest', async () => {
  const takeAll = (queue, mostPaths) => {
    const tasks = []
    while (queue.pendingPaths > 0) tasks.push(queue.take(mostPaths))
    return tasks
  }
  const holds = (frame, mostPaths, mask) => {
    const committed = takeAll(new TaskQueue(frame, []), mostPaths).filter(
      (_, index) => (mask >> (index % 30)) & 1,
    )
    assert.equal(
      coverage(frame, [...committed, ...takeAll(new TaskQueue(frame, committed), 65536)]),
      new Set([1]),
    )
  }
  const side = fc.integer({ min: 1, max: 70 })
  const frame = fc.record({ width: side, height: side, samplesPerPixel: fc.integer({ min: 1, max: 200 }) })
  await fc.assert(fc.property(frame, fc.nat(20_000), fc.nat(), holds), { seed: 5, numRuns: 100 })
})

test.run()
