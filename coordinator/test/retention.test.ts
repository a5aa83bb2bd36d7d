import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { until } from '../../protocol/test/until.ts'
import { hashOf, Office, ROOM_TEXT } from './office.ts'

const DAY_MS = 24 * 60 * 60 * 1000
const OTHER_ROOM = { 'other.pbrt': ROOM_TEXT.replace('0.25', '0.3') }

const files = (office) => ['uploads', 'cells', 'prepared'].map((name) => office.stored(name))
const ids = async (office) => (await office.admin.ok('GET jobs')).map((job) => job.id)

/** Restarts the coordinator as if it had been running for so many more days. */
async function age(office, days) {
  await office.stop()
  using database = new DatabaseSync(join(office.data, 'coordinator.db'))
  database.prepare('UPDATE clock SET ageMs = ageMs + ?').run(days * DAY_MS)
  await office.start()
}

/** Over every table that has a `job` column, so that a new one cannot be forgotten. */
function rowsOf(office, id) {
  using database = new DatabaseSync(join(office.data, 'coordinator.db'), { readOnly: true })
  const query = `SELECT t.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table' AND c.name = 'job'`
  const tables = database
    .prepare(query)
    .all()
    .map((row) => String(row.name))
  return tables.flatMap((table) => database.prepare(`SELECT 1 FROM ${table} WHERE job = ?`).all(id)).length
}

test('an ended job expires with its rows and files, but not by a wrong clock, and an unended one never', async () => {
  await using office = await Office.open()
  const paused = await office.admin.submit({}, OTHER_ROOM)
  await office.admin.prepared(paused)
  await office.admin.ok(`POST jobs/${paused}/pause`)
  const ofPaused = files(office)
  office.startDaemon()
  const done = await office.admin.submit()
  await office.admin.picture(done)
  await office.restart()
  const ofBoth = files(office)
  assert.ok(ofBoth.every((names, index) => names.length > ofPaused[index].length))

  const now = Date.now
  try {
    for (const years of [50, 100, -20]) {
      await office.stop()
      Date.now = () => now() + years * 365 * DAY_MS
      await office.start()
    }
  } finally {
    Date.now = now
  }
  // Each of the two jumps forward has counted for three days.
  await age(office, 23)
  assert.equal([await ids(office), files(office)], [[paused, done], ofBoth])
  assert.ok(rowsOf(office, done) > 0)

  await age(office, 2)
  assert.equal([await ids(office), files(office), rowsOf(office, done)], [[paused], ofPaused, 0])
  assert.equal(office.warnings, [])
})

test('sweeps spare an upload under way, files that await their submission, and a scene in preparation', async () => {
  // It sweeps every 10 ms.
  await using office = await Office.open({ keepMs: 40 })
  const { admin } = office
  const studio = await office.studio('studio')
  const old = await studio.submit()
  await studio.prepared(old)
  assert.equal(await studio.ok('POST files/missing', [hashOf(ROOM_TEXT)]), [])
  const slow = new TransformStream()
  const writer = slow.writable.getWriter()
  const uploading = studio.ok(`PUT files/${hashOf('two halves')}`, slow.readable)
  await writer.write(Buffer.from('two '))

  await studio.ok(`POST jobs/${old}/cancel`)
  await until(async () => (await ids(office)).length === 0)
  assert.equal(files(office), [[hashOf(ROOM_TEXT)], [], []])
  await writer.write(Buffer.from('halves'))
  await Promise.all([writer.close(), uploading])

  const named = [
    { name: 'a.pbrt', hash: hashOf(ROOM_TEXT) },
    { name: 'b', hash: hashOf('two halves') },
  ]
  const { id } = await studio.ok('POST jobs', {
    name: 'a',
    entry: 'a.pbrt',
    files: named,
    options: { cells: 16 },
  })
  assert.is((await studio.prepared(id)).state, 'waiting')
  using database = new DatabaseSync(join(office.data, 'coordinator.db'), { readOnly: true })
  const { common, cells } = JSON.parse(database.prepare('SELECT manifest FROM jobs').get().manifest)
  const hashes = new Set([common.hash, ...cells.map((cell) => cell.geometry.hash)])
  assert.equal(new Set(office.stored('cells')), hashes)

  await admin.upload({ forgotten: 'never submitted' })
  await age(office, 1.1)
  assert.equal(new Set(office.stored('uploads')), new Set(named.map((file) => file.hash)))
})

test('removing a job frees its files at once, but for those that another job has too', async () => {
  await using office = await Office.open()
  const [first, second] = [await office.studio('first'), await office.studio('second')]
  const [a, b] = [await first.submit(), await second.submit()]
  await second.prepared(b)
  const before = files(office)
  await first.ok(`POST jobs/${a}/cancel`)
  await first.ok(`DELETE jobs/${a}`)
  assert.equal([await ids(office), files(office)], [[b], before])
  // Otherwise it could tell that somebody else has the file.
  assert.equal(await first.ok('POST files/missing', [hashOf(ROOM_TEXT)]), [hashOf(ROOM_TEXT)])

  await second.ok(`POST jobs/${b}/cancel`)
  await second.ok(`DELETE jobs/${b}`)
  assert.equal([await ids(office), files(office)], [[], [[], [], []]])
})

test.run()
