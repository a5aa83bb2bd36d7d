// Volunteers in this process, with the real cutter and kernel and no network.
import type { Frame, Task } from '@idlelight/protocol'
import { cutScene, findSceneFiles, importScene, type Scene } from '@idlelight/scenes'
import { SceneMemory } from '@idlelight/tracer'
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
