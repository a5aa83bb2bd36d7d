import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { Office } from '../../coordinator/test/office.ts'
import { until } from '../../protocol/test/until.ts'
import { newFolder, OUTPUTS, ROOM, run, saved, start } from './support/command.ts'

const remote = ({ url }, token) => ({ IDLELIGHT_URL: url, IDLELIGHT_TOKEN: token })

async function output(env, ...args) {
  const { status, stdout, stderr } = await run(args, { env })
  assert.is(status, 0, stderr)
  return stdout.trim()
}

async function assertRefused(env, args, message) {
  const { status, stderr } = await run(args, { env })
  assert.match(stderr, /^error: [^\n]+\n$/)
  assert.match(stderr, message)
  assert.is(status, 2)
}

test("an admin lets a studio and a volunteer in and out, and the studio's client waits through a pause", async () => {
  await using office = await Office.open()
  const admin = remote(office, office.admin.token)
  const studio = remote(office, await output(admin, 'tokens', 'create', 'anna'))
  const submit = start(['submit', ROOM, ...OUTPUTS, '--priority', '-5'], { env: studio })
  const id = await until(() => submit.stdout.trim())
  await output(studio, 'pause', id)
  await until(() => submit.stderr.includes('is paused'))
  assert.match(await output(admin, 'jobs'), /room.pbrt +paused +0% +-5 +anna/)
  assert.is(JSON.parse(await output(studio, 'priority', id, '-9', '--json')).priority, -9)

  const made = JSON.parse(await output(admin, 'invites', 'create', 'lab', '--expires', '2h', '--json'))
  assert.is(Math.round((Date.parse(made.expiresAt) - Date.parse(made.createdAt)) / 60_000), 120)
  const daemon = office.startDaemon(made.invite)
  await output(studio, 'resume', id)
  await saved(submit)
  await output(studio, 'remove', id)
  assert.equal(await office.admin.ok('GET jobs'), [])

  await assertRefused(studio, ['invites'], /admin's token/)
  await output(admin, 'invites', 'revoke', made.id)
  assert.match(await daemon.ended, /revoked/)
  const [, tokenId] = /(\w+) +anna +studio/.exec(await output(admin, 'tokens'))
  await output(admin, 'tokens', 'revoke', tokenId)
  await assertRefused(studio, ['jobs'], /not valid/)
})

test("a given certificate is verified by its authority, under the certificate's own name", async () => {
  const folder = newFolder()
  const issue = (name, ...options) => {
    const [cert, key] = [join(folder, `${name}.pem`), join(folder, `${name}.key`)]
    const newKey = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', key]
    execFileSync('openssl', ['req', '-x509', ...newKey, '-out', cert, '-subj', `/CN=${name}`, ...options], {
      stdio: 'pipe',
    })
    return { cert, key }
  }
  const authority = issue('authority')
  const tls = issue(
    'server',
    '-CA',
    authority.cert,
    '-CAkey',
    authority.key,
    '-addext',
    'subjectAltName=DNS:localhost',
  )
  await using office = await Office.open({ tls })
  assert.match(office.invite, /^https:\/\/localhost:\d+\/join#\w+$/)

  const env = remote(office, office.admin.token)
  await assertRefused(env, ['jobs'], /certificate of localhost is not trusted/)
  assert.is(await output({ ...env, NODE_EXTRA_CA_CERTS: authority.cert }, 'jobs', '--json'), '[]')
  await assertRefused({}, ['coordinator', '--port', '0', '--cert', tls.cert], /both --cert and --key/)
  await assertRefused(
    {},
    ['coordinator', '--port', '0', '--cert', tls.cert, '--key', authority.key],
    /Cannot use the certificate.*mismatch/,
  )
})

test.run()
