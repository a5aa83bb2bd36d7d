import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { assertSamePicture, renderRoom, saved } from '../../cli/test/support/command.ts'
import { Farm } from '../../cli/test/support/farm.ts'
import { moveToOwnNetwork } from './own-network.ts'
import { openTab } from './tab.ts'

moveToOwnNetwork()
const byDaemon = await renderRoom()

for (const [kind, reachable] of Object.entries({ webrtc: ['127.0.0.1'], relay: [] })) {
  test(`two tabs and no daemon render a two-cell frame over ${kind}, after a failed handshake`, async () => {
    await using farm = await Farm.open()
    await using first = await openTab(farm.invite, { reachable, unlucky: true })
    await using second = await openTab(farm.invite, { reachable, unlucky: true })
    await farm.untilIdle(2)

    const result = await saved(farm.submit('--cells', '2'))
    assertSamePicture(result, byDaemon)
    assert.equal(await farm.linkKinds(), [kind, kind])
    const { forwards, packetBytes, wireBytes, reassigned, nodes } = result.report
    assert.ok(forwards > 10_000)
    assert.is(reassigned, 0)
    assert.ok(
      wireBytes > packetBytes * (kind === 'relay' ? 2 : 1),
      'the relay sends every packet a second time',
    )
    const names = [await first.text('name'), await second.text('name')].sort((a, b) => a.localeCompare(b))
    assert.equal(
      nodes.map((node) => [node.name, node.kind, node.rays > 0]),
      names.map((name) => [name, 'browser', true]),
    )
  })
}

test.run()
