import { cpSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { newFolder } from '../../cli/test/support/command.ts'
import { PreparationQueue } from '../src/preparation-queue.ts'
import { Office } from './office.ts'

/** Long enough to be interrupted. */
const LONG = { options: { samplesPerPixel: 200 } }

async function renderCalmly() {
  await using office = await Office.open()
  office.startDaemon()
  return await office.admin.picture(await office.admin.submit(LONG))
}
const calm = await renderCalmly()

/** Leaves a job with some of its tiles, and no daemon. */
async function interrupt(office, action) {
  const daemon = office.startDaemon()
  const id = await office.admin.submit(LONG)
  await office.admin.untilJob(id, (job) => job.progress > 0)
  const job = await office.admin.ok(`POST jobs/${id}/${action}`)
  await daemon.stop()
  assert.ok(job.progress < 1)
  return job
}

test('a paused job lets others by, stays paused through a restart, and goes on from its tiles', async () => {
  await using office = await Office.open()
  const paused = await interrupt(office, 'pause')
  assert.is(paused.state, 'paused')
  await office.restart()
  const { admin } = office
  office.startDaemon()
  await admin.picture(await admin.submit({ priority: -100 }))
  assert.equal(await admin.ok(`GET jobs/${paused.id}`), paused)

  assert.is((await admin.ok(`POST jobs/${paused.id}/resume`)).progress, paused.progress)
  assert.is((await admin.ok(`POST jobs/${paused.id}/priority`, { priority: 7 })).priority, 7)
  assert.ok(calm.equals(await admin.picture(paused.id)))
  for (const action of ['pause', 'resume', 'retry', 'cancel']) {
    await admin.refused(`POST jobs/${paused.id}/${action}`, undefined, 409, /is done/)
  }
})

test('a job can be paused while it is being prepared, and a cancelled one can be retried', async () => {
  await using office = await Office.open()
  const { admin } = office
  const cancelled = await interrupt(office, 'cancel')
  const id = await admin.submit({ options: { cells: 2 } })
  for (const [action, state] of [
    ['pause', 'paused'],
    ['resume', 'preparing'],
    ['pause', 'paused'],
  ]) {
    assert.is((await admin.ok(`POST jobs/${id}/${action}`)).state, state)
  }
  await admin.refused(`DELETE jobs/${id}`, undefined, 409, /Cancel it first/)
  await admin.refused(`POST jobs/${id}/priority`, { priority: 101 }, 400, /priority/)

  office.startDaemon()
  assert.is((await admin.ok(`POST jobs/${cancelled.id}/retry`)).progress, cancelled.progress)
  assert.ok(calm.equals(await admin.picture(cancelled.id)))
  assert.is((await admin.ok(`GET jobs/${id}`)).state, 'paused')
  await admin.ok(`POST jobs/${id}/resume`)
  await admin.picture(id)
})

test('scenes are prepared by priority, and chores wait for a gap', async () => {
  const log = []
  const last = Promise.withResolvers()
  const queue = new PreparationQueue({
    priorityOf: (id) => (id === 'urgent' ? 1 : 0),
    async prepare(id) {
      await Promise.resolve()
      log.push(id)
      if (id === 'late') last.resolve()
    },
  })
  for (const id of ['first', 'early', 'cancelled', 'late', 'urgent']) queue.add(id)
  queue.inBetween(() => log.push('chore'))
  queue.cancel('cancelled')
  await last.promise
  assert.equal(log, ['first', 'chore', 'urgent', 'early', 'late'])
})

const OLD = { key: '', invite: '0123456789abcdef'.repeat(2), token: 'fedcba9876543210'.repeat(3) }
const OLD_COLUMNS = `id, submission, stage, cause, reason, warnings, manifest, frame, view, totalPaths, paths,
  droppedSamples, forwards, packetBytes, wireBytes, reassigned, prepareMs, renderMs`

/** The folder that a killed format-1 coordinator would have left with the same jobs, its log included. */
function copyAsFormat1(source) {
  const [draft, data] = [newFolder(), newFolder()]
  const database = new DatabaseSync(join(draft, 'coordinator.db'))
  database.exec('PRAGMA journal_mode = WAL')
  database.exec(readFileSync(join(import.meta.dirname, 'format-1.sql'), 'utf8'))
  const { key } = JSON.parse(readFileSync(join(source, 'secrets.json'), 'utf8'))
  for (const [name, hex] of Object.entries({ ...OLD, key })) {
    database.prepare('INSERT INTO secrets VALUES (?, ?)').run(name, Buffer.from(hex, 'hex'))
    if (name === 'invite') database.exec('PRAGMA wal_checkpoint')
  }
  database.prepare('ATTACH ? AS source').run(join(source, 'coordinator.db'))
  database.exec(`INSERT INTO jobs SELECT ${OLD_COLUMNS} FROM source.jobs ORDER BY rowid`)
  database.exec(`UPDATE jobs SET stage = iif(manifest IS NULL, 'preparing', 'ready') WHERE stage = 'paused'`)
  for (const table of ['tasks', 'tiles', 'contributions']) {
    const columns = database
      .prepare(`PRAGMA main.table_info(${table})`)
      .all()
      .map((column) => column.name)
    database.exec(`INSERT INTO ${table} SELECT ${columns.join()} FROM source.${table}`)
  }
  cpSync(draft, data, { recursive: true })
  database.close()
  for (const name of ['uploads', 'cells', 'prepared'])
    cpSync(join(source, name), join(data, name), { recursive: true })
  return data
}

test('format 1 opens whole: its jobs go on, nothing is swept, and its secrets work but leave the database', async () => {
  await using office = await Office.open()
  const unfinished = await interrupt(office, 'pause')
  office.startDaemon()
  const done = await office.admin.submit()
  const picture = await office.admin.picture(done)
  const report = await office.admin.ok(`GET jobs/${done}/report`)
  await office.admin.upload({ 'unsubmitted.pbrt': 'WorldBegin' })
  const files = () => ['uploads', 'cells', 'prepared'].map((name) => office.stored(name))
  const before = files()
  await office.stop()

  office.data = office.options.data = copyAsFormat1(office.data)
  assert.ok(office.databaseReveals(OLD.token) && office.databaseReveals(OLD.invite))
  await office.start()
  assert.equal([office.admin.token, office.invite], [OLD.token, `${office.url}/join#${OLD.invite}`])
  assert.not.ok(office.databaseReveals(OLD.token) || office.databaseReveals(OLD.invite))
  assert.is(statSync(join(office.data, 'secrets.json')).mode & 0o777, 0o600)

  await office.restart()
  const { admin } = office
  assert.equal(files(), before)
  assert.equal(
    (await admin.ok('GET jobs')).map((job) => [job.id, job.progress]),
    [
      [unfinished.id, unfinished.progress],
      [done, 1],
    ],
  )
  assert.ok(picture.equals(await admin.picture(done)))
  assert.equal(await admin.ok(`GET jobs/${done}/report`), report)
  assert.is(await office.startDaemon(`${office.url}/join#${OLD.invite}`).outcome, 'joined')
  assert.ok(calm.equals(await admin.picture(unfinished.id)))
  assert.equal(office.warnings, [])
})

test.run()
