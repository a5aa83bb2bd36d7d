import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { until } from '../../protocol/test/until.ts'
import { ROOM } from './support/command.ts'
import { Farm } from './support/farm.ts'

/** Days of work. */
const ENDLESS = ['--spp', '65536', '--size', '2048x2048']

test('two studios render at once on two daemons, until one job gets a higher priority', async () => {
  await using farm = await Farm.open()
  for (const name of ['a', 'b']) farm.startDaemon(name)
  const submitAs = async (studio) => {
    const { token } = JSON.parse((await farm.run('tokens', 'create', studio, '--json')).stdout)
    return (await farm.run('submit', ROOM, ...ENDLESS, '--token', token)).stdout.trim()
  }
  const ids = await Promise.all(['north', 'south'].map(submitAs))
  const untilJobs = (matches) =>
    until(async () => {
      const listed = await farm.get('jobs')
      const jobs = ids.map((id) => listed.find((job) => job.id === id))
      return matches(jobs) && jobs
    })
  const untilBothAdvance = async () => {
    const areRendering = (jobs) => jobs.every((job) => job.state === 'rendering')
    const before = await untilJobs(areRendering)
    await untilJobs(
      (jobs) => areRendering(jobs) && jobs.every((job, at) => job.progress > before[at].progress),
    )
  }
  await untilBothAdvance()

  assert.is((await farm.run('priority', ids[1], '5')).status, 0)
  const [overtaken, urgent] = await untilJobs(([north]) => north.cause === 'queue')
  await until(async () =>
    (await farm.get('nodes')).every((node) => node.state === 'working' && node.cells.length === 1),
  )
  const [later] = await untilJobs(([, south]) => south.progress > urgent.progress)
  assert.equal(later, overtaken)

  assert.is((await farm.run('priority', ids[1], '0')).status, 0)
  await untilBothAdvance()
})

test.run()
