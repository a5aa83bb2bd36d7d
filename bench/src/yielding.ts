// How soon a volunteer that is asked to stop gives the CPU back.
import { setTimeout as sleep } from 'node:timers/promises'
import { startThread } from '../../node/src/daemon/threads.ts'
import { corpusScene } from './corpus.ts'
import { cpuMsOf } from './cpu-time.ts'
import type { Figure } from './figures.ts'
import { createGuest } from './guest.ts'
import { LoopbackFarm } from './loopback-farm.ts'

const WARM_UP_MS = 2000
const SAMPLE_MS = 25
const WATCH_MS = 3000
/** A process is busy while it takes more than a tenth of a core over this long. Pings and sampling take less. */
const WINDOW_MS = 200
const BUSY_SHARE = 0.1

/** @returns the seconds until the process was last busy */
async function timeToRest(pid: number, ask: () => unknown): Promise<number> {
  const sample = (): { atMs: number; cpuMs?: number } => ({ atMs: performance.now(), cpuMs: cpuMsOf(pid) })
  const before = sample()
  await sleep(WARM_UP_MS)
  const samples = [sample()]
  const [start] = samples
  if (start.cpuMs! - before.cpuMs! <= BUSY_SHARE * WARM_UP_MS) throw new Error('The volunteer was not busy.')
  await ask()

  let busyUntilMs = start.atMs
  while (performance.now() < start.atMs + WATCH_MS) {
    await sleep(SAMPLE_MS)
    const now = sample()
    // It may have been busy up to its end.
    if (now.cpuMs === undefined) return (now.atMs - start.atMs) / 1000
    const earlier = samples.findLast(({ atMs }) => atMs <= now.atMs - WINDOW_MS) ?? before
    const isBusy = now.cpuMs - earlier.cpuMs! > BUSY_SHARE * (now.atMs - earlier.atMs)
    if (isBusy && now.cpuMs > samples.at(-1)!.cpuMs!) busyUntilMs = now.atMs
    samples.push(now)
  }
  return (busyUntilMs - start.atMs) / 1000
}

export async function* benchYielding(folder: string): AsyncGenerator<Figure> {
  const figure = (name: string, value: number, detail: string): Figure => ({
    name,
    value,
    unit: ' s',
    atMost: 1,
    detail,
  })
  using farm = await LoopbackFarm.open(folder)
  const [daemon] = await farm.addDaemons(1)
  const id = await farm.submit(corpusScene('staircase'), '--cells 1 --size 1280x720 --spp 1024')
  const untilLoaded = (name: string): Promise<unknown> =>
    farm.waitForNode(name, (node) => node.cells.length > 0)

  await untilLoaded('0')
  const jobPause = await timeToRest(daemon.pid!, () => farm.call(`jobs/${id}/pause`, 'POST'))
  yield figure('job paused to CPU free', jobPause, 'a daemon')
  await farm.call(`jobs/${id}/resume`, 'POST')
  await untilLoaded('0')
  yield figure(
    'SIGTERM to CPU free',
    await timeToRest(daemon.pid!, () => daemon.kill('SIGTERM')),
    'until the daemon has gone',
  )

  const agent = await createGuest(farm.invite, { name: 'guest', startThread, sharesMemory: true })
  const leaving = new AbortController()
  const left = agent.run(leaving.signal)
  try {
    await untilLoaded('guest')
    const ownPause = await timeToRest(process.pid, () => agent.setPaused('button', true))
    yield figure(
      'volunteer paused to CPU free',
      ownPause,
      "what a tab's Pause button calls, with a Node worker",
    )
  } finally {
    leaving.abort()
    await left
  }
}
