import type { JobSummary } from '@idlelight/coordinator'
import type { ApiClient } from './api-client.ts'
import { say, showProgress, warn } from './terminal.ts'
import { UsageError } from './usage-error.ts'

/** A short job is seen to end at once, and a long one loses no time to polling. */
const POLL_SHARE_OF_WAIT = 0.02
const LEAST_POLL_MS = 50
const MOST_POLL_MS = 500

/**
 * Shows a job's warnings, waits and progress, through restarts of the coordinator too.
 * @param isEnough says when to return, and may throw to give up
 * @throws if the job fails or is cancelled
 */
export async function followJob(
  api: ApiClient,
  id: string,
  isEnough: (job: JobSummary) => boolean,
): Promise<JobSummary> {
  const startMs = performance.now()
  let before: JobSummary | undefined
  for (;;) {
    const job = await api.patiently(() => api.job(id))
    job.warnings.slice(before?.warnings.length).forEach((warning) => warn(warning))
    if (job.state === 'failed')
      throw job.cause === 'scene' ? new UsageError(job.reason) : new Error(job.reason)
    if (job.state === 'cancelled') throw new Error(`Job ${id} was cancelled.`)
    if (job.state === 'rendering' || (job.state === 'done' && before)) showProgress(job.progress)
    if (isEnough(job)) return job
    if (job.state === 'waiting' && job.cause !== 'queue' && job.reason !== before?.reason)
      say(`Waiting. ${job.reason}`)
    await api.pause(
      Math.min(Math.max((performance.now() - startMs) * POLL_SHARE_OF_WAIT, LEAST_POLL_MS), MOST_POLL_MS),
    )
    before = job
  }
}
