/** A worker: imports a job's uploads, cuts the scene, and stores its cells. */
import { parentPort, workerData } from 'node:worker_threads'
import { BlobStore } from '@idlelight/protocol/disk'
import { cutScene, frameScene, importScene, SceneError } from '@idlelight/scenes'
import type { Submission } from '../http/schemas.ts'
import type { PreparedJob } from '../storage/job-store.ts'

export interface PrepareInput {
  submission: Submission
  uploadsFolder: string
  cellsFolder: string
}

export type PrepareOutput = { prepared: PreparedJob; warnings: string[] } | { sceneError: string }

async function prepare({ submission, uploadsFolder, cellsFolder }: PrepareInput): Promise<PrepareOutput> {
  const uploads = new BlobStore(uploadsFolder)
  const files = new Map(submission.files.map(({ name, hash }) => [name, uploads.pathOf(hash)]))
  const { scene, warnings } = await importScene({ entry: submission.entry, files })
  const frame = frameScene(scene, submission.options)
  const { manifest, blobs } = await cutScene(scene, submission.options.cells ?? 1, submission.options)

  const cells = new BlobStore(cellsFolder)
  for (const [hash, bytes] of blobs) {
    if (!cells.has(hash) && !(await cells.put(hash, [bytes]))) {
      throw new Error(`Blob ${hash} has another hash`)
    }
  }
  return { prepared: { manifest, frame }, warnings }
}

parentPort!.postMessage(
  await prepare(workerData as PrepareInput).catch((error: unknown): PrepareOutput => {
    if (error instanceof SceneError) return { sceneError: error.message }
    throw error
  }),
)
