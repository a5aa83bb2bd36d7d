// Scenes that no volunteer could hold: what each process really takes, as Linux counts it.
import { execFileSync } from 'node:child_process'
import { mkdtempDisposableSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { MB } from '@idlelight/protocol'
import { renderReport } from './command.ts'
import { startFarm } from './farm.ts'
import type { Figure } from './figures.ts'
import { writeHugeTerrain } from './huge-mesh.ts'
import { Host } from './network.ts'

const COORDINATOR_MB = 2048
const OPTIONS = '--size 256x144 --spp 32'

/** `VmRSS` is now, and `VmHWM` the most so far. */
function residentMegabytes(pid: number, field: 'VmRSS' | 'VmHWM'): number {
  return (
    Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) / 1024
  )
}

function span(values: number[]): string {
  return `${Math.min(...values).toFixed(0)} to ${Math.max(...values).toFixed(0)} MB`
}

/** Renders a scene on daemons with this grant each, and on one that holds it all. The planner chooses the cells. */
export async function* measureFleet(
  name: string,
  folder: string,
  scene: string,
  { volunteers, grantMegabytes }: { volunteers: number; grantMegabytes: number },
): AsyncGenerator<Figure> {
  const picture = (): Buffer => readFileSync(join(folder, 'idlelight.exr'))
  renderReport(folder, scene, `${OPTIONS} --nodes 1 --memory 4GB`)
  const alone = picture()

  using host = await Host.create()
  const submit = await startFarm(folder, Array<Host>(volunteers).fill(host), undefined, [
    '--memory',
    `${grantMegabytes}MB`,
  ])
  const daemons = host.pidsRunning('--threads')
  const idle = daemons.map((pid) => residentMegabytes(pid, 'VmRSS'))
  const { nodes, cells, seconds } = renderReport(folder, scene, OPTIONS, submit)
  if (!picture().equals(alone)) throw new Error('The picture is not that of one large volunteer.')
  const above = daemons.map((pid, index) => residentMegabytes(pid, 'VmHWM') - idle[index])
  yield {
    name: `${name} in ${cells} cells`,
    value: Math.max(...above),
    unit: ' MB above idle',
    atMost: grantMegabytes,
    detail: `${span(above)} above ${span(idle)} idle; peakBytes ${span(nodes.map((node) => node.peakBytes / MB))}; bit-identical`,
  }
  yield {
    name: "the coordinator's peak",
    value: residentMegabytes(host.pidsRunning('coordinator')[0], 'VmHWM'),
    unit: ' MB',
    atMost: COORDINATOR_MB,
    detail: `${seconds.prepare.toFixed(1)} s to prepare, ${seconds.render.toFixed(1)} s to render`,
  }
}

export async function* benchMemory(parent: string): AsyncGenerator<Figure> {
  using folder = mkdtempDisposableSync(join(parent, 'memory-'))
  const scene = writeHugeTerrain(folder.path, 10e6)
  yield* measureFleet('10 M triangles', folder.path, scene, { volunteers: 8, grantMegabytes: 192 })
}

/** From the submission until the cells are stored, with no volunteer. */
async function prepare(parent: string, triangles: number): Promise<{ seconds: number; megabytes: number }> {
  using folder = mkdtempDisposableSync(join(parent, 'preparation-'))
  const scene = writeHugeTerrain(folder.path, triangles)
  using host = await Host.create()
  const [program, ...submit] = await startFarm(folder.path, [host])
  const startMs = performance.now()
  execFileSync(program, [...submit, scene, '--cells', String(Math.round(triangles / 1e6))], { stdio: 'pipe' })
  const seconds = (performance.now() - startMs) / 1000
  return { seconds, megabytes: residentMegabytes(host.pidsRunning('coordinator')[0], 'VmHWM') }
}

export async function* benchPreparation(folder: string): AsyncGenerator<Figure> {
  const [small, large] = [await prepare(folder, 5e6), await prepare(folder, 50e6)]
  const times = `${small.seconds.toFixed(1)} s, then ${large.seconds.toFixed(1)} s`
  yield {
    name: '5 to 50 M triangles, time',
    value: large.seconds / small.seconds,
    unit: '×',
    atMost: 12,
    detail: times,
  }
  const detail = `${small.megabytes.toFixed(0)} MB at 5 M`
  yield {
    name: "the coordinator's peak",
    value: large.megabytes,
    unit: ' MB',
    atMost: COORDINATOR_MB,
    detail,
  }
}
