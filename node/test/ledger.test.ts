import * as fc from 'fast-check'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { Ledger, RayCounts } from '../src/agent/ledger.ts'

const OWNER = 0
const SEEDED = { seed: 7, numRuns: 3000 }
const choices = fc.array(fc.nat(1000), { minLength: 200, maxLength: 200 })

/**
 * One attempt on a mesh whose every delay and every forward is chosen by `picks`. Rays and reports keep
 * their order on each link, and nothing more.
 * @returns whether the ledger ever claimed the end while rays were left, and whether it did at the end
 */
function simulate(size, picks, ledger) {
  let turn = 0
  const pick = (count) => (picks[turn++ % picks.length] + Math.floor(turn / picks.length)) % count
  const volunteers = Array.from({ length: size }, (_, id) => ({
    id,
    rays: id === OWNER ? 3 : 0,
    counts: new RayCounts(),
  }))
  const lanes = new Map()
  const post = (name, event) => lanes.set(name, [...(lanes.get(name) ?? []), event])
  let forwardsLeft = 25
  let raysLeft = 3

  function trace(from) {
    for (let births = pick(3); births > 0 && forwardsLeft-- > 0; births--) {
      const to = volunteers[(from.id + 1 + pick(size - 1)) % size]
      raysLeft++
      from.counts.add(to.id, 'sent', 1)
      post(`rays ${from.id} ${to.id}`, () => {
        to.counts.add(from.id, 'received', 1)
        to.rays++
      })
    }
    raysLeft--
    if (--from.rays > 0) return
    const report = from.counts.report()
    post(`reports ${from.id}`, () => ledger.record(from.id, report))
  }

  let early = false
  for (;;) {
    const events = [
      ...volunteers.filter((it) => it.rays > 0).map((it) => () => trace(it)),
      ...[...lanes.values()].filter((lane) => lane.length > 0).map((lane) => () => lane.shift()()),
    ]
    if (events.length === 0) return { early, ended: ledger.balanced, volunteers }
    events[pick(events.length)]()
    early ||= ledger.balanced && raysLeft > 0
  }
}

test('the ledger balances when no ray is left, never before, and knows all who took part', async () => {
  const holds = (size, picks) => {
    const ledger = new Ledger(OWNER)
    const { early, ended, volunteers } = simulate(size, picks, ledger)
    const visited = volunteers.filter((it) => it.id !== OWNER && it.counts.report().length > 0)
    assert.not(early)
    assert.ok(ended)
    assert.equal(new Set(ledger.participants), new Set(visited.map((it) => it.id)))
  }
  await fc.assert(fc.property(fc.integer({ min: 2, max: 6 }), choices, holds), SEEDED)
})

test('the same simulation catches a ledger that compares only totals', async () => {
  const neverEarly = (picks) => {
    const reports = new Map()
    const byTotals = {
      record: (member, counts) => reports.set(member, counts),
      get balanced() {
        const excess = [...reports.values()]
          .flat()
          .reduce((sum, [, sent, received]) => sum + sent - received, 0)
        return reports.has(OWNER) && excess === 0
      },
    }
    return !simulate(4, picks, byTotals).early
  }
  const verdict = fc.assert(fc.property(choices, neverEarly), { ...SEEDED, endOnFailure: true })
  assert.match(await verdict.catch((error) => error.cause.message), /returning false/)
})

test.run()
