import { openAsBlob } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import type { ImageFormat, JobSummary, NodeSummary, Report, Submission } from '@idlelight/coordinator'
import { say } from './terminal.ts'
import { UsageError } from './usage-error.ts'

const RETRY_MS = 500

class UnreachableError extends Error {
  override readonly name = 'UnreachableError'
}

/** A coordinator's HTTP API. */
export class ApiClient {
  readonly #url: string
  readonly #token: string
  readonly #signal: AbortSignal

  constructor(url: string, token: string, signal: AbortSignal) {
    if (!/^[\x21-\x7e]+$/.test(token)) throw new UsageError('The token is missing or not valid.')
    this.#url = url
    this.#token = token
    this.#signal = signal
  }

  jobs(): Promise<JobSummary[]> {
    return this.#json('GET', 'jobs')
  }

  nodes(): Promise<NodeSummary[]> {
    return this.#json('GET', 'nodes')
  }

  missingFiles(hashes: string[]): Promise<string[]> {
    return this.#json('POST', 'files/missing', hashes)
  }

  async upload(hash: string, path: string): Promise<void> {
    await this.#request('PUT', `files/${hash}`, await openAsBlob(path))
  }

  submit(submission: Submission): Promise<JobSummary> {
    return this.#json('POST', 'jobs', submission)
  }

  job(id: string): Promise<JobSummary> {
    return this.#json('GET', `jobs/${encodeURIComponent(id)}`)
  }

  cancel(id: string): Promise<JobSummary> {
    return this.#json('POST', `jobs/${encodeURIComponent(id)}/cancel`)
  }

  report(id: string): Promise<Report> {
    return this.#json('GET', `jobs/${id}/report`)
  }

  image(id: string, format: ImageFormat): Promise<Buffer> {
    return this.#request('GET', `jobs/${id}/image.${format}`)
  }

  pause(durationMs: number): Promise<void> {
    return sleep(durationMs, undefined, { signal: this.#signal })
  }

  /** Repeats a request that changes nothing until the coordinator is back to answer it. */
  async patiently<T>(request: () => Promise<T>): Promise<T> {
    for (let failures = 0; ; failures++) {
      try {
        return await request()
      } catch (error) {
        if (!(error instanceof UnreachableError) || this.#signal.aborted) throw error
        if (failures === 0) say(`${error.message} Trying again until it is back.`)
        await this.pause(RETRY_MS)
      }
    }
  }

  async #json<T>(method: string, path: string, value?: unknown): Promise<T> {
    const body =
      value === undefined ? undefined : new Blob([JSON.stringify(value)], { type: 'application/json' })
    const answer = parseJson(await this.#request(method, path, body))
    if (answer === undefined) throw new UsageError(`${this.#url} is not an Idlelight coordinator.`)
    return answer as T
  }

  async #request(method: string, path: string, body?: Blob): Promise<Buffer> {
    const [status, bytes] = await this.#exchange(method, path, body).catch((error: Error) => {
      const { message } = error.cause instanceof Error ? error.cause : error
      throw new UnreachableError(`Cannot reach the coordinator at ${this.#url} (${message}).`)
    })
    if (status < 300) return bytes
    const { error = `${this.#url} answered with status ${status}.` } = (parseJson(bytes) ?? {}) as {
      error?: string
    }
    throw status < 500 ? new UsageError(error) : new Error(error)
  }

  async #exchange(method: string, path: string, body?: Blob): Promise<[number, Buffer]> {
    const headers = { Authorization: `Bearer ${this.#token}` }
    // `fetch` leaves a listener on its signal until the next garbage collection, and polling would pile them up.
    const signal = AbortSignal.any([this.#signal])
    const response = await fetch(`${this.#url}/api/v1/${path}`, { method, headers, body, signal })
    return [response.status, Buffer.from(await response.arrayBuffer())]
  }
}

function parseJson(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString())
  } catch {
    return undefined
  }
}
