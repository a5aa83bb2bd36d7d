// The simulator against a real frame, on one daemon at full speed and one that is throttled.
import type { ChildProcess } from 'node:child_process'
import type { Report } from '@idlelight/coordinator'
import { GB, MB } from '@idlelight/protocol'
import { Office } from '@idlelight/simulator'
import { corpusScene } from './corpus.ts'
import type { Figure } from './figures.ts'
import { LoopbackFarm } from './loopback-farm.ts'

const [WIDTH, HEIGHT] = [640, 360]
const PERIOD_MS = 100
const THROTTLED_DUTY = 0.25
const TRIAL_SAMPLES = 2
const ALONE_SECONDS = 12
const TOGETHER_SECONDS = 25
/** The model's paths have a whole number of rays. Speeds are given in the same rays, so any number will do. */
const RAYS_PER_PATH = 8
const LOOPBACK = { bytesPerSecond: 125e6, latencyMs: 0.2 }
const SCENE_BYTES = 16 * MB

/** Lets a process run for only that share of each period. */
function throttle(child: ChildProcess, duty: number): NodeJS.Timeout {
  return setInterval(() => {
    child.kill('SIGCONT')
    setTimeout(() => child.kill('SIGSTOP'), duty * PERIOD_MS)
  }, PERIOD_MS)
}

async function render(
  folder: string,
  duties: number[],
  samples: number,
): Promise<{ report: Report; seconds: number }> {
  using farm = await LoopbackFarm.open(folder)
  const daemons = await farm.addDaemons(duties.length)
  const timers = duties.flatMap((duty, index) => (duty < 1 ? [throttle(daemons[index], duty)] : []))
  try {
    return await farm.finish(
      await farm.submit(corpusScene('staircase'), `--cells 1 --size ${WIDTH}x${HEIGHT} --spp ${samples}`),
    )
  } finally {
    timers.forEach(clearInterval)
  }
}

function samplesFor(seconds: number, pathsPerSecond: number): number {
  return Math.ceil((seconds * pathsPerSecond) / (WIDTH * HEIGHT))
}

/** Paths a second, from the first task to the last commit. */
async function speedAlone(folder: string, duty: number, samples: number): Promise<number> {
  const { report } = await render(folder, [duty], samples)
  return report.paths / report.seconds.render
}

/** @returns the frame's seconds, and the share of its rays that the last machine traces */
async function predict(
  speeds: number[],
  samplesPerPixel: number,
): Promise<{ seconds: number; share: number }> {
  const machines = speeds.map((speed) => ({
    ...LOOPBACK,
    raysPerSecond: speed * RAYS_PER_PATH,
    threads: 1,
    memoryBytes: GB,
  }))
  const office = new Office({ seed: 1, machines })
  await office.run(2000)
  const startMs = office.clock.nowMs
  office.submit({
    id: 'frame',
    submitter: 'a',
    priority: 0,
    width: WIDTH,
    height: HEIGHT,
    samplesPerPixel,
    scene: { cells: 1, onward: 0, raysPerPath: RAYS_PER_PATH },
    sceneBytes: SCENE_BYTES,
  })
  await office.run(20_000 * TOGETHER_SECONDS, () => office.allFinished)
  if (!office.allFinished) throw new Error('The simulated frame did not end.')
  const [fast, slow] = office.machines
  return { seconds: (office.clock.nowMs - startMs) / 1000, share: slow.rays / (fast.rays + slow.rays) }
}

export async function* benchPrediction(folder: string): AsyncGenerator<Figure> {
  const guess = await speedAlone(folder, 1, TRIAL_SAMPLES)
  const fast = await speedAlone(folder, 1, samplesFor(ALONE_SECONDS, guess))
  const slow = await speedAlone(folder, THROTTLED_DUTY, samplesFor(ALONE_SECONDS, THROTTLED_DUTY * fast))
  const samples = samplesFor(TOGETHER_SECONDS, fast + slow)
  const predicted = await predict([fast, slow], samples)
  const { report, seconds } = await render(folder, [1, THROTTLED_DUTY], samples)

  const ideal = report.paths / (fast + slow)
  yield {
    name: 'error of the predicted time',
    value: 100 * Math.abs(predicted.seconds / seconds - 1),
    decimals: 1,
    unit: '%',
    atMost: 15,
    detail: `real ${seconds.toFixed(1)} s, predicted ${predicted.seconds.toFixed(1)} s, ideal ${ideal.toFixed(1)} s`,
  }
  yield {
    name: "throttled daemon's share of rays",
    value: (100 * (report.nodes.find((node) => node.name === '1')?.rays ?? 0)) / report.rays,
    decimals: 1,
    unit: '%',
    detail: `predicted ${(100 * predicted.share).toFixed(1)}%; alone, ${(fast / 1e3).toFixed(0)} and ${(slow / 1e3).toFixed(0)} k paths/s`,
  }
}
