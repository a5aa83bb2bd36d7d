import type { Task } from '@idlelight/protocol'

export const LEASE_MS = 15_000

export interface Lease {
  attempt: number
  owner: number
  task: Task
  /** Whether the owner has started all of its camera paths. */
  started: boolean
  expiresAtMs: number
}

/** The attempts that are alive, oldest first. */
export class Leases {
  readonly #byAttempt = new Map<number, Lease>()
  readonly #byOwner = new Map<number, Set<Lease>>()
  #nextAttempt = 0

  /** Every attempt before this one has been committed or dropped. */
  get oldestAttempt(): number {
    return this.#byAttempt.keys().next().value ?? this.#nextAttempt
  }

  get all(): Lease[] {
    return [...this.#byAttempt.values()]
  }

  /** Those of these attempts that are alive. */
  find(attempts: number[]): Lease[] {
    return [...new Set(attempts)].flatMap((attempt) => this.#byAttempt.get(attempt) ?? [])
  }

  ownedBy(owner: number): Lease[] {
    return [...(this.#byOwner.get(owner) ?? [])]
  }

  grant(owner: number, task: Task, nowMs: number): Lease {
    const lease = { attempt: this.#nextAttempt++, owner, task, started: false, expiresAtMs: nowMs + LEASE_MS }
    this.#byAttempt.set(lease.attempt, lease)
    this.#byOwner.set(owner, (this.#byOwner.get(owner) ?? new Set<Lease>()).add(lease))
    return lease
  }

  end(lease: Lease): void {
    this.#byAttempt.delete(lease.attempt)
    const owned = this.#byOwner.get(lease.owner)
    owned?.delete(lease)
    if (owned?.size === 0) this.#byOwner.delete(lease.owner)
  }
}
