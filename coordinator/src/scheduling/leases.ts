import { type Task, tileBytesOf } from '@idlelight/protocol'
import type { Audit } from '../audit/auditor.ts'
import type { Seat } from './team.ts'

/** A task that is being rendered: by one attempt, or by several that race. */
export interface Piece {
  task: Task
  /** Set if the result is only to be compared. */
  audit?: Audit
  leases: Set<Lease>
}

export interface Lease {
  attempt: number
  owner: Seat
  piece: Piece
  grantedAtMs: number
  /** How long it may take. */
  patienceMs: number
  /** Whether the owner has started all of its camera paths. */
  started: boolean
}

/** The attempts of all jobs that are alive, oldest first. */
export class Leases {
  readonly #byAttempt = new Map<number, Lease>()
  #nextAttempt = 0
  #oldestAttempt = 0

  /** Every attempt before this one has been committed or dropped. */
  get oldestAttempt(): number {
    while (this.#oldestAttempt < this.#nextAttempt && !this.#byAttempt.has(this.#oldestAttempt))
      this.#oldestAttempt++
    return this.#oldestAttempt
  }

  /** Those of these attempts that are alive. */
  find(attempts: number[]): Lease[] {
    return [...new Set(attempts)].flatMap((attempt) => this.#byAttempt.get(attempt) ?? [])
  }

  grant(owner: Seat, piece: Piece, nowMs: number, patienceMs: number): Lease {
    const lease = {
      attempt: this.#nextAttempt++,
      owner,
      piece,
      grantedAtMs: nowMs,
      patienceMs,
      started: false,
    }
    this.#byAttempt.set(lease.attempt, lease)
    if (owner.leases.size === 0) owner.pace.sinceMs = nowMs
    owner.leases.add(lease)
    owner.tileBytes += tileBytesOf(piece.task)
    piece.leases.add(lease)
    return lease
  }

  end(lease: Lease): void {
    this.#byAttempt.delete(lease.attempt)
    if (lease.owner.leases.delete(lease)) lease.owner.tileBytes -= tileBytesOf(lease.piece.task)
    lease.piece.leases.delete(lease)
  }
}
