// Volunteers in this process, with the real cutter and kernel and no network.
import { type Frame, pathCount, type RayGroup, type Task } from '@idlelight/protocol'
import { cutScene, findSceneFiles, importScene, type Scene } from '@idlelight/scenes'
import { SceneMemory, Tracer, type Work } from '@idlelight/tracer'
import { loadKernel } from '@idlelight/tracer/node'
import { corpusScene } from './corpus.ts'

export type Cut = Awaited<ReturnType<typeof cutScene>>

export async function importCorpusScene(name: string): Promise<Scene> {
  return (await importScene(await findSceneFiles(corpusScene(name)))).scene
}

/** A volunteer's memory with these cells in it. */
export async function hold({ manifest, blobs }: Cut, cells: number[]): Promise<SceneMemory> {
  const bytesOf = ({ hash }: { hash: string }): Uint8Array => blobs.get(hash) ?? new Uint8Array()
  const held = new SceneMemory(bytesOf(manifest.common))
  for (const cell of cells) await held.loadCell(cell, manifest.cells[cell], async (blob) => bytesOf(blob))
  return held
}

/** Gives each cell a volunteer. The result traces a task, and lists the groups that each of them was sent. */
export async function spreadOver(cut: Cut, view: Uint8Array): Promise<(task: Task) => RayGroup[][]> {
  const kernel = await loadKernel()
  const tracers = await Promise.all(
    cut.manifest.cells.map(
      async (_, cell) => new Tracer(kernel, (await hold(cut, [cell])).reserveWorkspace(), view),
    ),
  )
  return (task) => {
    const [waiting, received] = [0, 1].map(() => tracers.map((): RayGroup[] => []))
    const run = (tracer: Tracer, work: Work): void => {
      for (const group of tracer.trace([work])[0].groups) {
        waiting[group.cell].push(group)
        received[group.cell].push(group)
      }
    }
    run(tracers[0], { task, cameraPaths: { first: 0, count: pathCount(task) }, groups: [] })
    while (waiting.some((groups) => groups.length > 0)) {
      tracers.forEach((tracer, cell) => run(tracer, { task, groups: waiting[cell].splice(0) }))
    }
    return received
  }
}

/** Square tiles with all their samples. */
export function* tasksOf({ width, height, samplesPerPixel }: Frame, side: number): Generator<Task> {
  for (let y = 0; y < height; y += side) {
    for (let x = 0; x < width; x += side) {
      const size = { width: Math.min(side, width - x), height: Math.min(side, height - y) }
      yield { x, y, ...size, firstSample: 0, sampleCount: samplesPerPixel }
    }
  }
}

export function secondsOf(action: () => void): number {
  const start = performance.now()
  action()
  return (performance.now() - start) / 1000
}
