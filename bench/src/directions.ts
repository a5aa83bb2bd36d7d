// Table 3.1 of the thesis: the angle between a unit vector and what comes back from its code.
import { join } from 'node:path'
import { cutScene, findSceneFiles, frameScene, importScene, SAMPLE_SCENE } from '@idlelight/scenes'
import { compileProbe } from '@idlelight/tracer/probe'
import type { Figure } from './figures.ts'
import { hold, secondsOf } from './local.ts'

/** See ../kernel/directions.ts. */
interface Probe {
  largestError: WebAssembly.Global
  draw(): number
  group(keyBits: number, sphericalGroups: boolean, looksUp: boolean): void
  quantise(codeBits: number, fibonacciCodes: boolean): number
}

interface Method {
  name: string
  grouping: Parameters<Probe['group']>
  fibonacciCodes?: boolean
  /** The thesis's mean and largest error in degrees, for each of `WIDTHS`. */
  thesis?: [number, number][]
}

const VECTORS = 10_000_000
const WIDTHS = [16, 22, 26, 32]
const TOLERANCE = 0.1
const DEGREES = 180 / Math.PI

const METHODS: Method[] = [
  {
    name: 'Fibonacci groups',
    grouping: [13, false, false],
    thesis: [
      [5.6e-3, 2.3e-2],
      [7.0e-4, 2.8e-3],
      [1.7e-4, 7.4e-4],
      [2.2e-5, 8.7e-5],
    ],
  },
  {
    name: 'the same by table',
    grouping: [13, false, true],
    thesis: [
      [5.6e-3, 5.4e-2],
      [7.0e-4, 7.7e-3],
      [1.7e-4, 1.6e-3],
      [2.2e-5, 2.2e-4],
    ],
  },
  { name: 'spherical groups', grouping: [13, true, false] },
  { name: 'no mapping', grouping: [0, false, false] },
  { name: 'Fibonacci codes too', grouping: [13, false, false], fibonacciCodes: true },
]

function* measure(
  probe: Probe,
  { name, grouping, fibonacciCodes = false, thesis }: Method,
): Generator<Figure> {
  // The thesis's other columns are not at hand, so one width shows those methods.
  const errors = (thesis ? WIDTHS : WIDTHS.slice(0, 1)).map((bits) => ({ bits, mean: 0, largest: 0 }))
  let seconds = 0
  for (let done = 0; done < VECTORS;) {
    const count = probe.draw()
    done += count
    seconds += secondsOf(() => probe.group(...grouping))
    for (const error of errors) {
      error.mean += (probe.quantise(error.bits, fibonacciCodes) * DEGREES * count) / VECTORS
      error.largest = Math.max(error.largest, (probe.largestError.value as number) * DEGREES)
    }
  }
  for (const [index, { bits, mean, largest }] of errors.entries()) {
    const published = thesis?.[index]
    const notes = [`largest ${largest.toPrecision(2)}°`]
    if (published) notes.push(`thesis ${published[0]}° and ${published[1]}°`)
    if (index === 0 && grouping[0] > 0)
      notes.push(`groups ${(VECTORS / seconds / 1e6).toFixed(1)} M vectors/s`)
    const atMost = published && Number((published[0] * (1 + TOLERANCE)).toPrecision(3))
    const decimals = 2 - Math.floor(Math.log10(mean))
    yield {
      name: `${name}, ${bits} bits`,
      value: mean,
      decimals,
      unit: '°',
      atMost,
      detail: notes.join('; '),
    }
  }
}

export async function* benchDirections(): AsyncGenerator<Figure> {
  // A probe needs a scene, though this one does not look at it.
  const { scene } = await importScene(await findSceneFiles(SAMPLE_SCENE))
  const workspace = (await hold(await cutScene(scene, 1), [])).reserveWorkspace()
  const start = await compileProbe(join(import.meta.dirname, '../kernel/directions.ts'))
  const probe = start(workspace, frameScene(scene).view) as unknown as Probe
  for (const method of METHODS) yield* measure(probe, method)
}
