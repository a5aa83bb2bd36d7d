// Loaded into a daemon with `--import`: its workers tell the lie that LIE names, and say so on standard output.
import { writeSync } from 'node:fs'
import { Tracer } from '../../../tracer/src/index.ts'

const trace = Reflect.get(Tracer.prototype, 'trace')

/** Each changes the honest results, and returns whether there was anything to change. */
const LIES = {
  'dim tiles'(results) {
    for (const { tile } of results) tile.sums.set(tile.sums.map((sum) => sum - sum / 16n))
    return results.some(({ tile }) => tile.pixels.length > 0)
  },
  /** It adds the rays of other samples to those of its camera paths. They are well formed, and its sums are right. */
  'wrong packets'(results, traceOtherSamples) {
    const forged = traceOtherSamples()
    forged.forEach(({ groups }, index) => results[index].groups.push(...groups))
    return forged.some(({ groups }) => groups.length > 0)
  },
  'undecodable packets'(results) {
    const groups = results.flatMap((result) => result.groups)
    for (const group of groups) group.bytes = new Uint8Array(1)
    return groups.some(({ rayCount }) => rayCount > 8)
  },
}

let hasLied = false

Tracer.prototype.trace = function (works) {
  const results = trace.call(this, works)
  const others = works.map(({ task, cameraPaths }) => ({
    task: { ...task, firstSample: task.firstSample + 1 },
    cameraPaths,
    groups: [],
  }))
  if (LIES[process.env.LIE](results, () => trace.call(this, others)) && !hasLied) {
    hasLied = true
    writeSync(1, 'lied\n')
  }
  return results
}
