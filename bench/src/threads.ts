// How two threads add up, beside all that the machine gives: two cores of a virtual machine may be two threads of one.
import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { IDLELIGHT, type Report } from './command.ts'
import { corpusScene } from './corpus.ts'
import { type Figure, median } from './figures.ts'

const TURNS = 11

async function speedOf(output: string, threads: number): Promise<number> {
  const [program, ...command] = IDLELIGHT
  const options = `--spp 96 --threads ${threads} --json`.split(' ')
  const { stdout } = await promisify(execFile)(program, [
    ...command,
    'render',
    corpusScene('staircase'),
    '-o',
    output,
    ...options,
  ])
  return 1 / (JSON.parse(stdout) as Report).seconds.render
}

export async function* benchThreads(folder: string): AsyncGenerator<Figure> {
  const outputs = ['a.exr', 'b.exr'].map((name) => join(folder, name))
  const [together, apart]: number[][] = [[], []]
  for (let turn = 0; turn < TURNS; turn++) {
    const two = await speedOf(outputs[0], 2)
    const one = await speedOf(outputs[0], 1)
    const [first, second] = await Promise.all(outputs.map((output) => speedOf(output, 1)))
    together.push(two / one)
    apart.push((first + second) / one)
  }
  const figureOf = (name: string, ratios: number[]): Figure => ({
    name,
    value: median(ratios),
    unit: '×',
    detail: `median of ${ratios.map((it) => it.toFixed(2)).join(', ')}`,
  })
  yield { ...figureOf('two threads over one', together), atLeast: 1.85 }
  yield figureOf('two renders that share nothing', apart)
}
