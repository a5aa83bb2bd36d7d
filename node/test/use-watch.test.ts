import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { until } from '../../protocol/test/until.ts'
import { watchUse } from '../src/daemon/use-watch.ts'

test('when input is no longer reported, it says so and goes by load', async () => {
  const stopping = new AbortController()
  const machine = { idleMs: 900_000, cores: 2, atMs: 0, userMs: 0 }
  const none = { userMs: 0, systemMs: 0, nicedMs: 0 }
  const events = []
  let use = 'unknown'
  watchUse(
    {
      input: [{ name: 'desk', idleMs: async () => machine.idleMs }],
      // Each reading is a minute after the last.
      cpuTimes() {
        machine.atMs += 60_000
        machine.userMs += 60_000 * machine.cores
        return { ...none, ...machine, own: none }
      },
      spells: { inputMs: 1000, loadMs: 1000 },
      nowMs: () => machine.atMs,
      hasJob: () => true,
      onDetection: (probe) => events.push(probe ?? 'load'),
      onUse: (judged) => judged !== use && events.push((use = judged)),
    },
    stopping.signal,
  )
  try {
    await until(() => use === 'free')
    machine.idleMs = undefined
    await until(() => use === 'in-use')
    machine.cores = 0
    await until(() => use === 'free')
  } finally {
    stopping.abort()
  }
  assert.equal(events, ['desk', 'free', 'load', 'in-use', 'free'])
})

test.run()
