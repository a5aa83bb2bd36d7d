// What cutting costs in speed: two one-thread daemons with two cells, against the same two with one.
import { renderReport } from './command.ts'
import { corpusScene } from './corpus.ts'
import { startFarm } from './farm.ts'
import { type Figure, median } from './figures.ts'
import { Host, joinHosts, NEAR_ADDRESS } from './network.ts'

const TURNS = 9
/** A frame of some seconds. In a shorter one, dialling and compiling would be what is measured. */
const SAMPLES = 64
const SLOW_WIRE = { megabits: 100, delayMs: 20 }

function* compare(folder: string, submit: string[], link: string, atLeast: number): Generator<Figure> {
  for (const name of ['staircase', 'living-room']) {
    const render = (options: string): number => {
      const { paths, seconds } = renderReport(folder, corpusScene(name), options, submit)
      return paths / seconds.render / 1e6
    }
    // So that no turn starts while one daemon is still downloading.
    for (const cells of [1, 2]) render(`--cells ${cells} --spp 4`)
    const turns = Array.from({ length: TURNS }, () =>
      [1, 2].map((cells) => render(`--cells ${cells} --spp ${SAMPLES}`)),
    )
    yield {
      name: `${name}, ${link}`,
      value: median(turns.map(([whole, cut]) => (100 * cut) / whole)),
      unit: '%',
      atLeast,
      detail: `M paths/s, one cell and two: ${turns.map((turn) => turn.map((it) => it.toFixed(2)).join(' ')).join('; ')}`,
    }
  }
}

export async function* benchCutting(folder: string): AsyncGenerator<Figure> {
  {
    using host = await Host.create()
    yield* compare(folder, await startFarm(folder, [host, host]), 'loopback', 75)
  }
  using near = await Host.create()
  using far = await Host.create()
  await joinHosts(folder, [near, far], SLOW_WIRE)
  yield* compare(folder, await startFarm(folder, [near, far], NEAR_ADDRESS), '100 Mbit/s, 20 ms', 65)
}
