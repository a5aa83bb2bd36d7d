import { randomBytes } from 'node:crypto'
import { isDeepStrictEqual } from 'node:util'
import type { Manifest } from '@idlelight/protocol'
import { asError } from '@idlelight/protocol/mesh'
import type { Dispatcher } from './dispatcher.ts'
import type { ImageFormat, JobSummary, Submission } from './http/schemas.ts'
import { CutWatch, type Standing } from './scheduling/cut-watch.ts'
import { fleetHolds } from './scheduling/fewest-cells.ts'
import type { JobRecord } from './storage/job-store.ts'
import type { Storage } from './storage/storage.ts'
import type { EncodeInput } from './workers/encode-image.ts'
import type { PrepareInput, PrepareOutput } from './workers/prepare-scene.ts'
import { runWorker } from './workers/run-worker.ts'

const WATCH_INTERVAL_MS = 250

/** A job's life as a studio sees it: submitted, prepared, handed to the dispatcher, fetched or cancelled. */
export class Jobs {
  readonly #storage: Storage
  readonly #dispatcher: Dispatcher
  readonly #meshVersion: string
  readonly #cuts = new CutWatch()
  readonly #watching = setInterval(() => this.#cutAgain(), WATCH_INTERVAL_MS)
  readonly #warn: (text: string) => void
  readonly #closing = new AbortController()
  readonly #preparations = new Map<string, AbortController>()
  /** Scenes are prepared one at a time, as each may take most of the memory. */
  #lastPreparation = Promise.resolve()

  /** Takes up whatever an earlier coordinator left unfinished. */
  constructor(storage: Storage, dispatcher: Dispatcher, meshVersion: string, warn: (text: string) => void) {
    this.#storage = storage
    this.#dispatcher = dispatcher
    this.#meshVersion = meshVersion
    this.#warn = warn
    for (const { id, stage } of storage.jobs.all()) {
      if (stage === 'preparing') this.#queuePreparation(id)
      if (stage !== 'ready') continue
      dispatcher.enqueue(id)
      if (!storage.jobs.submission(id).options.cells) this.#cuts.watch(id, [], true)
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
    clearInterval(this.#watching)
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
    if (wait && this.#preparations.has(id)) return { id, name, state: 'preparing', progress, warnings }
    return { id, name, state: wait ? 'waiting' : 'rendering', progress, ...wait, warnings }
  }

  #cutAgain(): void {
    const due = this.#cuts.takeDue(this.#dispatcher.capacities, performance.now(), (id) =>
      this.#standingOf(id),
    )
    for (const id of due) this.#queuePreparation(id)
  }

  #standingOf(id: string): Standing | undefined {
    if (this.#storage.jobs.get(id)?.stage !== 'ready') return undefined
    const wait = this.#dispatcher.waitOf(id)
    return !wait ? 'running' : wait.cause === 'memory' ? 'too large' : 'other'
  }

  #queuePreparation(id: string): void {
    const cancelling = new AbortController()
    this.#preparations.set(id, cancelling)
    const signal = AbortSignal.any([cancelling.signal, this.#closing.signal])
    this.#lastPreparation = this.#lastPreparation
      .then(() => this.#prepare(id, signal))
      .catch((error: unknown) => {
        if (!signal.aborted) this.#fail(id, 'internal', asError(error).message)
      })
      .catch((error: unknown) => this.#warn(`Cannot store job ${id}: ${asError(error).message}`))
      .finally(() => this.#preparations.delete(id))
  }

  /** A job that is being cut again stays with the dispatcher meanwhile, and may even finish. */
  async #prepare(id: string, signal: AbortSignal): Promise<void> {
    const { jobs, uploads, cells, memoFolder } = this.#storage
    const submission = jobs.submission(id)
    const cutsToFit = !submission.options.cells
    if (cutsToFit) await this.#dispatcher.quorate
    const startMs = performance.now()
    const input: PrepareInput = {
      submission,
      fleet: this.#dispatcher.capacities,
      meshVersion: this.#meshVersion,
      uploadsFolder: uploads.folder,
      cellsFolder: cells.folder,
      memoFolder,
    }
    const output = await runWorker<PrepareOutput>('prepare-scene.ts', input, signal)
    signal.throwIfAborted()
    if ('sceneError' in output) return this.#fail(id, 'scene', output.sceneError)
    if (jobs.get(id)?.stage === 'done') return
    jobs.count(id, { prepareMs: performance.now() - startMs })
    const { manifest } = output.prepared
    if (cutsToFit)
      this.#cuts.watch(id, input.fleet, input.fleet.length === 0 || fleetHolds(input.fleet, manifest))
    if (!this.#gainsBy(id, manifest)) return
    jobs.markReady(id, output.prepared, output.warnings)
    this.#dispatcher.enqueue(id)
  }

  /** A running job does not give up its cut for one that was made for volunteers who have gone since. */
  #gainsBy(id: string, manifest: Manifest): boolean {
    const standing = this.#standingOf(id)
    if (!standing) return true
    if (isDeepStrictEqual(manifest, this.#storage.jobs.prepared(id).manifest)) return false
    return standing !== 'running' || fleetHolds(this.#dispatcher.capacities, manifest)
  }

  #fail(id: string, cause: 'scene' | 'internal', reason: string): void {
    if (this.#storage.jobs.get(id)?.stage === 'done') return
    this.#dispatcher.withdraw(id)
    this.#storage.jobs.markFailed(id, cause, reason)
  }
}
