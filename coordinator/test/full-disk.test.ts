import { execFileSync, spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { readdirSync, rmSync, truncateSync, writeFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { KB, MB } from '@idlelight/protocol'
import { test } from 'uvu'
import * as assert from 'uvu/assert'

const MARK = 'IDLELIGHT_TEST_OWN_MOUNTS'
if (!process.env[MARK]) {
  const { status, error } = spawnSync('unshare', [process.getuid?.() === 0 ? '-m' : '-rm', ...process.argv], {
    stdio: 'inherit',
    env: { ...process.env, [MARK]: '1' },
  })
  if (error) console.error(`This test needs "unshare", to mount a small disk of its own: ${error.message}`)
  process.exit(status ?? 1)
}
const { newFolder, run } = await import('../../cli/test/support/command.ts')
const { hashOf, Office, ROOM_TEXT } = await import('./office.ts')

const FULL = /^The coordinator's disk is full\. /

function smallDisk() {
  const path = newFolder()
  const filler = join(path, 'filler')
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=8m', 'tmpfs', path])
  return {
    data: join(path, 'data'),
    fill(leftBytes = 0) {
      assert.throws(() => writeFileSync(filler, Buffer.alloc(8 * MB)), /ENOSPC/)
      truncateSync(filler, statSync(filler).size - leftBytes)
    },
    free: () => rmSync(filler),
    [Symbol.dispose]: () => void execFileSync('umount', ['--lazy', path]),
  }
}

function assertSound(office) {
  using database = new DatabaseSync(join(office.data, 'coordinator.db'), { readOnly: true })
  assert.is(database.prepare('PRAGMA integrity_check').get().integrity_check, 'ok')
  for (const name of ['uploads', 'cells']) assert.equal(readdirSync(join(office.data, name, 'incoming')), [])
}

test('an upload or a submission on a full disk is one clear error, and works once there is room', async () => {
  using disk = smallDisk()
  await using office = await Office.open({ data: disk.data })
  const { admin } = office
  const submission = await admin.upload()

  const cwd = newFolder()
  writeFileSync(join(cwd, 'large.pbrt'), ROOM_TEXT + ' '.repeat(80 * MB))
  const { status, stderr } = await run(['submit', 'large.pbrt', '--to', office.url, '--token', admin.token], {
    cwd,
  })
  assert.match(stderr, /^error: large.pbrt: The coordinator's disk is full[^\n]+\n$/)
  assert.is(status, 1)

  disk.fill()
  await admin.refused(`PUT files/${hashOf('small')}`, 'small', 507, FULL)
  await admin.refused('POST jobs', submission, 507, FULL)
  assert.equal([await admin.ok('GET jobs'), office.stored('uploads')], [[], [hashOf(ROOM_TEXT)]])

  disk.free()
  assert.is((await admin.prepared((await admin.ok('POST jobs', submission)).id)).state, 'waiting')
  assertSound(office)
})

test('a job that cannot be prepared says so, even if that cannot be stored, and can be retried', async () => {
  using disk = smallDisk()
  await using office = await Office.open({ data: disk.data })
  const { admin } = office
  const noise = Float32Array.from(randomBytes(3 * 256 * 256), (byte) => byte / 255)
  const contents = {
    'room.pbrt': ROOM_TEXT.replace('"checkerboard"', '"imagemap" "string filename" "noise.pfm"'),
    'noise.pfm': Buffer.concat([Buffer.from('PF\n256 256\n-1\n'), Buffer.from(noise.buffer)]),
  }
  const id = await admin.submit({}, contents)
  for (const leftBytes of [0, 100 * KB]) {
    disk.fill(leftBytes)
    const job = await admin.prepared(id)
    assert.equal([job.state, job.cause, office.stored('cells')], ['failed', 'internal', []])
    assert.match(job.reason, FULL)
    disk.free()
    await admin.ok(`POST jobs/${id}/retry`)
  }
  assert.is(office.warnings.filter((text) => text.startsWith('Cannot store job')).length, 1)
  office.startDaemon()
  await admin.picture(id)
  assertSound(office)
})

test('a job whose tiles cannot be stored waits, says why, and ends with the right picture', async () => {
  using disk = smallDisk()
  await using office = await Office.open({ data: disk.data })
  const { admin } = office
  const options = { samplesPerPixel: 200 }
  office.startDaemon()
  const id = await admin.submit({ options })
  await admin.untilJob(id, (job) => job.progress > 0)
  // The log writes over its old pages where it can, so it has to start empty.
  using database = new DatabaseSync(join(office.data, 'coordinator.db'))
  database.exec('PRAGMA wal_checkpoint(TRUNCATE)')
  disk.fill()
  const job = await admin.untilJob(id, ({ state }) => state !== 'rendering')
  assert.equal([job.state, job.cause], ['waiting', 'disk'])
  assert.match(job.reason, /disk is full/)

  disk.free()
  const picture = await admin.picture(id)
  assert.ok(picture.equals(await admin.picture(await admin.submit({ options }))))
  assertSound(office)
})

test('on a full disk a coordinator still starts, and a job can be removed to make room', async () => {
  using disk = smallDisk()
  await using office = await Office.open({ data: disk.data })
  const ids = [await office.admin.submit(), await office.admin.submit()]
  for (const id of ids) await office.admin.ok(`POST jobs/${id}/cancel`)
  disk.fill()
  for (const id of ids) await office.admin.ok(`DELETE jobs/${id}`)
  assert.equal(office.stored('uploads'), [])

  disk.free()
  await office.restart()
  await office.stop()
  disk.fill()
  await office.start()
  assert.equal(await office.admin.ok('GET jobs'), [])
  await office.stop()
  // This time the reserve is gone.
  disk.fill()
  assert.match((await office.start().catch((error) => error)).message, /its disk is full/)
})

test.run()
