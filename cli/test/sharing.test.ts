import { readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { until } from '../../protocol/test/until.ts'
import { newFolder } from './support/command.ts'
import { Farm } from './support/farm.ts'

const blobsIn = (folder) => readdirSync(folder).filter((name) => name.length === 64)

/** A daemon that holds the one cell of a job that will not end, and a way to bring in a second. */
async function renderAlone(farm) {
  const [first, second] = [newFolder(), newFolder()]
  farm.startDaemon('first', '--data', first)
  farm.submit('--spp', '65536', '--size', '500x500')
  await farm.untilJob((job) => job.progress > 0)
  const cache = join(first, 'blobs')
  const joinIn = async () => {
    farm.startDaemon('second', '--data', second)
    await until(async () => (await farm.get('nodes')).filter((node) => node.cells.length === 1).length === 2)
    assert.equal(blobsIn(join(second, 'blobs')), blobsIn(cache))
  }
  return { cache, joinIn }
}

test('a daemon that joins gets its cell from a holder', async () => {
  await using farm = await Farm.open()
  const { joinIn } = await renderAlone(farm)
  const cells = join(farm.data, 'cells')
  for (const name of blobsIn(cells)) rmSync(join(cells, name))
  await joinIn()
})

test('a holder whose cache is damaged is passed over for the coordinator', async () => {
  await using farm = await Farm.open()
  const { cache, joinIn } = await renderAlone(farm)
  for (const name of blobsIn(cache)) writeFileSync(join(cache, name), 'damaged', { flag: 'r+' })
  await joinIn()
})

test.run()
