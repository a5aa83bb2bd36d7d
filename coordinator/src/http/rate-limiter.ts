/** Beyond so many keys the one that has been quiet longest is forgotten, which only gives it a full bucket. */
const MAX_KEYS = 10_000

export interface Rate {
  burst: number
  perSecond: number
}

/** A token bucket for each key, on the caller's monotonic clock. */
export class RateLimiter {
  readonly #rate: Rate
  readonly #buckets = new Map<string, { left: number; atMs: number }>()

  constructor(rate: Rate) {
    this.#rate = rate
  }

  /** @returns 0, having counted the request, or the whole seconds until there is room for it */
  take(key: string, nowMs: number): number {
    const { burst, perSecond } = this.#rate
    const bucket = this.#buckets.get(key) ?? { left: burst, atMs: nowMs }
    const left = Math.min(bucket.left + ((nowMs - bucket.atMs) * perSecond) / 1000, burst)
    this.#buckets.delete(key)
    this.#buckets.set(key, { left: left >= 1 ? left - 1 : left, atMs: nowMs })
    if (this.#buckets.size > MAX_KEYS) this.#buckets.delete(this.#buckets.keys().next().value!)
    return left >= 1 ? 0 : Math.ceil((1 - left) / perSecond)
  }
}
