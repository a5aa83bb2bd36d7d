import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { DEFAULT_SPELLS, UseJudge } from '../src/daemon/use-judge.ts'

const SAMPLE_MS = 500

/** A judge without an input probe, on a clock that its samples advance. */
function headless(random = 0) {
  let nowMs = 0
  const judge = new UseJudge({ spells: DEFAULT_SPELLS, nowMs: () => nowMs, random: () => random })
  judge.observeInput(undefined)
  const sample = (cores) => {
    nowMs += SAMPLE_MS
    judge.observeLoad(cores, SAMPLE_MS)
    return judge.use
  }
  /** How long it takes under that load until the judge says so. */
  const msUntil = (use, cores) => {
    for (let ms = SAMPLE_MS; ms < 3_600_000; ms += SAMPLE_MS) if (sample(cores) === use) return ms
    return Infinity
  }
  return { judge, sample, msUntil }
}

test('a quiet machine is free within two seconds, and a busy one never', () => {
  assert.is(headless().msUntil('free', 0.1), 2000)
  assert.is(headless().msUntil('free', 1), Infinity)
})

test('load at the start costs only a short spell', () => {
  const { msUntil } = headless()
  msUntil('in-use', 2)
  assert.is(msUntil('free', 0), 2000)
})

test('load stops it within two seconds, and it resumes after a quiet spell', () => {
  const { msUntil } = headless()
  msUntil('free', 0)
  assert.is(msUntil('in-use', 1), 1500)
  assert.is(msUntil('free', 0), 20_000)
})

test('short bursts neither stop it nor keep it stopped', () => {
  const { sample, msUntil } = headless()
  const bursts = () => Array.from({ length: 60 }, (_, index) => sample(index % 3 === 2 ? 0 : 4))
  msUntil('free', 0)
  assert.equal(new Set(bursts()), new Set(['free']))
  msUntil('in-use', 1)
  sample(0)
  assert.is(bursts().at(-1), 'free')
})

test('load near the threshold leaves it as it is', () => {
  const { msUntil } = headless()
  msUntil('free', 0)
  assert.is(msUntil('in-use', 0.4), Infinity)
  msUntil('in-use', 0.6)
  assert.is(msUntil('free', 0.4), Infinity)
})

test('load that keeps coming back lengthens the spell, up to a bound, until there has been calm', () => {
  const { msUntil } = headless()
  msUntil('free', 0)
  const spell = () => (msUntil('in-use', 1), msUntil('free', 0) / 1000)
  assert.equal(Array.from({ length: 6 }, spell), [20, 40, 80, 160, 320, 320])
  msUntil('in-use', 0)
  assert.is(spell(), 20)
})

test('of two daemons that see each other as load, one ends up working for good', () => {
  const daemons = [headless(0.2), headless(0.7)]
  let uses = ['unknown', 'unknown']
  const history = Array.from({ length: 2000 }, () => {
    uses = daemons.map((daemon, index) => daemon.sample(uses[1 - index] === 'free' ? 4 : 0))
    return uses.join()
  })
  assert.equal(new Set(history.slice(100)), new Set(['free,in-use']))
})

test('input decides alone while it is known', () => {
  const { judge, msUntil } = headless()
  const after = (idleMs) => (judge.observeInput(idleMs), judge.use)
  assert.equal([300_000, 200, 59_000, 60_000].map(after), ['free', 'in-use', 'in-use', 'free'])
  assert.is(msUntil('in-use', 8), Infinity)
})

test('an input probe that stops answering does not cut the spell short', () => {
  const { judge, msUntil } = headless()
  judge.observeInput(10_000)
  judge.observeInput(undefined)
  assert.is(msUntil('free', 0), 50_000)
})

test.run()
