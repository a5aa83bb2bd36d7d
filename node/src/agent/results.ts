import type { MessageOf } from '@idlelight/protocol/mesh'

type Result = MessageOf<'result'>

/** Results that have been sent, until a ping no longer lists their attempts. That is their acknowledgement. */
export class Results {
  readonly #unacknowledged = new Map<number, { result: Result; pings: number }>()

  get attempts(): number[] {
    return [...this.#unacknowledged.keys()]
  }

  keep(result: Result): void {
    this.#unacknowledged.set(result.attempt, { result, pings: 0 })
  }

  /**
   * One ping may have crossed a result. The next was sent after the answer to that one had come in.
   * @returns the results to send again
   */
  overdue(alive: ReadonlySet<number>): Result[] {
    for (const attempt of this.attempts) if (!alive.has(attempt)) this.#unacknowledged.delete(attempt)
    return [...this.#unacknowledged.values()].filter((it) => it.pings++ > 0).map((it) => it.result)
  }
}
