import { join } from 'node:path'
import { BlobStore } from '@idlelight/protocol/disk'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { assertSamePicture, newFolder, renderRoom, saved } from './support/command.ts'
import { Farm } from './support/farm.ts'

test('a daemon whose --cache is smaller than any cell keeps none, and renders the same picture', async () => {
  await using farm = await Farm.open()
  const data = newFolder()
  farm.startDaemon('small cache', '--data', data, '--cache', '0.01KB')
  assertSamePicture(await saved(farm.submit()), await renderRoom())
  assert.equal(new BlobStore(join(data, 'blobs')).hashes(), [])
})

test.run()
