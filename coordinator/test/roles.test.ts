import { rmSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { parseInvite } from '@idlelight/protocol'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { newFolder } from '../../cli/test/support/command.ts'
import { hashOf, Office, ROOM_TEXT } from './office.ts'

const ADMIN_ROUTES = [
  'GET tokens',
  'POST tokens',
  'DELETE tokens/admin',
  'GET invites',
  'POST invites',
  'DELETE invites/first',
]

test("a studio has its own jobs and uploads, learns nothing of another's, and cannot administer", async () => {
  await using office = await Office.open()
  const [anna, ben] = [await office.studio('anna'), await office.studio('ben')]
  const submission = await anna.upload()
  const { id, submitter } = await anna.ok('POST jobs', submission)
  assert.is(submitter, 'anna')

  assert.equal(await ben.ok('GET jobs'), [])
  const actions = ['pause', 'resume', 'cancel', 'retry'].map((action) => `POST jobs/${id}/${action}`)
  const readings = ['', '/report', '/image.exr', '/image.png'].map((part) => `GET jobs/${id}${part}`)
  for (const route of [...actions, ...readings, `DELETE jobs/${id}`]) {
    await ben.refused(route, undefined, 404, /^There is no job/)
  }
  await ben.refused(`POST jobs/${id}/priority`, { priority: 1 }, 404)

  const [{ hash }] = submission.files
  await ben.refused(`PUT files/${hash}`, 'a guess', 400, /does not have that hash/)
  assert.equal(await ben.ok('POST files/missing', [hash]), [hash])
  await ben.refused('POST jobs', submission, 400, /room.pbrt has not been uploaded/)
  assert.equal(await anna.ok('POST files/missing', [hash]), [])

  const invited = office.as(parseInvite(office.invite).secret)
  for (const route of ADMIN_ROUTES) {
    await anna.refused(route, undefined, 403, /admin/)
    await invited.refused(route, undefined, 401)
  }
  await office.admin.refused('POST tokens', { name: 'admin' }, 409)
  await office.admin.refused('POST tokens', { name: 'anna', role: 'admin' }, 409)
  assert.is((await office.admin.ok(`POST jobs/${id}/pause`)).state, 'paused')
})

test('a revoked token stops at once, its successor has its jobs, and the database holds no secret', async () => {
  await using office = await Office.open()
  const made = await office.admin.ok('POST tokens', { name: 'anna' })
  const id = await office.as(made.token).submit()
  const { invite } = await office.admin.ok('POST invites', { name: 'lab' })
  const secrets = [
    made.token,
    office.admin.token,
    ...[invite, office.invite].map((it) => parseInvite(it).secret),
  ]
  const listed = JSON.stringify([await office.admin.ok('GET tokens'), await office.admin.ok('GET invites')])
  assert.match(listed, /anna.*lab/)
  for (const secret of secrets) assert.not.ok(office.databaseReveals(secret) || listed.includes(secret))

  await office.admin.ok(`DELETE tokens/${made.id}`)
  await office.as(made.token).refused('GET jobs', undefined, 401)
  await office.admin.refused(`DELETE tokens/${made.id}`, undefined, 404)
  assert.is((await (await office.studio('anna')).ok('GET jobs'))[0].id, id)
})

test('a first token or invite that was revoked or lost is replaced at the next start', async () => {
  await using office = await Office.open()
  const studio = await office.studio('anna')
  const loseThem = [
    async () => {
      await office.admin.ok('DELETE invites/first')
      await office.admin.ok('DELETE tokens/admin')
    },
    async () => rmSync(join(office.data, 'secrets.json')),
  ]
  for (const lose of loseThem) {
    const { admin, invite } = office
    await lose()
    await office.restart()
    await admin.refused('GET jobs', undefined, 401)
    assert.match(await office.startDaemon(invite).outcome, /not valid/)
    assert.is(await office.startDaemon().outcome, 'joined')
    assert.is((await office.admin.ok('GET tokens')).length, 2)
    await studio.ok('GET jobs')
  }
})

test('an expired invite stops only newcomers, and a revoked one sends away those who joined by it', async () => {
  await using office = await Office.open()
  const { id, invite } = await office.admin.ok('POST invites', { name: 'evening', expiresInSeconds: 3600 })
  const atSix = office.startDaemon(invite)
  assert.is(await atSix.outcome, 'joined')

  const now = Date.now
  Date.now = () => now() + 6 * 3600_000
  try {
    await office.restart()
    assert.equal(
      (await office.admin.ok('GET invites')).map((it) => it.expired),
      [false, true],
    )
    assert.match(await office.startDaemon(invite).outcome, /has expired/)
    const [atMidnight, other] = [office.startDaemon(invite, atSix.data), office.startDaemon()]
    assert.equal([await atMidnight.outcome, await other.outcome], ['joined', 'joined'])

    await office.admin.ok(`DELETE invites/${id}`)
    assert.match(await atMidnight.ended, /has been revoked/)
    assert.match(await office.startDaemon(invite, atSix.data).outcome, /not valid/)
    const states = (await office.admin.ok('GET nodes')).map((node) => node.state)
    assert.equal(new Set(states), new Set(['idle', 'offline']))
  } finally {
    Date.now = now
  }
})

test('a scene opens nothing outside its upload, however it names it', async () => {
  await using office = await Office.open()
  const [studio, neighbour] = [await office.studio('studio'), await office.studio('neighbour')]
  const outside = newFolder()
  const contents = {
    'a.pbrt': 'Shape "sphere"',
    'a.ply': `ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z
element face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n`,
    'a.pfm': Buffer.concat([Buffer.from('PF\n1 1\n-1\n'), Buffer.from(Float32Array.of(1, 1, 1).buffer)]),
    'a.spd': '400 1 700 1',
  }
  for (const [name, bytes] of Object.entries(contents)) writeFileSync(join(outside, name), bytes)
  await neighbour.upload({ 'theirs.pbrt': 'Shape "disk"' })
  const absolute = (name) => join(outside, name)
  const upwards = (name) => relative(join(office.data, 'uploads'), absolute(name))
  const uses = [
    [hashOf('Shape "disk"'), 'Include "%"'],
    [absolute('a.pbrt'), 'Include "%"'],
    [upwards('a.pbrt'), 'Include "%"'],
    [upwards('a.ply'), 'Shape "plymesh" "string filename" "%"'],
    [
      absolute('a.pfm'),
      'Texture "t" "spectrum" "imagemap" "string filename" "%" Material "matte" "texture Kd" "t" Shape "sphere"',
    ],
    [upwards('a.pfm'), 'LightSource "infinite" "string mapname" "%"'],
    [absolute('a.spd'), 'LightSource "point" "spectrum I" "%"'],
  ].map(([name, statement]) => ({ name, statement: statement.replace('%', name) }))
  const sceneWith = (statements) => ROOM_TEXT.replace('WorldEnd', `${statements}\nWorldEnd`)

  for (const { name, statement } of uses) {
    const job = await studio.prepared(await studio.submit({}, { 'scene.pbrt': sceneWith(statement) }))
    assert.equal([job.state, job.cause], ['failed', 'scene'], statement)
    assert.ok(job.reason.includes(`"${name}" is not among the scene's files`), job.reason)
  }

  // The same names are harmless labels once they are uploaded: neither read from there, nor written there.
  rmSync(outside, { recursive: true })
  const labelled = uses.slice(1)
  const id = await studio.submit(
    {},
    {
      'scene.pbrt': sceneWith(labelled.map((use) => use.statement).join('\n')),
      ...Object.fromEntries(labelled.map(({ name }) => [name, contents[name.split('/').at(-1)]])),
    },
  )
  const job = await studio.prepared(id)
  assert.is(job.state, 'waiting', job.reason)
  assert.throws(() => rmSync(outside), /ENOENT/)
})

test.run()
