import type { JobSummary } from '@idlelight/coordinator'
import type { ApiClient } from './api-client.ts'
import { showRendering, showStatus } from './progress.ts'
import { say, warn } from './terminal.ts'
import { UsageError } from './usage-error.ts'

const LEAST_POLL_MS = 50
const MOST_POLL_MS = 500
/** A first pass takes longer than this, so it is not seen any later. */
const PREPARING_POLL_MS = 200
/** Until about here a first pass is awaited. */
const FIRST_PASS_PROGRESS = 0.05

/**
 * Shows a job's warnings, waits and progress, through restarts of the coordinator too.
 * @param isEnough says when to return, and may throw to give up
 * @param collect sees the job first, even if it has failed, and may also say to return
 * @param isLocal its volunteers are on their way, so the wait for them is not worth a line
 * @throws if the job fails or is cancelled
 */
export async function followJob(
  api: ApiClient,
  id: string,
  isEnough: (job: JobSummary) => boolean,
  collect?: (job: JobSummary) => Promise<boolean>,
  isLocal = false,
): Promise<JobSummary> {
  let pauseMs = 0
  let before: JobSummary | undefined
  for (;;) {
    const job = await api.patiently(() => api.job(id))
    job.warnings.slice(before?.warnings.length).forEach((warning) => warn(warning))
    if (await collect?.(job)) return job
    if (job.state === 'failed') {
      throw job.cause === 'scene' ? new UsageError(job.reason) : new Error(job.reason)
    }
    if (job.state === 'cancelled') throw new Error(`Job ${id} was cancelled.`)
    if (job.state === 'rendering' || (job.state === 'done' && before))
      showRendering(job.progress, job.etaSeconds)
    if (isEnough(job)) return job
    if (job.state === 'preparing') showStatus('Preparing the scene...')
    if (job.state === 'waiting' && job.cause === 'queue') showStatus('Waiting for its turn...')
    if (isLocal && job.cause === 'volunteers') showStatus('Starting the daemons...')
    else if (job.state === 'waiting' && job.cause !== 'queue' && job.reason !== before?.reason) {
      say(`Waiting. ${job.reason}`)
    }
    if (job.state === 'paused' && before?.state !== 'paused')
      say(`Job ${id} is paused. Waiting for it to be resumed.`)
    if (job.state !== before?.state) pauseMs = 0
    pauseMs =
      job.state === 'preparing'
        ? Math.min(pauseMs + LEAST_POLL_MS, PREPARING_POLL_MS)
        : nextPauseMs(pauseMs, job.progress, before?.progress ?? job.progress)
    await api.sleep(pauseMs)
    before = job
  }
}

/** Ever longer, so that polling takes no time from the render, but short when the end is near. */
function nextPauseMs(lastPauseMs: number, progress: number, lastProgress: number): number {
  const leftMs =
    progress > lastProgress ? (lastPauseMs * (1 - progress)) / (progress - lastProgress) : Infinity
  return Math.max(
    Math.min(lastPauseMs * (progress < FIRST_PASS_PROGRESS ? 1.05 : 1.3), leftMs / 2, MOST_POLL_MS),
    LEAST_POLL_MS,
  )
}
