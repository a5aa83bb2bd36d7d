import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { MB } from '@idlelight/protocol'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { ROOM, start } from '../../cli/test/support/command.ts'
import { RateLimiter } from '../src/http/rate-limiter.ts'
import { hashOf, Office, ROOM_TEXT } from './office.ts'

test('an upload, a submission or a picture that is too large is refused with the limit', async () => {
  await using office = await Office.open({ limits: { uploadBytes: 1 * MB } })
  const { admin } = office
  const large = Buffer.alloc(1 * MB + 1)
  // With its length declared, and without.
  for (const body of [large, new Blob([large]).stream()]) {
    await admin.refused(`PUT files/${hashOf(large)}`, body, 413, /may take 1MB/)
  }
  assert.equal([office.stored('uploads'), readdirSync(join(office.data, 'uploads/incoming'))], [[], []])
  await admin.upload({ fits: large.subarray(1) })

  const submission = await admin.upload()
  const refused = (fields, message) => admin.refused('POST jobs', { ...submission, ...fields }, 400, message)
  await refused({ files: Array.from({ length: 100_001 }, () => submission.files[0]) }, /100,000 files/)
  await refused({ options: { size: { width: 16384, height: 16385 } } }, /height.*16384/)
  await refused({ options: { samplesPerPixel: 65537 } }, /samplesPerPixel.*65536/)
  await refused({ priority: -101 }, /priority.*-100/)

  const huge = ROOM_TEXT.replace(/resolution" \d+/g, 'resolution" 16385')
  const job = await admin.prepared(await admin.submit({}, { 'huge.pbrt': huge }))
  assert.equal([job.state, job.cause], ['failed', 'scene'])
  assert.match(job.reason, /16,?384/)
})

test('a bucket allows its burst, then its rate, and says how long to wait', () => {
  const limiter = new RateLimiter({ burst: 2, perSecond: 0.25 })
  const times = [0, 0, 0, 1000, 4000, 4000, 100_000, 100_000, 100_000]
  assert.equal(
    times.map((nowMs) => limiter.take('a', nowMs)),
    [0, 0, 4, 3, 0, 4, 0, 0, 4],
  )
  assert.is(limiter.take('b', 100_000), 0)
})

test('too many requests get 429, which costs no other token anything', async () => {
  const rate = { burst: 3, perSecond: 0.001 }
  await using office = await Office.open({ limits: { requests: rate, failures: rate } })
  const callers = [
    [office.as('wrong'), 401],
    [await office.studio('eager'), 200],
  ]
  for (const [caller, usual] of callers) {
    for (let count = 0; count < rate.burst; count++) assert.is((await caller.call('GET jobs')).status, usual)
    const { status, headers } = await caller.call('GET jobs')
    assert.is(status, 429)
    assert.ok(Number(headers.get('Retry-After')) > 1)
  }
  await office.admin.ok('GET jobs')
})

test('the command waits as it is told to, and submits once', async () => {
  await using office = await Office.open({ limits: { requests: { burst: 1, perSecond: 2 } } })
  const { token } = await office.studio('patient')
  const { status, stdout, stderr } = await start(['submit', ROOM, '--to', office.url, '--token', token]).ended
  assert.is(status, 0, stderr)
  assert.match(stderr, /Slowing down/)
  await office.restart()
  assert.equal(
    (await office.admin.ok('GET jobs')).map((job) => `${job.id}\n`),
    [stdout],
  )
})

test.run()
