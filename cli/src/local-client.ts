import type { Coordinator, JobSummary } from '@idlelight/coordinator'
import { ApiClient } from './api-client.ts'

/** For a coordinator in this process. Polling it over HTTP would take its tracers' time at both ends. */
export class LocalClient extends ApiClient {
  readonly #coordinator: Coordinator

  constructor(coordinator: Coordinator, signal: AbortSignal) {
    super(coordinator.url, coordinator.token, signal)
    this.#coordinator = coordinator
  }

  override async job(id: string, withDetails = false): Promise<JobSummary> {
    return this.#coordinator.jobOf(id, withDetails) ?? super.job(id, withDetails)
  }
}
