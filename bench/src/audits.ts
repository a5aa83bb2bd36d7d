// What audits cost a fleet of four honest newcomers, who are audited the most.
import type { Report } from '@idlelight/coordinator'
import { corpusScene } from './corpus.ts'
import { cpuMsOf } from './cpu-time.ts'
import type { Figure } from './figures.ts'
import { LoopbackFarm } from './loopback-farm.ts'

const FRAME_SECONDS = 30
const TRIAL_SAMPLES = 12

interface Run {
  report: Report
  seconds: number
  /** Of the coordinator and the daemons together. */
  cpuSeconds: number
}

async function render(folder: string, cells: number, samples: number, flags: string[]): Promise<Run> {
  using farm = await LoopbackFarm.open(folder, flags)
  await farm.addDaemons(4)
  const pids = farm.processes.map((child) => child.pid!)
  const cpuMs = (): number => pids.reduce((sum, pid) => sum + cpuMsOf(pid)!, 0)
  const id = await farm.submit(corpusScene('staircase'), `--cells ${cells} --size 640x360 --spp ${samples}`)
  const cpuBeforeMs = cpuMs()
  return { ...(await farm.finish(id)), cpuSeconds: (cpuMs() - cpuBeforeMs) / 1000 }
}

export async function* benchAudits(folder: string): AsyncGenerator<Figure> {
  for (const cells of [1, 4]) {
    const trial = await render(folder, cells, TRIAL_SAMPLES, ['--no-audits'])
    const samples = Math.ceil((TRIAL_SAMPLES * FRAME_SECONDS) / trial.report.seconds.render)
    const trusting = await render(folder, cells, samples, ['--no-audits'])
    const audited = await render(folder, cells, samples, [])
    const cut = cells === 1 ? 'one cell' : `${cells} cells`
    const both = (field: 'seconds' | 'cpuSeconds'): string =>
      `${audited[field].toFixed(1)} s against ${trusting[field].toFixed(1)} s`
    yield {
      name: `paths audited, ${cut}`,
      value: (100 * audited.report.auditedPaths) / audited.report.paths,
      unit: '%',
      atMost: 5,
      detail: `${samples} samples a pixel`,
    }
    yield {
      name: `time added by audits, ${cut}`,
      value: 100 * (audited.seconds / trusting.seconds - 1),
      decimals: 1,
      unit: '%',
      atMost: 5,
      detail: `${both('seconds')}; CPU ${both('cpuSeconds')}`,
    }
  }
}
