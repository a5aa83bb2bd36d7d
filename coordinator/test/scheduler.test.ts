import { pathCount } from '@idlelight/protocol'
import * as fc from 'fast-check'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { TaskQueue } from '../src/scheduling/task-queue.ts'
import { coverage, manifestOf } from './fixtures.ts'
import { FRAME, IDLE, rendering, Rig } from './rig.ts'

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
      [0, 2],
      [1, 3],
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
  assert.equal([rig.attempts(1), rig.attempts(2)], [[0, 1], []])
})

test('starting a task brings the next, but one that never finishes any gets only a few', () => {
  const rig = new Rig()
  rig.join(1)
  rig.addJob('job', [1], { frame: { ...FRAME, samplesPerPixel: 30_000 } })
  rig.load(1)
  const startAll = () => {
    for (let round = 0; round < 100; round++) rig.say(1, { type: 'started', attempts: rig.attempts(1) })
  }
  startAll()
  assert.equal(
    rig.leases(1).map((lease) => pathCount(lease.piece.task) <= 4096),
    Array(6).fill(true),
  )
  for (let count = 0; count < 40; count++) rig.finish(1, rig.attempts(1).slice(0, 1))
  startAll()
  assert.is(rig.attempts(1).length, 48)
})

test('on a cut scene more may be open before the first result, and a distant volunteer has more in hand', () => {
  const rig = new Rig()
  for (const member of [1, 2]) rig.join(member)
  rig.scheduler.volunteerOf(2).roundTripMs = 40
  rig.addJob('job', [1, 1], { frame: { ...FRAME, samplesPerPixel: 30_000 } })
  rig.load(1, 2)
  const inHand = (member) => rig.leases(member).reduce((sum, lease) => sum + pathCount(lease.piece.task), 0)
  assert.is(rig.attempts(1).length, 2)
  assert.ok(inHand(2) >= 16_000 && inHand(2) < 16_000 + 4096, `${inHand(2)} paths`)
  for (let round = 0; round < 100; round++) rig.say(1, { type: 'started', attempts: rig.attempts(1) })
  assert.is(rig.attempts(1).length, 32)
})

test('one that stops answering loses its leases within 15 s, and its late result counts for nothing', () => {
  const rig = rendering([1], 1, 2)
  const [kept, lost] = [rig.attempts(1), rig.attempts(2)]
  rig.responsive.delete(2)
  rig.wait(6000)
  assert.equal(rig.attempts(2), lost)
  rig.wait(4500)
  assert.equal([rig.expelled, rig.attempts(1), rig.dropped], [[2], kept, lost.length])
  rig.finish(2, lost)
  rig.finish(1, lost)
  assert.equal(rig.committed, [])
})

test('the coordinator’s own sleep condemns nobody', () => {
  const rig = rendering([1], 1)
  rig.responsive.delete(1)
  rig.wait(100)
  rig.nowMs += 30_000
  rig.wait(100)
  assert.equal(rig.expelled, [])
})

test('a lease that its owner does not know of is taken back', () => {
  const rig = rendering([1], 1)
  const [forgotten, ...known] = rig.attempts(1)
  rig.responsive.delete(1)
  rig.wait(100)
  rig.say(1, { type: 'heartbeat', attempts: known, progress: IDLE })
  assert.equal(rig.latest(1, 'drop').attempts, [forgotten])
})

test('hung workers are told from idle ones, and hanging again and again means a quarantine that ends', () => {
  const rig = rendering([1], 9)
  rig.leave(9)
  for (const member of [1, 2, 3]) {
    rig.join(member, 100, { key: 'hangs' })
    rig.wait(20_000)
    assert.is(rig.expelled.length, member - 1)
    rig.responsive.set(member, { ...IDLE, busyMs: 2000 })
    rig.wait(11_000 * 2 ** (member - 1))
    assert.is(rig.expelled.at(-1), member)
  }
  rig.join(4, 100, { key: 'hangs' })
  assert.is(rig.scheduler.waitOf('job').cause, 'volunteers')
  rig.wait(60_000)
  assert.is(rig.scheduler.waitOf('job'), undefined)
})

test('one that never finishes loading is sent away, and the others take its cell', () => {
  const rig = new Rig()
  for (const member of [1, 2]) rig.join(member)
  rig.addJob('job', [1, 1])
  rig.load(1)
  rig.wait(100_000)
  rig.scheduler.volunteerOf(2).noteSignOfLife()
  rig.wait(100_000)
  assert.equal(rig.expelled, [])
  rig.wait(25_000)
  assert.equal([rig.expelled, rig.assigned(1)], [[2], [0, 1]])
})

test('stuck leases each get a minute, however many there are', () => {
  const rig = rendering([1, 1], 1, 2)
  for (let count = 0; count < 3; count++) {
    rig.wait(1000)
    rig.say(1, { type: 'started', attempts: rig.attempts(1).slice(0, count + 1) })
  }
  const stuck = rig.attempts(1)
  rig.wait(61_000)
  assert.equal([stuck.length, rig.attempts(1).filter((attempt) => stuck.includes(attempt))], [5, []])
})

test('a result cannot name outsiders, name anyone twice, or overflow the report', () => {
  const rig = rendering([1], 1, 2)
  const deliver = (...shares) =>
    rig.say(1, { type: 'result', attempt: rig.attempts(1)[0], tile: new Uint8Array(), shares })
  deliver({ member: 1 }, { member: 2 })
  assert.throws(() => deliver({ member: 1 }, { member: 1 }), /one share/)
  assert.throws(() => deliver({ member: 2 }), /one share/)
  assert.equal([rig.committed, rig.dropped], [[], 1])
  deliver({ member: 1, rays: 2 ** 53 - 1, forwards: 2 ** 53 - 1 })
  assert.ok(rig.parts[0].rays < 2 ** 36 && rig.parts[0].forwards < 2 ** 36)
})

test('with one cell no ray travels, so nobody’s congestion holds the others up', () => {
  const rig = rendering([1], 1, 2)
  rig.say(2, { type: 'congestion', congested: true })
  assert.is(rig.latest(1, 'throttle').throttled, false)
})

test('leaving often is not failing', () => {
  const rig = rendering([1], 1)
  for (let member = 2; member < 30; member++) {
    rig.leave(member - 1)
    rig.join(member, 100, { key: 'key 1' })
    rig.load(member)
  }
  assert.ok(rig.attempts(29).length > 0)
})

test('a result that cannot be stored is asked for again, and the job says why it waits', () => {
  const rig = rendering([1], 1)
  const attempts = rig.attempts(1)
  rig.storageError = 'disk is full'
  rig.finish(1)
  rig.say(1, { type: 'started', attempts })
  rig.wait(120_000)
  assert.match(rig.scheduler.waitOf('job').reason, /disk is full/)
  assert.equal(rig.latest(1, 'ping').attempts, attempts)
  rig.storageError = undefined
  rig.finish(1, [...attempts, ...attempts])
  assert.equal([rig.committed.length, rig.scheduler.waitOf('job')], [attempts.length, undefined])
})

test('a volunteer gets the cell that it has in its cache', () => {
  const rig = new Rig()
  const hashes = manifestOf([1, 1, 1]).cells.map((cell) => cell.geometry.hash)
  for (const [member, cell] of [
    [1, 2],
    [2, 0],
    [3, 1],
  ])
    rig.join(member, 100, { cached: [hashes[cell]] })
  rig.addJob('job', [1, 1, 1])
  assert.equal(
    [1, 2, 3].map((member) => rig.assigned(member)),
    [[2], [0], [1]],
  )
})

test('a team has no more tiles open than its tightest member has room for', () => {
  const openTiles = (megabytes) => {
    const rig = new Rig()
    for (const member of [1, 2]) rig.join(member, member === 1 ? 100 : megabytes)
    // Its tiles take 96 KB each.
    rig.addJob('job', [1, 1], { frame: { width: 2048, height: 2048, samplesPerPixel: 8 } })
    rig.load(1, 2)
    for (let count = 0; count < 40; count++) rig.finish(1, rig.attempts(1).slice(0, 1))
    for (let round = 0; round < 50; round++) rig.say(1, { type: 'started', attempts: rig.attempts(1) })
    return rig.attempts(1).length + rig.attempts(2).length
  }
  assert.equal([openTiles(100), openTiles(1)], [50, 22])
})

test('a large fleet works in teams, and a death costs only its own team anything', () => {
  const members = Array.from({ length: 70 }, (_, index) => index + 1)
  const rig = new Rig()
  for (const member of members) rig.join(member)
  rig.addJob('job', [1, 1])
  rig.wait(100)
  rig.load(...members)
  const team = rig.latest(1, 'routes').roster.map((contact) => contact.member)
  assert.is(team.length, 35)
  rig.mail.length = 0
  rig.leave(1)
  assert.ok(rig.mail.length > 0 && rig.mail.every((message) => team.includes(message.to)))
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
  assert.is(rig.scheduler.jobOf(1).id, 'small')
  rig.join(2, 50)
  rig.scheduler.removeJob('small')
  rig.scheduler.advance()
  assert.is(rig.scheduler.jobOf(1).id, 'large')
})

test('a volunteer that cannot work on a job is left out of it, and its reason is shown', () => {
  const rig = rendering([1], 1)
  rig.say(1, { type: 'trouble', job: 'job', reason: 'out of memory' })
  assert.match(rig.scheduler.waitOf('job').reason, /out of memory/)
  rig.join(2)
  assert.equal([rig.scheduler.seatOf(1), rig.assigned(2)], [undefined, [0]])
})

test('everyone is throttled while anyone is congested, and no longer than that one stays', () => {
  const rig = rendering([1, 1], 1, 2)
  rig.say(2, { type: 'congestion', congested: true })
  assert.is(rig.latest(1, 'throttle').throttled, true)
  rig.leave(2)
  assert.is(rig.latest(1, 'throttle').throttled, false)
})

test('tasks grow to two seconds of their owner’s work, and shrink toward the end of a frame', () => {
  for (const pathsPerMs of [20, 400]) {
    const rig = new Rig()
    rig.join(1)
    rig.addJob('job', [1], { frame: { width: 16, height: 16, samplesPerPixel: 150 * pathsPerMs } })
    rig.load(1)
    while (rig.attempts(1).length > 0) {
      const [{ attempt, piece }] = rig.leases(1)
      rig.wait(pathCount(piece.task) / pathsPerMs)
      rig.finish(1, [attempt])
    }
    const seconds = rig.committed.map((task) => pathCount(task) / pathsPerMs / 1000)
    assert.ok(Math.max(...seconds) > 1.7 && Math.max(...seconds) < 2.1, `${Math.max(...seconds)}`)
    assert.ok(Math.max(...seconds.slice(-4)) <= 2 / 8)
    assert.equal(rig.finished, ['job'])
  }
})

test('a straggler is raced, the first result counts, and the loser is told to stop', () => {
  const rig = rendering([1], 1, 2)
  const slow = rig.attempts(2)
  while (rig.attempts(1).length > 0) {
    rig.wait(1)
    rig.finish(1)
  }
  rig.wait(1000)
  assert.equal(
    new Set(rig.leases(1).map((lease) => lease.piece)),
    new Set(rig.leases(2).map((lease) => lease.piece)),
  )
  rig.finish(1, rig.attempts(1).slice(0, 1))
  assert.ok(slow.includes(rig.latest(2, 'drop').attempts[0]))
  rig.finish(2, slow)
  assert.equal([rig.finished, rig.dropped, coverage(FRAME, rig.committed)], [['job'], 0, new Set([1])])
})

test('whatever happens, every sample is committed exactly once', async () => {
  const EVENTS = {
    join: (rig, member) => rig.join(member),
    freeze: (rig, member) => rig.responsive.delete(member),
    leave: (rig, member) => rig.leave(member),
    load: (rig, member) => rig.load(member),
    finish: (rig, member) => rig.finish(member, rig.attempts(member).slice(0, 1)),
    abandon: (rig, member) => rig.say(member, { type: 'abandon', attempts: rig.attempts(member) }),
    wait: (rig) => rig.wait(7500),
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
