import { randomBytes } from 'node:crypto'
import { createReadStream, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { BlobStore, tryLockFolder } from '../src/disk/index.ts'
import { hashBlob } from '../src/hash.ts'
import { BLOB_PROTOCOL, downloadBlob, serveBlob } from '../src/mesh/index.ts'
import { connectedPair } from './connected-pair.ts'

const bytes = new Uint8Array(randomBytes(6_000_000))
const blob = { hash: await hashBlob(bytes), byteLength: bytes.length }

let folder
test.before.each(() => void (folder = mkdtempSync(join(tmpdir(), 'idlelight-test-'))))
test.after.each(() => rmSync(folder, { recursive: true }))

async function downloadFrom(store) {
  const { listener, connection, stop } = await connectedPair()
  await listener.handle(BLOB_PROTOCOL, (stream) =>
    serveBlob(stream, (hash) => createReadStream(store.pathOf(hash))),
  )
  return downloadBlob(connection, blob, new AbortController().signal).finally(stop)
}

test('a blob larger than any stream buffer arrives whole', async () => {
  const store = BlobStore.open(folder)
  assert.ok(await store.put(blob.hash, [bytes]))
  assert.is(Buffer.compare(await downloadFrom(store), bytes), 0)
})

test('a blob that has changed on disk is refused by its reader', async () => {
  const store = BlobStore.open(folder)
  writeFileSync(store.pathOf(blob.hash), bytes.with(1000, ~bytes[1000]))
  assert.match((await downloadFrom(store).catch((error) => error)).message, /damaged/)
})

test('a store keeps nothing under a wrong hash, and takes no other kind of name', async () => {
  const store = BlobStore.open(folder)
  assert.not(await store.put(blob.hash, [bytes.subarray(1)]))
  assert.equal(new Set(readdirSync(folder, { recursive: true })), new Set(['format', 'incoming']))
  assert.throws(() => store.pathOf('../format'), /hexadecimal/)
})

test('a store of a newer format is refused with both formats', () => {
  writeFileSync(join(folder, 'format'), '7\n')
  assert.throws(() => BlobStore.open(folder), /format 7.*format 1/)
})

test('a data folder has one user at a time', () => {
  const release = tryLockFolder(folder)
  assert.is(tryLockFolder(folder), undefined)
  release()
  tryLockFolder(folder)()
})

test.run()
