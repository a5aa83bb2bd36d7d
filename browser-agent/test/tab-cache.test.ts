// The cache alone, in a real browser's IndexedDB.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { GB, MB } from '@idlelight/protocol'
import { build } from 'esbuild'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { moveToOwnNetwork } from './own-network.ts'
import { OFFICE_HOST, openTab } from './tab.ts'

moveToOwnNetwork()

const contents = `export * from './tab-cache.ts'; export * from './tab-blobs.ts'; export { set } from 'idb-keyval'`
const { outputFiles } = await build({
  stdin: { contents, resolveDir: join(import.meta.dirname, '../src') },
  bundle: true,
  globalName: 'tab',
  write: false,
})
const server = createServer((_request, response) =>
  response.setHeader('content-type', 'text/html').end(`<script>${outputFiles[0].text}</script>`),
).listen(0, '127.0.0.1')
await once(server, 'listening')
const origin = `http://127.0.0.1:${server.address().port}`
test.after(() => void server.close())

test('stored blobs are counted, the least recently used go first, and no piece stays behind', async () => {
  await using browser = await openTab(origin)
  const seen = await browser.page.evaluate(async (MB) => {
    const { TabCache, set, storedPieces, writeBlob } = globalThis.tab
    const blob = (megabytes) => new Uint8Array(megabytes * MB)
    const seen = []
    const look = async (cache) =>
      seen.push(`${(await cache.hashes()).join('')} ${[...(await storedPieces()).keys()].join('')}`)
    // With no list: one whole, one in pieces, and one that was never finished.
    await set('blob/a', blob(2.5))
    await writeBlob('b', blob(2.5))
    await set('blob/x/1', blob(1))

    const cache = await TabCache.open(7 * MB)
    await look(cache)
    await cache.put('c', blob(2))
    await look(cache)
    let length = 0
    for await (const piece of cache.stream('b')) length += piece.length
    await cache.put('d', blob(0.1))
    await look(cache)
    await cache.put('e', blob(8))
    await look(cache)
    await look(await TabCache.open(3 * MB))
    return [...seen, length / MB]
  }, MB)
  assert.equal(seen, ['ab ab', 'cab abc', 'dbc bcd', 'dbc bcd', 'db bd', 2.5])
})

test('a plain-HTTP page, which is given no estimate, has a fixed quota', async () => {
  await using browser = await openTab(origin.replace('127.0.0.1', OFFICE_HOST))
  assert.is(await browser.page.evaluate(() => globalThis.tab.tabQuotaBytes()), 2 * GB)
})

test('a blob for which the browser has no room fails alone', async () => {
  await using browser = await openTab(origin)
  const session = await browser.page.createCDPSession()
  await session.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 5 * MB })
  const seen = await browser.page.evaluate(async (MB) => {
    const { TabCache, storedPieces, tabQuotaBytes } = globalThis.tab
    // The browser compresses what it stores.
    const noise = (megabytes) => new Uint8Array(megabytes * MB).map(() => 256 * Math.random())
    const cache = await TabCache.open(100 * MB)
    await cache.put('a', noise(1))
    const failure = await cache.put('b', noise(12)).catch((error) => error.name)
    return [failure, await cache.hashes(), [...(await storedPieces()).keys()], await tabQuotaBytes()]
  }, MB)
  assert.equal(seen.slice(0, 3), ['QuotaExceededError', ['a'], ['a']])
  assert.ok(seen[3] > 0 && seen[3] <= 4 * GB)
})

test.run()
