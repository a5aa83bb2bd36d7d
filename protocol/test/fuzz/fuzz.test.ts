import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { assertSound, fuzz } from './fuzzer.ts'

const target = (name) => new URL(name, import.meta.url)

test('packets', () => assertSound(target('packets.ts'), 2500, ['accepted', 'refused']))
test('packed tiles', () => assertSound(target('tiles.ts'), 1500, ['accepted', 'refused']))
test('messages', () =>
  assertSound(target('messages.ts'), 1000, ['accepted', 'refused', 'refused by a schema']))

const SYMPTOMS = {
  accepts: /deep-equal/,
  crashes: /outside the bounds/,
  spins: /too much time/,
  allocates: /too much memory/,
}
for (const [fault, symptom] of Object.entries(SYMPTOMS)) {
  test(`a parser that ${fault} is caught, and its seed replays`, async () => {
    const broken = target(`broken-packets.ts?${fault}`)
    const bounds = fault === 'spins' ? { cpuMs: 500 } : {}
    const [{ seed, error, replay }] = (await fuzz(broken, { count: 1000, ...bounds })).faults
    assert.match(error.message, symptom)
    assert.match(replay, new RegExp(`run.ts .*broken-packets.ts 1 ${seed}$`))
    const [again] = (await fuzz(broken, { first: seed, count: 1, ...bounds })).faults
    assert.is(again.error.message, error.message)
  })
}

test.run()
