/**
 * A target is a module with two functions. `generate(random)` makes an input. `check(input)` feeds it to a
 * parser, throws if anything but a result or that parser's own error comes of it, and names the outcome.
 */
import { relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { Worker } from 'node:worker_threads'
import * as assert from 'uvu/assert'
import { MB } from '../../src/sizes.ts'

/** For one input. CPU time, so that a busy machine cannot look like a hang. */
const BOUNDS = { cpuMs: 10_000, memoryBytes: 768 * MB }
const WATCH_MS = 50

/** Tries `count` seeds, and goes on past faults, up to `mostFaults`. */
export async function fuzz(target, { first = 0, count, mostFaults = 1, onFault, ...bounds }) {
  const outcomes = {}
  const faults = []
  const end = first + count
  for (let next = first; next < end && faults.length < mostFaults;) {
    const fault = await runUntilFault(
      { ...BOUNDS, ...bounds, target: target.href, first: next, end },
      outcomes,
    )
    if (!fault) break
    faults.push({
      ...fault,
      replay: `node ${pathOf(new URL('run.ts', import.meta.url))} ${pathOf(target)} 1 ${fault.seed}`,
    })
    onFault?.(faults.at(-1))
    next = fault.seed + 1
  }
  return { outcomes, faults }
}

/** The quick share. Every outcome in `expected` must turn up, or the inputs are not reaching that far. */
export async function assertSound(target, count, expected) {
  const { outcomes, faults } = await fuzz(target, { count: Number(process.env.IDLELIGHT_RUNS ?? count) })
  assert.is(faults.length, 0, faults.map(describe).join('\n'))
  for (const outcome of expected)
    assert.ok(outcomes[outcome], `no input was ${outcome}: ${JSON.stringify(outcomes)}`)
}

export function describe({ error, replay }) {
  return `${error.stack}\nTo replay it: ${replay}`
}

function pathOf(url) {
  return relative('.', fileURLToPath(url))
}

function runUntilFault(job, outcomes) {
  const progress = new Int32Array(new SharedArrayBuffer(4)).fill(-1)
  const worker = new Worker(new URL('worker.ts', import.meta.url), { workerData: { ...job, progress } })
  let error
  const watching = watch(progress, job, (excess) => {
    error ??= new Error(excess)
    void worker.terminate()
  })
  worker.on('message', (outcome) => (outcomes[outcome] = (outcomes[outcome] ?? 0) + 1))
  worker.on('error', (thrown) => (error ??= thrown))
  return new Promise((resolve, reject) => {
    worker.on('exit', (code) => {
      clearInterval(watching)
      if (code !== 0) error ??= new Error('It never finished, and waits for nothing')
      if (progress[0] < 0) reject(error)
      else resolve(error && { seed: progress[0], error })
    })
  })
}

function watch(progress, { cpuMs, memoryBytes }, onExcess) {
  let start
  return setInterval(() => {
    const seed = Atomics.load(progress, 0)
    if (seed < 0) return
    if (seed !== start?.seed) start = { seed, cpu: process.cpuUsage(), rss: process.memoryUsage.rss() }
    const { user, system } = process.cpuUsage(start.cpu)
    if (user + system > 1000 * cpuMs) onExcess('It took too much time')
    if (process.memoryUsage.rss() - start.rss > memoryBytes) onExcess('It took too much memory')
  }, WATCH_MS)
}
