/**
 * The proof that an attempt has no ray left anywhere.
 *
 * Each volunteer counts the attempt's rays on each of its links, and reports to the owner only while it has
 * none itself. To become busy again after its report, it must receive a ray that the report leaves out.
 * Links keep their order, so that ray was either counted by its sender, and the link does not balance, or
 * sent by a volunteer that became busy again even earlier. Someone would have to be first: so when every
 * link balances, nobody is busy. Totals would not do, as errors on two links can cancel out.
 */
import type { LinkCounts } from '@idlelight/protocol/mesh'

/** One volunteer's counts for one attempt. */
export class RayCounts {
  readonly #links = new Map<number, { sent: number; received: number }>()

  involves(peer: number): boolean {
    return this.#links.has(peer)
  }

  add(peer: number, direction: 'sent' | 'received', rays: number): void {
    const link = this.#links.get(peer) ?? { sent: 0, received: 0 }
    link[direction] += rays
    this.#links.set(peer, link)
  }

  report(): LinkCounts {
    return [...this.#links].map(([peer, { sent, received }]) => [peer, sent, received])
  }
}

/** The owner's book of everyone's latest report. */
export class Ledger {
  readonly #owner: number
  readonly #reports = new Map<number, LinkCounts>()

  constructor(owner: number) {
    this.#owner = owner
  }

  /** Those who have reported, the owner aside. Once the ledger balances, that is everyone who took part. */
  get participants(): number[] {
    return [...this.#reports.keys()].filter((member) => member !== this.#owner)
  }

  /** The owner is busy from the start, without receiving anything, so its own report is always needed. */
  get balanced(): boolean {
    if (!this.#reports.has(this.#owner)) return false
    for (const [member, links] of this.#reports) {
      for (const [peer, sent, received] of links) {
        const [, peerSent, peerReceived] = this.#reports.get(peer)?.find(([it]) => it === member) ?? [0, 0, 0]
        if (sent !== peerReceived || received !== peerSent) return false
      }
    }
    return true
  }

  record(member: number, counts: LinkCounts): void {
    this.#reports.set(member, counts)
  }
}
