/** For a program that is about to start a coordinator and give it a job. This loads none of the coordinator. */
import { MessageChannel } from 'node:worker_threads'
import type { RenderOptions } from '../http/schemas.ts'
import { startEarly } from './kept-worker.ts'

/** The job that is going to be submitted, with its files where they lie now. */
export interface ExpectedJob {
  entry: string
  files: { name: string; hash: string; path: string }[]
  options: Pick<RenderOptions, 'camera' | 'animation' | 'fps' | 'environment' | 'size' | 'radius' | 'cells'>
  /** For meshes that do not fit in memory. */
  folder: string
}

/**
 * Starts the worker that will prepare the first job.
 * @returns a function that lets it begin the import and the cut. If another job comes instead, that work is dropped.
 * It resolves when the import is over, however that went.
 */
export function expectScene(): (job: ExpectedJob) => Promise<void> {
  const { port1, port2 } = new MessageChannel()
  startEarly('prepare-scene.ts', { workerData: port2, transferList: [port2] })
  // The port also closes if the worker ends.
  const closed = new Promise<void>((resolve) => port1.once('close', () => resolve()))
  return (job) => {
    port1.postMessage(job)
    return closed
  }
}
