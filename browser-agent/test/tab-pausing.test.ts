import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { Farm } from '../../cli/test/support/farm.ts'
import { until } from '../../protocol/test/until.ts'
import { moveToOwnNetwork } from './own-network.ts'
import { OFFICE_HOST, openTab } from './tab.ts'

moveToOwnNetwork()

/** A read fails while the page is reloading. */
const untilText = (tab, id, pattern) => until(async () => pattern.test(await tab.text(id).catch(() => '')))
const untilState = (farm, state) => until(async () => (await farm.get('nodes'))[0]?.state === state)

/** Runs in the page: counts its loads, and gives it another kernel in the first `staleLoads` of them. */
function outdate() {
  const loads = (sessionStorage.loads = Number(sessionStorage.loads ?? 0) + 1)
  if (loads > Number(sessionStorage.staleLoads)) return
  const realFetch = window.fetch
  const emptyCustomSection = Uint8Array.of(0, 1, 0)
  window.fetch = async (url) =>
    new Response(new Blob([await (await realFetch(url)).blob(), emptyCustomSection]))
}

test('a tab pauses on battery and says so, unless its owner has ticked the box', async () => {
  await using farm = await Farm.open()
  await using tab = await openTab(farm.invite)
  const plug = (plugged) => tab.page.evaluate((plugged) => window.plug(plugged), plugged)
  await untilState(farm, 'idle')
  await plug(false)
  await untilState(farm, 'paused')
  assert.match(await tab.text('detail'), /on battery/)
  await plug(true)
  await untilState(farm, 'idle')

  // Plugging in does not undo a pause by the button.
  await plug(false)
  await tab.page.click('#pause')
  await plug(true)
  assert.equal([await tab.text('heading'), await tab.text('pause')], ['Paused', 'Resume'])
  await tab.page.click('#pause')

  await plug(false)
  await tab.page.reload()
  await untilText(tab, 'detail', /on battery/)
  await tab.page.click('#on-battery')
  await untilState(farm, 'idle')
  await tab.page.reload()
  await untilText(tab, 'heading', /Ready/)
  assert.ok(await tab.page.$eval('#on-battery', (box) => box.checked))

  await tab.page.goto(farm.invite.replace('127.0.0.1', OFFICE_HOST))
  await untilText(tab, 'heading', /Ready/)
  assert.match(await tab.text('battery-note'), /do not say when the machine is on battery/)
  assert.not.ok(await tab.page.$eval('#on-battery', (box) => box.checkVisibility()))
})

test('a tab of another version reloads once, stays paused if it was, and then names both versions', async () => {
  await using farm = await Farm.open()
  await using tab = await openTab(farm.invite)
  await untilState(farm, 'idle')
  await tab.page.evaluateOnNewDocument(outdate)
  const loads = () => tab.page.evaluate(() => Number(sessionStorage.loads)).catch(() => 0)
  const reloadOutdated = (staleLoads) =>
    tab.page.evaluate((staleLoads) => {
      Object.assign(sessionStorage, { loads: 0, staleLoads })
      location.reload()
    }, staleLoads)

  await tab.page.click('#pause')
  await reloadOutdated(1)
  await until(async () => (await loads()) === 2)
  await untilState(farm, 'paused')
  await untilText(tab, 'pause', /Resume/)
  await tab.page.click('#pause')
  await untilText(tab, 'heading', /Ready/)

  // As behind a proxy that keeps serving the old page.
  await tab.page.evaluate(() => sessionStorage.clear())
  await reloadOutdated(1000)
  await untilText(tab, 'detail', /has version \d+\+\w+, but the coordinator has version \d+\+\w+/)
  assert.is(await loads(), 2)
})

test('a paused tab keeps no worker and no WebRTC connection, which would keep its machine awake', async () => {
  await using farm = await Farm.open()
  await using tab = await openTab('about:blank')
  await using _other = await openTab(farm.invite)
  await tab.page.browserContext().overridePermissions(farm.url, ['camera', 'microphone'])
  await tab.page.evaluateOnNewDocument(() => {
    window.made = []
    window.RTCPeerConnection = class extends RTCPeerConnection {
      constructor(options) {
        super(options)
        window.made.push(this)
      }
    }
  })
  await tab.page.goto(farm.invite)
  const open = () =>
    tab.page.evaluate(() => window.made.filter((it) => it.signalingState !== 'closed').length)
  await farm.untilIdle(2)
  farm.submit('--cells', '2', '--spp', '60000')
  await until(async () => (await farm.linkKinds()).join() === 'webrtc,webrtc')
  assert.ok((await open()) > 0 && tab.page.workers().length > 0)

  await tab.page.click('#pause')
  await until(async () => (await open()) === 0 && tab.page.workers().length === 0)
  await until(async () => (await farm.linkKinds()).length === 0)
  await tab.page.click('#pause')
  // Of any kind: a WebRTC dial that crossed with the pause fails, and the relay stands in.
  await until(async () => (await farm.linkKinds()).length === 2)
})

test.run()
