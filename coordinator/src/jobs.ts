import { randomBytes } from 'node:crypto'
import { asError } from '@idlelight/protocol/mesh'
import type { Dispatcher } from './dispatcher.ts'
import { Housekeeping } from './housekeeping.ts'
import type { JobSummary, Submission } from './http/schemas.ts'
import type { EventLog } from './monitoring/event-log.ts'
import { Preparation } from './preparation.ts'
import { explainFailure } from './storage/failure.ts'
import type { JobRecord } from './storage/job-store.ts'
import type { Storage } from './storage/storage.ts'
import { Darkroom } from './studio/darkroom.ts'
import { Forecasts } from './studio/forecasts.ts'
import { detail, type JobState, summarise } from './studio/summaries.ts'

type Failure = { cause: 'scene' | 'internal'; reason: string }

/** A job's life as a studio sees it: submitted, prepared, handed to the dispatcher, fetched and removed. */
export class Jobs {
  readonly darkroom: Darkroom
  readonly #storage: Storage
  readonly #dispatcher: Dispatcher
  readonly #events: EventLog
  readonly #forecasts: Forecasts
  readonly #warn: (text: string) => void
  readonly #preparation: Preparation
  readonly #housekeeping: Housekeeping
  /** Failures that a full disk kept out of the database. After a restart, those jobs are simply tried again. */
  readonly #unstored = new Map<string, Failure>()

  /** Takes up whatever an earlier coordinator left unfinished. */
  constructor(
    storage: Storage,
    dispatcher: Dispatcher,
    meshVersion: string,
    events: EventLog,
    warn: (text: string) => void,
  ) {
    this.darkroom = new Darkroom(storage)
    this.#storage = storage
    this.#dispatcher = dispatcher
    this.#events = events
    this.#forecasts = new Forecasts(storage.jobs, dispatcher)
    this.#warn = warn
    this.#preparation = new Preparation({
      storage,
      dispatcher,
      meshVersion,
      onSceneError: (id, reason) => this.#fail(id, { cause: 'scene', reason }),
      onFault: (id, error) => this.#giveUp(id, error),
    })
    this.#housekeeping = new Housekeeping(storage, this.#preparation.queue, warn)
    this.#housekeeping.run()
    dispatcher.onDone = (row) => this.#followUp(row)
    dispatcher.onFault = (row, error) => this.#giveUp(storage.jobs.ownerOf(row), error)
    for (const { id } of storage.jobs.all()) this.#preparation.takeUp(id)
  }

  /** @param submitter if given, other submitters' jobs do not exist */
  list(submitter?: string): JobSummary[] {
    return this.#storage.jobs.all().flatMap((record) => this.#show(record, submitter) ?? [])
  }

  get(id: string, submitter?: string): JobSummary | undefined {
    const record = this.#storage.jobs.get(id)
    return record?.parent === null ? this.#show(record, submitter) : undefined
  }

  withDetails(job: JobSummary): JobSummary {
    return { ...job, details: detail(this.#storage, this.#dispatcher, job.id) }
  }

  submit(submission: Submission, submitter: string, priority: number): string {
    const id = randomBytes(6).toString('hex')
    const hashes = submission.files.map((file) => file.hash)
    const { frames } = submission.options
    this.#storage.transaction(() => {
      this.#storage.jobs.create(id, submission, submitter, priority)
      if (frames) this.#storage.jobs.animations.setFrames(id, frames === 'all' ? [] : frames)
      this.#storage.uploads.handOver(submitter, hashes)
      if (submission.webhook) this.#storage.webhooks.expect(id, submission.webhook)
    })
    this.#preparation.takeUp(id)
    return id
  }

  pause(id: string): void {
    this.#storage.jobs.markPaused(id)
    this.#preparation.setAside(id)
  }

  resume(id: string): void {
    if (this.#storage.jobs.get(id)?.stage === 'paused') this.retry(id)
  }

  cancel(id: string): void {
    this.#storage.reserve.backing(() => this.#storage.jobs.markCancelled(id))
    this.#preparation.setAside(id)
  }

  /** It goes on from its committed tiles. */
  retry(id: string): void {
    this.#restart(id, () => this.#storage.jobs.reopen(id))
  }

  /** It keeps its tiles, and renders only the samples that they lack. */
  continue(id: string, samplesPerPixel: number): void {
    this.#preparation.setAside(id)
    this.#restart(id, () => this.#storage.jobs.setSamples(id, samplesPerPixel))
    this.#housekeeping.dropDenoised(id)
  }

  setPriority(id: string, priority: number): void {
    const { stage, priority: before } = this.#storage.jobs.get(id)!
    if (priority === before) return
    this.#storage.jobs.setPriority(id, priority)
    if (stage !== 'ready' || this.#unstored.has(id)) return
    for (const row of this.#storage.jobs.underWay(id)) this.#dispatcher.reprioritise(row, priority)
  }

  remove(id: string): void {
    this.#preparation.setAside(id)
    this.#storage.reserve.backing(() => this.#storage.jobs.remove(id))
    this.#unstored.delete(id)
    this.#housekeeping.run()
  }

  async close(): Promise<void> {
    this.#forecasts.close()
    this.#housekeeping.close()
    await Promise.all([this.#preparation.close(), this.darkroom.close()])
  }

  #restart(id: string, change: () => void): void {
    this.#storage.transaction(() => {
      change()
      this.#storage.webhooks.settle(id, 'pending')
    })
    this.#unstored.delete(id)
    this.#preparation.takeUp(id)
  }

  /** @param row a still job or a frame that has just been finished */
  #followUp(row: string): void {
    const { jobs } = this.#storage
    const id = jobs.ownerOf(row)
    // A download tries again, and reports the failure to whoever wants the picture.
    if (jobs.isDenoised(id)) this.darkroom.denoise(row).catch(() => {})
    if (id === row) return
    this.#preparation.keepAhead(id)
    this.#housekeeping.noteFrameDone()
  }

  #show(record: JobRecord, scope?: string): JobSummary | undefined {
    if (scope !== undefined && record.submitter !== scope) return undefined
    return summarise(this.#storage, record, this.#stateOf(record))
  }

  /** An animation that has begun is rendering even while its next frame is being prepared. */
  #stateOf({ id, stage, cause, reason }: JobRecord): JobState {
    if (this.#unstored.has(id)) return { state: 'failed', ...this.#unstored.get(id) }
    if (stage !== 'ready') return { state: stage, cause: cause ?? undefined, reason: reason ?? undefined }
    const waits = this.#storage.jobs.underWay(id).map((row) => this.#dispatcher.waitOf(row))
    if (waits.length === 0 || (waits.includes(undefined) && waits[0]?.cause !== 'disk'))
      return { state: 'rendering', etaSeconds: this.#forecasts.secondsOf(id) }
    return this.#preparation.queue.has(id) ? { state: 'preparing' } : { state: 'waiting', ...waits[0] }
  }

  #giveUp(id: string, error: unknown): void {
    // Half a cut may be what filled the disk, and the failure needs room to be stored.
    this.#housekeeping.sweepProducts()
    this.#fail(id, { cause: 'internal', reason: explainFailure(error) })
  }

  #fail(id: string, failure: Failure): void {
    if (this.#storage.jobs.isOver(id)) return
    this.#preparation.setAside(id)
    this.#events.warn('job.failed', `${this.#storage.jobs.get(id)!.name} failed: ${failure.reason}`, {
      job: id,
    })
    try {
      this.#storage.jobs.markFailed(id, failure.cause, failure.reason)
    } catch (error) {
      this.#unstored.set(id, failure)
      this.#warn(`Cannot store job ${id}: ${asError(error).message}`)
    }
  }
}
