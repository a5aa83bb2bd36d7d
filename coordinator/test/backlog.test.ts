import { setImmediate as nextTurn } from 'node:timers/promises'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { Backlog, MOST_BYTES, MOST_MESSAGES, MOST_WAIT_MS } from '../src/mesh/backlog.ts'

/** Adds messages that each take so long on a pretended clock. @returns those handled, as time goes on */
function flood(count, byteLength, eachMs = 10) {
  const handled = []
  const backlog = new Backlog(() => eachMs * handled.length)
  for (let index = 0; index < count; index++) backlog.add(byteLength, () => handled.push(index))
  return handled
}

test('slow messages are handled in order, with a turn for others between them', async () => {
  const handled = flood(3, 10)
  for (const expected of [[0], [0, 1], [0, 1, 2]]) {
    assert.equal(handled, expected)
    await nextTurn()
  }
})

test('no more wait than the bounds allow, in number or in bytes', () => {
  assert.is(flood(MOST_MESSAGES + 10, 10).length, 10)
  assert.is(flood(10, MOST_BYTES / 4).length, 6)
})

test('those that have waited too long are handled together', async () => {
  const handled = flood(5, 10, MOST_WAIT_MS + 1)
  assert.is(handled.length, 1)
  await nextTurn()
  assert.is(handled.length, 5)
})

test.run()
