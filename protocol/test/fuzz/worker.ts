// Tries one seed after another, where the fuzzer can stop it.
import { getHeapStatistics } from 'node:v8'
import { parentPort, workerData } from 'node:worker_threads'
import { Random } from './random.ts'

const { target, first, end, progress, memoryBytes } = workerData
const { generate, check } = await import(target)

for (let seed = first; seed < end; seed++) {
  Atomics.store(progress, 0, seed)
  const input = await generate(new Random(seed))
  // A buffer that is never touched does not show in the process's size.
  const before = getHeapStatistics().external_memory
  const outcome = await check(input)
  if (getHeapStatistics().external_memory - before > memoryBytes) throw new Error('It took too much memory')
  parentPort.postMessage(outcome)
}
