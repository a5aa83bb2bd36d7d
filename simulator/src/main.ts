// `npm run simulate -- SEED` replays one seed and tells what happened; `FIRST-LAST` runs many.
import { asError } from '@idlelight/protocol/mesh'
import { runStorm } from './storm.ts'

const range = /^(\d+)(?:-(\d+))?$/.exec(process.argv[2] ?? '1-1000')
if (!range || Number(range[1]) > Number(range[2])) {
  console.error('Give a seed, such as 7, or a range of seeds, such as 1-1000.')
  process.exit(2)
}
const [first, last] = [Number(range[1]), Number(range[2] ?? range[1])]

const counts = new Map<string, number>()
let failed = 0
for (let seed = first; seed <= last; seed++) {
  try {
    const office = await runStorm(seed, first === last ? console.log : undefined)
    for (const [event, count] of office.counts) counts.set(event, (counts.get(event) ?? 0) + count)
  } catch (error) {
    failed++
    console.log(`Seed ${seed}: ${first === last ? asError(error).stack : asError(error).message}`)
  }
}
console.log(
  [...counts]
    .map(([event, count]) => `${event} ${count}`)
    .sort()
    .join(', '),
)
console.log(`${last - first + 1 - failed} passed, ${failed} failed`)
process.exitCode = failed > 0 ? 1 : 0
