import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { assertSamePicture, newFolder, renderRoom, ROOM, saved } from './support/command.ts'
import { Farm } from './support/farm.ts'

const underWay = (job) => job.progress > 0 && job.progress < 1

test('a job waits and says why until a volunteer can hold it, and a damaged cache does no harm', async () => {
  await using farm = await Farm.open()
  const id = (await farm.run('submit', ROOM)).stdout.trim()
  assert.is((await farm.untilJob((job) => job.cause === 'volunteers')).state, 'waiting')
  farm.startDaemon('small', '--memory', '4MB')
  await farm.untilJob((job) => job.cause === 'memory')
  assert.match(
    (await farm.run('jobs')).stdout,
    new RegExp(`${id} +room.pbrt +waiting +0% +The scene needs \\d+MB`),
  )

  const data = newFolder()
  const large = farm.startDaemon('large', '--data', data)
  const fetched = await farm.run('fetch', id, '-o', 'a.exr', '--json')
  assert.equal(JSON.parse(fetched.stdout), {
    id,
    name: 'room.pbrt',
    state: 'done',
    progress: 1,
    warnings: [],
  })
  assert.is((await large.stop('SIGTERM')).status, 0)

  const blobs = readdirSync(join(data, 'blobs')).filter((name) => name.length === 64)
  assert.is(blobs.length, 2)
  for (const name of blobs) writeFileSync(join(data, 'blobs', name), 'damaged')
  farm.startDaemon('large again', '--data', data)
  assert.ok((await saved(farm.submit())).image.equals(readFileSync(join(fetched.cwd, 'a.exr'))))
  assert.equal(
    (await farm.get('nodes')).map((node) => node.name),
    ['small', 'large again'],
  )
})

test('cancelling a job ends its client and lets the next job run', async () => {
  await using farm = await Farm.open()
  farm.startDaemon('a')
  const endless = farm.submit('--spp', '65536', '--size', '256x256')
  const { id } = await farm.untilJob(underWay)
  const next = farm.submit()
  await farm.untilJob((job) => job.cause === 'queue')

  assert.is((await farm.run('cancel', id)).status, 0)
  assert.is((await endless.ended).status, 1)
  assert.match(endless.stderr, /was cancelled/)
  assertSamePicture(await saved(next), await renderRoom())
  assert.equal(
    JSON.parse((await farm.run('jobs', '--json')).stdout).map((job) => job.state),
    ['cancelled', 'done'],
  )
})

test('a wrong token, invite, job, port or data folder gets one clear message', async () => {
  await using farm = await Farm.open()
  const refusals = [
    [['submit', ROOM, '--token', 'wrong'], 2, /token is missing or not valid/],
    [['node', `${farm.invite}0`], 2, /invite is not valid/],
    [['fetch', 'none', '-o', 'a.png'], 2, /no job none/],
    [['coordinator', '--port', '0', '--data', farm.data], 2, /Another Idlelight is using/],
    [['coordinator', '--port', new URL(farm.url).port], 1, /port is in use/],
  ]
  for (const [args, expectedStatus, message] of refusals) {
    const { status, stderr } = await farm.run(...args)
    assert.match(stderr, /^error: [^\n]+\n$/)
    assert.match(stderr, message)
    assert.is(status, expectedStatus)
  }
  assert.equal([await farm.get('jobs'), await farm.get('nodes')], [[], []])
})

test.run()
