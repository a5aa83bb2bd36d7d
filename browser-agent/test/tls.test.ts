import { execFileSync } from 'node:child_process'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { assertSamePicture, renderRoom, saved, start } from '../../cli/test/support/command.ts'
import { Farm } from '../../cli/test/support/farm.ts'
import { until } from '../../protocol/test/until.ts'
import { isInOwnNetwork, moveToOwnNetwork } from './own-network.ts'
import { openTab } from './tab.ts'

/** A browser lets an HTTPS page open ws:// to loopback, so the office needs an address that is not. */
const ADDRESS = '192.0.2.1'

moveToOwnNetwork()
assert.ok(isInOwnNetwork(), 'This test needs "unshare" and "ip", to give itself an address')
execFileSync('ip', ['address', 'add', ADDRESS, 'dev', 'lo'])

test('over a generated certificate, a tab shares a frame with a daemon through the relay', async () => {
  await using farm = await Farm.open('--tls', '--host', ADDRESS)
  const { url, invite, token } = farm
  assert.match(invite, /^https:\/\/192\.0\.2\.1:\d+\/join\?pin=\w{64}#\w+$/)
  await farm.coordinator.stop()
  assert.equal(await farm.startCoordinator(new URL(url).port), { url, invite, token })

  farm.startDaemon('daemon')
  await using tab = await openTab(invite, { pin: new URL(invite).searchParams.get('pin') })
  await farm.untilIdle(2)
  assert.ok(await tab.page.evaluate(() => crossOriginIsolated))
  const result = await saved(farm.submit('--cells', '4'))
  assertSamePicture(result, await renderRoom())
  assert.equal(await farm.linkKinds(), ['relay', 'relay'])
  assert.is(result.report.reassigned, 0)
  // The browser refuses at once, so no dial has to time out before the relay is tried.
  assert.is(await tab.page.evaluate(tryPlainSocket, ADDRESS), 'SecurityError')

  const otherPin = (text) => text.replace(/\b\w{64}\b/, '0'.repeat(64))
  const refusals = [
    [['--token', otherPin(token)], /not the one that this token or invite was made for/],
    [['--token', token.split('.')[0]], /is not trusted/],
    [['--to', url.replace('https', 'http')], /with https/],
  ]
  for (const [args, message] of refusals) {
    const { status, stderr } = await farm.run('jobs', ...args)
    assert.match(stderr, message)
    assert.is(status, 2)
  }
  const misled = start(['node', otherPin(invite)])
  await until(() => misled.stderr.includes('Trying again'))
  assert.match((await misled.stop()).stderr, /not the one that this token or invite was made for/)
  assert.is((await farm.get('nodes')).length, 2)
})

function tryPlainSocket(host) {
  try {
    return new WebSocket(`ws://${host}:7358`).url
  } catch (error) {
    return error.name
  }
}

test.run()
