import { join } from 'node:path'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { until } from '../../protocol/test/until.ts'
import { assertSamePicture, renderRoom, saved } from './support/command.ts'
import { MANY_TILES, RationedFarm } from './support/rationed-farm.ts'

const HONEST = ['a', 'b', 'c']
/** With one cell there are no packets. */
const CASES = [
  ['dim tiles', 1],
  ['dim tiles', 4],
  ['wrong packets', 4],
  ['undecodable packets', 4],
]

const calm = await renderRoom(...MANY_TILES)
/** One for all the tests, so the later liars meet honest volunteers that have earned some trust. */
const farm = await RationedFarm.open()
for (const name of HONEST) farm.startDaemon(name)
let liar
test.after(() => farm[Symbol.asyncDispose]())

async function statesOf(names) {
  const nodes = await farm.get('nodes')
  return names.map((name) => nodes.find((node) => node.name === name).state)
}

for (const [lie, cells] of CASES) {
  test(`among four volunteers and ${cells} cells, only the one that sends ${lie} is quarantined`, async () => {
    const name = `${lie} ${cells}`
    await liar?.stop()
    farm.allowTasks(0)
    const nodeArgs = ['--import', join(import.meta.dirname, 'support/liar.ts')]
    liar = Object.assign(farm.startDaemonWith({ nodeArgs, env: { LIE: lie } }, name), { name })
    await farm.untilIdle(4)
    const submit = farm.submit(...MANY_TILES, '--cells', `${cells}`)
    await until(() => liar.stdout.includes('lied'))
    farm.allowTasks(Infinity)

    assertSamePicture(await saved(submit), calm)
    assert.equal(await statesOf([name, ...HONEST]), ['quarantined', 'idle', 'idle', 'idle'])
    assert.equal((await farm.get(`jobs/${submit.stdout.trim()}`)).warnings, [])
  })
}

test('a quarantine is listed, outlasts the coordinator, and ends when an admin says so', async () => {
  const { name } = liar
  await farm.coordinator.stop()
  await farm.startCoordinator(new URL(farm.url).port)
  await farm.untilNode(name, (node) => node.state === 'quarantined')
  assert.match(
    (await farm.run('nodes')).stdout,
    new RegExp(`^${name} +daemon +quarantined .* malformed`, 'm'),
  )

  const { token } = JSON.parse((await farm.run('tokens', 'create', 'studio', '--json')).stdout)
  const refused = await farm.run('release', name, '--token', token)
  assert.match(refused.stderr, /admin/)
  assert.is(refused.status, 2)
  assert.equal(await statesOf([name]), ['quarantined'])

  assert.is((await farm.run('release', name)).status, 0)
  assert.equal(await statesOf([name]), ['idle'])
  await farm.coordinator.stop()
  await farm.startCoordinator(new URL(farm.url).port)
  assert.not.equal((await farm.untilNode(name, () => true)).state, 'quarantined')
})

test.run()
