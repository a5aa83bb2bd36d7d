/** The preparing worker's side of a head start: what it does for a job that has yet to be submitted. */
import { isDeepStrictEqual } from 'node:util'
import { type MessagePort, workerData } from 'node:worker_threads'
import { MB } from '@idlelight/protocol'
import {
  type CutScene,
  cutScene,
  estimateBytes,
  MeshStore,
  type OpenScene,
  openScene,
  type Scene,
} from '@idlelight/scenes'
import type { Submission } from '../http/schemas.ts'
import type { ExpectedJob } from './head-start.ts'
import { choicesOf } from './submitted-scene.ts'

/** The fleet is not known yet. Nearly any holds this much in one cell, and little is lost if it does not. */
const MOST_ONE_CELL_BYTES = 128 * MB

export interface EarlyWork {
  opening: Promise<OpenScene>
  /** Its first frame. */
  scene: Promise<Scene>
  /** Routing plays no part in such a cut. Nothing if it was not made, or failed: the job's own will say why. */
  oneCell: Promise<CutScene | undefined>
}

const port = workerData as MessagePort | undefined
let begun: { job: ExpectedJob; work: EarlyWork } | undefined
port?.once('message', begin)

function begin(job: ExpectedJob): void {
  const { entry, options, folder } = job
  const files = new Map(job.files.map(({ name, path }) => [name, path]))
  const opening = openScene({ entry, files }, choicesOf(options), new MeshStore(folder))
  const scene = opening.then((opened) => opened.at())
  const close = (): void => port?.close()
  const oneCell = scene
    .finally(close)
    .then((it) =>
      (options.cells ?? 1) === 1 && estimateBytes(it) <= MOST_ONE_CELL_BYTES ? cutScene(it, 1) : undefined,
    )
  begun = { job, work: { opening, scene, oneCell: oneCell.catch(() => undefined) } }
}

/** Nothing unless it was done for the same files and choices. */
export function takeEarlyWork(submission: Submission): EarlyWork | undefined {
  const taken = begun
  begun = undefined
  if (!taken) port?.close()
  return taken && isDeepStrictEqual(essenceOf(taken.job), essenceOf(submission)) ? taken.work : undefined
}

function essenceOf({ entry, files, options }: Submission | ExpectedJob): unknown {
  return [entry, files.map(({ name, hash }) => [name, hash]), choicesOf(options)]
}
