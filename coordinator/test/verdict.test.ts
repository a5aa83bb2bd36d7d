import * as fc from 'fast-check'
import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { Accusations } from '../src/audit/accusations.ts'
import { verdictOn } from '../src/audit/verdict.ts'

/** Each is the keys' letters, a colon, and the sums. */
const judge = (...testimonies) =>
  verdictOn(
    testimonies.map((text) => text.split(':')).map(([keys, sums]) => ({ keys: keys.split(''), sums })),
  )

test('a third rendering settles a dispute between two', () => {
  assert.equal(judge('x:bad', 'a:good').guilty, [])
  assert.equal(judge('x:bad', 'a:good', 'b:good'), { suspects: ['x'], guilty: ['x'], truth: 'good' })
})

test('a majority of renderings proves nothing if one volunteer had a hand in them all', () => {
  const wrong = ['xabc:bad', 'xab:bad', 'xbc:bad', 'xac:bad']
  assert.equal(judge(...wrong, 'abc:good', 'abc:good').guilty, [])
  assert.equal(judge(...wrong, 'ab:good', 'bc:good', 'ac:good').guilty, ['x'])
})

test('whatever one liar does, nobody else is ever blamed, and no lie is taken for the truth', async () => {
  let convictions = 0
  const testimony = fc
    .tuple(fc.subarray(['a', 'b', 'c', 'd', 'x'], { minLength: 1 }), fc.constantFrom('good', 'bad', 'worse'))
    .map(([keys, sums]) => ({ keys, sums: keys.includes('x') ? sums : 'good' }))
  const holds = (testimonies) => {
    fc.pre(new Set(testimonies.map((it) => it.sums)).size > 1)
    const { guilty, truth = 'good' } = verdictOn(testimonies)
    assert.equal([guilty.filter((key) => key !== 'x'), truth], [[], 'good'])
    convictions += guilty.length
  }
  await fc.assert(fc.property(fc.array(testimony, { minLength: 2, maxLength: 14 }), holds), {
    seed: 4,
    numRuns: 2000,
  })
  assert.ok(convictions > 200)
})

test('it takes two to accuse, and one that keeps accusing alone is left out itself', () => {
  const accusations = new Accusations()
  const thrice = (accuser, accused) =>
    [0, 5000, 10_000].map((atMs) => accusations.add(accuser, accused, atMs))
  assert.equal(thrice('x', 'a'), [undefined, undefined, 'feud'])
  assert.equal(thrice('x', 'b'), [undefined, undefined, 'slander'])
  assert.equal([accusations.add('a', 'y', 0), accusations.add('b', 'y', 0)], [undefined, 'guilty'])
  assert.is(accusations.add('c', 'a', 3_600_000), undefined)
})

test('a quick witness leaves time for a second one', () => {
  const accusations = new Accusations()
  for (let atMs = 0; atMs < 1000; atMs += 50) assert.is(accusations.add('a', 'x', atMs), undefined)
  assert.is(accusations.add('b', 'x', 1000), 'guilty')
})

test.run()
