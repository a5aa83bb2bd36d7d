import { MB } from '@idlelight/protocol'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { Admission } from '../src/agent/admission.ts'
import { Attempt } from '../src/agent/attempt.ts'
import { outboxLimitBytes, threadsWithin } from '../src/agent/budget.ts'
import { RayQueue } from '../src/agent/ray-queue.ts'
import { chooseReplica } from '../src/agent/replicas.ts'

const SELF = 1
const task = { x: 0, y: 0, width: 16, height: 16, firstSample: 0, sampleCount: 100 }
const raysOf = (attempt, rayCount) => ({
  group: { attempt: attempt.id, cell: 0, rayCount, bytes: new Uint8Array() },
})

function queueWithCameraPaths() {
  const queue = new RayQueue()
  const own = new Attempt(1, task, SELF, SELF)
  queue.addCameraPaths(own)
  return { queue, own, foreign: new Attempt(2, task, 2, SELF) }
}

test('rays under way go before camera paths, and an attempt’s groups go into one work', () => {
  const { queue, own, foreign } = queueWithCameraPaths()
  for (let group = 0; group < 3; group++) queue.addRays(foreign, raysOf(foreign, 2500))
  const outline = () =>
    queue.takeBatch(true).map(({ attempt, work }) => [attempt, work.groups.length, 'cameraPaths' in work])

  assert.equal(outline(), [[foreign, 2, false]])
  assert.equal(outline(), [
    [foreign, 1, false],
    [own, 0, true],
  ])
})

test('every camera path is started once, and none while that is forbidden', () => {
  const { queue, own } = queueWithCameraPaths()
  assert.equal(queue.takeBatch(false), [])
  let next = 0
  while (!own.quiet) {
    const [{ work }] = queue.takeBatch(true)
    assert.is(work.cameraPaths.first, next)
    next += work.cameraPaths.count
  }
  assert.is(next, 16 * 16 * 100)
  assert.equal(queue.takeBatch(true), [])
})

test('batches grow on a fast machine, and shrink on a slow one until they take under half a second', () => {
  const settledPaths = (pathsPerMs) => {
    const queue = new RayQueue()
    queue.addCameraPaths(new Attempt(1, { ...task, sampleCount: 10_000 }, SELF, SELF))
    let paths = 0
    for (let count = 0; count < 30; count++) {
      const batch = queue.takeBatch(true)
      paths = batch[0].work.cameraPaths.count
      queue.noteDuration(batch, paths / pathsPerMs)
    }
    return paths
  }
  assert.ok(settledPaths(200) >= 8191)
  assert.ok(Math.abs(settledPaths(2) - 800) <= 1)
})

test("a whole scene's last paths are shared among the threads", () => {
  const batchesFor = (threads) => {
    const queue = new RayQueue(() => true, threads)
    const attempt = new Attempt(1, { ...task, sampleCount: 2048 }, SELF, SELF)
    queue.addCameraPaths(attempt)
    const counts = []
    while (!attempt.quiet) {
      const batch = queue.takeBatch(true)
      counts.push(batch[0].work.cameraPaths.count)
      queue.noteDuration(batch, 1)
    }
    return counts
  }
  assert.is(batchesFor(1).at(-2), 32768)
  assert.ok(batchesFor(4).includes(32768))
  assert.ok(Math.max(...batchesFor(4).slice(-4)) <= 2048)
})

test('attempts are spread over replicas by speed, and leave theirs only for a much shorter queue', () => {
  const replicas = (backlogBytes) => [
    { member: 1, speed: 300, backlogBytes },
    { member: 2, speed: 100, backlogBytes: 0 },
  ]
  const choices = Array.from({ length: 100 }, (_, attempt) => chooseReplica(replicas(0), attempt))
  assert.ok(Math.abs(choices.filter((member) => member === 1).length - 75) <= 2)
  assert.equal(
    [50_000, 500_000].map((bytes) => chooseReplica(replicas(bytes), 0, 1)),
    [1, 2],
  )
})

test('the rays of a dropped attempt give their credit back', () => {
  const { queue, foreign } = queueWithCameraPaths()
  let consumedRays = 0
  queue.addRays(foreign, {
    ...raysOf(foreign, 50),
    link: { consume: (group) => (consumedRays += group.rayCount) },
  })
  queue.remove(foreign)
  assert.is(consumedRays, 50)
  assert.equal(queue.takeBatch(false), [])
})

test('a filling outbox stops paths here, then everywhere, and only then tracing', () => {
  const announced = []
  const admission = new Admission(1, (congested) => announced.push(congested))
  const limit = outboxLimitBytes(1)
  const stateAt = (bytes) => {
    admission.observe(bytes)
    return [admission.mayStartPaths(bytes), [...announced], !admission.mayTrace(bytes)]
  }
  assert.equal(stateAt(0), [true, [], false])
  assert.equal(stateAt(limit / 4), [false, [], false])
  assert.equal(stateAt(limit / 2), [false, [true], false])
  assert.equal(stateAt(limit), [false, [true], true])
  assert.equal(stateAt(limit / 4), [false, [true], false])
  assert.equal(stateAt(0), [true, [true, false], false])
})

test('attempts are shed only from a full outbox that has not moved from one ping to the next', () => {
  const admission = new Admission(1, () => {})
  const full = outboxLimitBytes(1)
  assert.is(admission.bytesToShed(full), 0)
  admission.observe(full - 1)
  assert.is(admission.bytesToShed(full), 0)
  admission.observe(full)
  assert.is(admission.bytesToShed(full), full / 2)
})

test('a small grant lowers the number of threads, but not to none', () => {
  assert.is(threadsWithin(4096 * MB, 16), 16)
  assert.ok(threadsWithin(256 * MB, 64) < 16)
  assert.is(threadsWithin(1 * MB, 16), 1)
})

test.run()
