import { randomBytes } from 'node:crypto'
import { asError } from '@idlelight/protocol/mesh'
import type { Dispatcher } from './dispatcher.ts'
import type { ImageFormat, JobSummary, Submission } from './http/schemas.ts'
import type { JobRecord } from './storage/job-store.ts'
import type { Storage } from './storage/storage.ts'
import type { EncodeInput } from './workers/encode-image.ts'
import type { PrepareInput, PrepareOutput } from './workers/prepare-scene.ts'
import { runWorker } from './workers/run-worker.ts'

/** A job's life as a studio sees it: submitted, prepared, handed to the dispatcher, fetched or cancelled. */
export class Jobs {
  readonly #storage: Storage
  readonly #dispatcher: Dispatcher
  readonly #warn: (text: string) => void
  readonly #closing = new AbortController()
  readonly #preparations = new Map<string, AbortController>()
  /** Scenes are prepared one at a time, as each may take most of the memory. */
  #lastPreparation = Promise.resolve()

  /** Takes up whatever an earlier coordinator left unfinished. */
  constructor(storage: Storage, dispatcher: Dispatcher, warn: (text: string) => void) {
    this.#storage = storage
    this.#dispatcher = dispatcher
    this.#warn = warn
    for (const { id, stage } of storage.jobs.all()) {
      if (stage === 'preparing') this.#queuePreparation(id)
      if (stage === 'ready') dispatcher.enqueue(id)
    }
  }

  list(): JobSummary[] {
    return this.#storage.jobs.all().map((record) => this.#summarise(record))
  }

  get(id: string): JobSummary | undefined {
    const record = this.#storage.jobs.get(id)
    return record && this.#summarise(record)
  }

  submit(submission: Submission): string {
    const id = randomBytes(6).toString('hex')
    this.#storage.jobs.create(id, submission)
    this.#queuePreparation(id)
    return id
  }

  cancel(id: string): void {
    this.#storage.jobs.markCancelled(id)
    this.#preparations.get(id)?.abort()
    this.#dispatcher.withdraw(id)
  }

  encodeImage(job: string, format: ImageFormat): Promise<Uint8Array<ArrayBuffer>> {
    const input: EncodeInput = { databasePath: this.#storage.databasePath, job, format }
    return runWorker('encode-image.ts', input, this.#closing.signal)
  }

  async close(): Promise<void> {
    this.#closing.abort()
    await this.#lastPreparation
  }

  #summarise({ id, name, stage, cause, reason, warnings, paths, totalPaths }: JobRecord): JobSummary {
    const progress = totalPaths === 0 ? 0 : paths / totalPaths
    if (stage !== 'ready') {
      return {
        id,
        name,
        state: stage,
        progress,
        cause: cause ?? undefined,
        reason: reason ?? undefined,
        warnings,
      }
    }
    const wait = this.#dispatcher.waitOf(id)
    return { id, name, state: wait ? 'waiting' : 'rendering', progress, ...wait, warnings }
  }

  #queuePreparation(id: string): void {
    const cancelling = new AbortController()
    this.#preparations.set(id, cancelling)
    const signal = AbortSignal.any([cancelling.signal, this.#closing.signal])
    this.#lastPreparation = this.#lastPreparation
      .then(() => this.#prepare(id, signal))
      .catch((error: unknown) => {
        if (!signal.aborted) this.#storage.jobs.markFailed(id, 'internal', asError(error).message)
      })
      .catch((error: unknown) => this.#warn(`Cannot store job ${id}: ${asError(error).message}`))
      .finally(() => this.#preparations.delete(id))
  }

  async #prepare(id: string, signal: AbortSignal): Promise<void> {
    const { jobs, uploads, cells } = this.#storage
    const startMs = performance.now()
    const input: PrepareInput = {
      submission: jobs.submission(id),
      uploadsFolder: uploads.folder,
      cellsFolder: cells.folder,
    }
    const output = await runWorker<PrepareOutput>('prepare-scene.ts', input, signal)
    signal.throwIfAborted()
    if ('sceneError' in output) return jobs.markFailed(id, 'scene', output.sceneError)
    jobs.markReady(id, output.prepared, output.warnings)
    jobs.count(id, { prepareMs: performance.now() - startMs })
    this.#dispatcher.enqueue(id)
  }
}
