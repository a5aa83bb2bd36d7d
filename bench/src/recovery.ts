// How long a cut frame stands still when the only holder of a cell crashes or freezes.
import { setTimeout as sleep } from 'node:timers/promises'
import type { JobSummary, NodeSummary } from '@idlelight/coordinator'
import { corpusScene } from './corpus.ts'
import type { Figure } from './figures.ts'
import { LoopbackFarm, waitFor } from './loopback-farm.ts'

const TURNS = 3
/** Until tasks have grown to their full size. Each turn adds a little, to strike at another time between pings. */
const WARM_UP_MS = 3000
const TURN_SHIFT_MS = 700

/** Seconds from the fault. */
interface Recovery {
  /** Another daemon has loaded the cell, which is when tracing goes on. */
  held: number
  /** The first commit after that. */
  committed: number
}

function soleHolding(nodes: NodeSummary[]): { name: string; cell: number } | undefined {
  const holdings = nodes.flatMap(({ name, cells }) => cells.map((cell) => ({ name, cell })))
  return holdings.find(({ cell }) => holdings.filter((other) => other.cell === cell).length === 1)
}

async function recover(folder: string, signal: NodeJS.Signals, turn: number): Promise<Recovery> {
  using farm = await LoopbackFarm.open(folder)
  const daemons = await farm.addDaemons(3)
  const id = await farm.submit(corpusScene('staircase'), '--cells 3 --size 1280x720 --spp 1024')
  await farm.waitForJob(id, (job) => job.progress > 0)
  await sleep(WARM_UP_MS + turn * TURN_SHIFT_MS)
  const lost = soleHolding(await farm.nodes())
  if (!lost) throw new Error('Every cell has several holders.')

  const startMs = performance.now()
  daemons[Number(lost.name)].kill(signal)
  await waitFor('a new holder', async () => {
    const holders = (await farm.nodes()).filter((node) => node.cells.includes(lost.cell))
    return holders.length > 0 && holders.every((node) => node.name !== lost.name)
  })
  const held = (performance.now() - startMs) / 1000
  const { progress } = await farm.call<JobSummary>(`jobs/${id}`)
  await farm.waitForJob(id, (job) => job.progress > progress)
  return { held, committed: (performance.now() - startMs) / 1000 }
}

export async function* benchRecovery(folder: string): AsyncGenerator<Figure> {
  for (const [fault, signal, atMost] of [
    ['crash', 'SIGKILL', 2],
    ['freeze', 'SIGSTOP', 15],
  ] as const) {
    const turns: Recovery[] = []
    for (let turn = 0; turn < TURNS; turn++) turns.push(await recover(folder, signal, turn))
    const worst = (step: keyof Recovery): Omit<Figure, 'name'> => ({
      value: Math.max(...turns.map((turn) => turn[step])),
      unit: ' s',
      detail: `the worst of ${turns.map((turn) => turn[step].toFixed(2)).join(', ')}`,
    })
    yield { name: `${fault} to tracing again`, ...worst('held'), atMost }
    yield { name: `${fault} to the next commit`, ...worst('committed') }
  }
}
