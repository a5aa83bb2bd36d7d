// A longer campaign: run.ts TARGET COUNT [FIRST_SEED]. With a count of 1 it also shows the input.
import { pathToFileURL } from 'node:url'
import { describe, fuzz } from './fuzzer.ts'
import { Random } from './random.ts'

const [path, count, first = 0] = process.argv.slice(2).map((word, index) => (index > 0 ? Number(word) : word))
if (!(count >= 1 && first >= 0 && first + count < 2 ** 31)) {
  console.error('Usage: run.ts TARGET COUNT [FIRST_SEED], with seeds below 2^31')
  process.exit(2)
}
const target = pathToFileURL(path)
if (count === 1) {
  const { generate } = await import(target.href)
  console.dir(await generate(new Random(first)), { depth: null, maxArrayLength: 4096, maxStringLength: null })
}
const onFault = (fault) => console.log(`${describe(fault)}\n`)
const { outcomes, faults } = await fuzz(target, { first, count, mostFaults: 20, onFault })
console.log(path, { ...outcomes, faults: faults.length })
process.exitCode = faults.length > 0 ? 1 : 0
