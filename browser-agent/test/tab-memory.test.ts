import { execFileSync } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import { GB, MB } from '@idlelight/protocol'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { writeHugeTerrain } from '../../bench/src/huge-mesh.ts'
import { assertSamePicture, newFolder, OUTPUTS, saved, start } from '../../cli/test/support/command.ts'
import { Farm } from '../../cli/test/support/farm.ts'
import { moveToOwnNetwork } from './own-network.ts'
import { OFFICE_HOST, openTab } from './tab.ts'

moveToOwnNetwork()
// One cell of about 100 MB.
const scene = writeHugeTerrain(newFolder(), 1.4e6)
const small = ['--size', '32x18', '--spp', '1']
const byDaemon = await saved(start(['render', scene, ...OUTPUTS, ...small, '--nodes', '1']))

/** How far the resident memory of the browser's page processes rises until `work` ends. */
async function growthBytes(tab, work) {
  const session = await tab.page.browser().target().createCDPSession()
  const { processInfo } = await session.send('SystemInfo.getProcessInfo')
  const pids = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id)
  const resident = () =>
    execFileSync('ps', ['-o', 'rss=', '-p', pids.join()], { encoding: 'utf8' })
      .split('\n')
      .reduce((sum, kilobytes) => sum + 1024 * Number(kilobytes), 0)
  const idle = resident()
  let peak = idle
  const ended = work.then(() => true)
  while (!(await Promise.race([ended, sleep(50)]))) peak = Math.max(peak, resident())
  return peak - idle
}

for (const [page, host, grantBytes] of [
  ['an isolated page', '127.0.0.1', 224 * MB],
  ['a plain-HTTP page', OFFICE_HOST, 448 * MB],
]) {
  test(`on ${page}, a tab loads a cell that nearly fills its grant, and stays within it`, async () => {
    await using farm = await Farm.open()
    await using tab = await openTab(farm.invite.replace('127.0.0.1', host), {
      deviceMemory: (4 * grantBytes) / GB,
    })
    await farm.untilIdle(1)
    const rendering = saved(farm.submitScene(scene, ...small))
    const grown = await growthBytes(tab, rendering)
    const result = await rendering
    assertSamePicture(result, byDaemon)
    const { peakBytes } = result.report.nodes[0]
    assert.ok(grown > peakBytes / 2 && grown <= grantBytes, `It took ${grown / MB} MB`)
  })
}

test.run()
