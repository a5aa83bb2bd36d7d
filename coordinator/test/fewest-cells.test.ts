import { MB } from '@idlelight/protocol'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { CutWatch, SETTLE_MS } from '../src/scheduling/cut-watch.ts'
import { cutIntoFewest } from '../src/scheduling/fewest-cells.ts'
import { capacityOf, manifestOf } from './fixtures.ts'

/** The counts that are tried for a scene that splits evenly. The last is the choice. */
async function triesFor(sceneMegabytes, grants, imageMegabytes = 0, leastCells = 1) {
  const tries = []
  const fleet = grants.map((grant) => capacityOf(grant))
  const size = { estimatedBytes: (sceneMegabytes + imageMegabytes) * MB, leastCells }
  await cutIntoFewest(fleet, size, async (count) => {
    tries.push(count)
    return manifestOf(Array(count).fill(sceneMegabytes / count), imageMegabytes)
  })
  return tries
}

test('a scene that fits one volunteer is not cut', async () => {
  assert.equal(await triesFor(100, [10, 100, 10]), [1])
  assert.equal(await triesFor(100, []), [1])
})

test('a larger scene gets the fewest cells, and counts that cannot fit are not tried', async () => {
  assert.equal(await triesFor(600, Array(8).fill(100)), [4, 6])
  assert.equal(await triesFor(130, [100, 50]), [1, 3])
  assert.equal((await triesFor(200, Array(8).fill(100), 60)).at(-1), 5)
})

test('a scene that is too much for one BVH is cut even if it fits', async () => {
  assert.equal([await triesFor(10, [100], 0, 3), await triesFor(10, [100, 100], 0, 3)], [[3], [3]])
})

test('a fleet that is too small costs one cut, into a cell for each volunteer', async () => {
  assert.equal(await triesFor(1000, [100, 100, 100]), [3])
})

test('a job is cut again only when its cut is poor and another fleet has settled', () => {
  const watch = new CutWatch()
  const [one, two] = [[capacityOf(1)], [capacityOf(1), capacityOf(1)]]
  const standings = { stuck: 'too large', fine: 'running', makeshift: 'running', queued: 'other' }
  for (const job of Object.keys(standings)) watch.watch(job, one, job === 'fine')
  const dueAt = (fleet, nowMs) => watch.takeDue(fleet, nowMs, (job) => standings[job])
  assert.equal([dueAt(one, 0), dueAt(one, SETTLE_MS)], [[], []])
  assert.equal([dueAt(two, SETTLE_MS), dueAt(two, 2 * SETTLE_MS - 1)], [[], []])
  assert.equal([dueAt(two, 2 * SETTLE_MS), dueAt(two, 3 * SETTLE_MS)], [['stuck', 'makeshift'], []])
})

test.run()
