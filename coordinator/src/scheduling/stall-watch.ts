const FIRST_WAIT_MS = 45_000

/**
 * One volunteer that withholds rays, or sends them in circles, stops a cut frame without a wrong pixel to show
 * for it. So when no result comes for long, its volunteers are left out one at a time until results come again.
 */
export class StallWatch {
  readonly #tried = new Set<string>()
  #waitMs = FIRST_WAIT_MS
  #results = 0
  #sinceMs?: number

  /**
   * @param results how many the job's run has had, or nothing while none is expected
   * @param spare gives the volunteers that it could do without
   * @returns the next one to leave out
   */
  check<T extends { key: string }>(
    results: number | undefined,
    nowMs: number,
    spare: () => T[],
  ): T | undefined {
    if (results !== this.#results) this.#sinceMs = undefined
    if (results === undefined) return undefined
    this.#results = results
    this.#sinceMs ??= nowMs
    if (nowMs - this.#sinceMs < this.#waitMs) return undefined
    this.#sinceMs = nowMs
    const next = spare().find(({ key }) => !this.#tried.has(key))
    if (next) {
      this.#tried.add(next.key)
      return next
    }
    // It may be that the scene is just slow.
    this.#tried.clear()
    this.#waitMs *= 2
    return undefined
  }
}
