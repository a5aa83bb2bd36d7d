// How quickly the API answers while the coordinator holds 200 peers and deals them a frame.
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { JobSummary, NodeSummary } from '@idlelight/coordinator'
import { corpusScene } from './corpus.ts'
import { cpuMsOf } from './cpu-time.ts'
import type { Figure } from './figures.ts'
import { LoopbackFarm } from './loopback-farm.ts'

const PEERS = 200
const SECONDS = 30
const REQUEST_INTERVAL_MS = 100
/** Several minutes of the crowd's work. */
const [WIDTH, HEIGHT, SAMPLES] = [1920, 1080, 4096]

/** A request leaves on time even if the last is unanswered, or a stall would be counted only once. */
async function timeRequests(request: () => Promise<unknown>): Promise<number[]> {
  const times = Array.from({ length: (1000 * SECONDS) / REQUEST_INTERVAL_MS }, async (_, index) => {
    await sleep((index + Math.random()) * REQUEST_INTERVAL_MS)
    const startMs = performance.now()
    await request()
    return performance.now() - startMs
  })
  return Promise.all(times)
}

function percentile(values: number[], percent: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((percent * values.length) / 100) - 1]
}

export async function* benchCrowd(folder: string): AsyncGenerator<Figure> {
  using farm = await LoopbackFarm.open(folder)
  const [coordinator] = farm.processes
  farm.start([process.execPath, join(import.meta.dirname, 'crowd-process.ts'), farm.invite, `${PEERS}`])
  await farm.waitForNodes(PEERS, 'idle')
  const id = await farm.submit(
    corpusScene('staircase'),
    `--cells 1 --size ${WIDTH}x${HEIGHT} --spp ${SAMPLES}`,
  )

  const cpuBeforeMs = cpuMsOf(coordinator.pid!)!
  const startMs = performance.now()
  let fewest = PEERS
  const [jobs, nodes] = await Promise.all([
    timeRequests(() => farm.call<JobSummary[]>('jobs')),
    timeRequests(async () => {
      const working = (await farm.call<NodeSummary[]>('nodes')).filter((node) => node.state === 'working')
      fewest = Math.min(fewest, working.length)
    }),
  ])
  const { progress } = await farm.call<JobSummary>(`jobs/${id}`)
  const seconds = (performance.now() - startMs) / 1000
  const cores = (cpuMsOf(coordinator.pid!)! - cpuBeforeMs) / 1000 / seconds

  yield {
    name: 'peers at work, at the fewest',
    value: fewest,
    decimals: 0,
    unit: '',
    atLeast: PEERS,
    detail: `${((progress * WIDTH * HEIGHT * SAMPLES) / seconds / 1e6).toFixed(1)} M paths/s committed; the coordinator took ${cores.toFixed(2)} cores`,
  }
  for (const [path, times] of Object.entries({ jobs, nodes })) {
    // The start of a job, with its small tasks and its audits of newcomers, is the hardest part.
    const settled = percentile(times.slice(times.length / 2), 95)
    yield {
      name: `GET /${path}, 95th percentile`,
      value: percentile(times, 95),
      decimals: 1,
      unit: ' ms',
      atMost: 100,
      detail: `median ${percentile(times, 50).toFixed(1)} ms, longest ${percentile(times, 100).toFixed(0)} ms; ${settled.toFixed(1)} ms in the second half`,
    }
  }
}
