import {
  asError,
  type LedgerMessage,
  type Link,
  type LinkKind,
  type PacketGroup,
} from '@idlelight/protocol/mesh'
import { windowBytes } from './budget.ts'
import type { Meter } from './meter.ts'
import type { Network } from './surroundings.ts'

/** Counted in the coordinator's pings, as a hidden tab's timers all but stop. */
const SILENT_PINGS = 3
/** Time for the direct way to fail and the relay to succeed, whichever side dials. */
const CONNECTING_PINGS = 10

export interface PeersOptions {
  network: Network
  meter: Meter
  nowMs(): number
  onRays(from: number, link: Link, groups: PacketGroup[]): void
  onMessage(from: number, message: LedgerMessage): void
  onActivity(): void
  onLinked(): void
  /** Whatever was on its way to or from that volunteer may be gone. */
  onLost(member: number, reason: Error): void
}

/** The links to other volunteers: at most one to each, made when it is first needed. */
export class Peers {
  readonly #options: PeersOptions
  readonly #links = new Map<number, Link>()

  constructor(options: PeersOptions) {
    this.#options = options
  }

  get links(): Link[] {
    return [...this.#links.values()]
  }

  get linkKinds(): { member: number; kind: LinkKind }[] {
    return [...this.#links].flatMap(([member, { kind }]) => (kind ? [{ member, kind }] : []))
  }

  get inboxBytes(): number {
    return this.links.reduce((sum, link) => sum + link.inboxBytes, 0)
  }

  get outboxBytes(): number {
    let bytes = 0
    for (const link of this.#links.values()) bytes += link.outboxBytes
    return bytes
  }

  backlogBytesOf(member: number): number {
    return this.#links.get(member)?.backlogBytes ?? 0
  }

  /** It can be used at once: what is sent waits until it has connected. */
  linkTo(member: number): Link {
    const existing = this.#links.get(member)
    if (existing) return existing
    const link = this.#create(member)
    this.#options.network.connect(member, link).then(
      () => link.kind && this.#noteLinked(link),
      (error: unknown) => link.close(asError(error)),
    )
    return link
  }

  /** That volunteer has dialled this one. */
  accept(member: number, attach: (link: Link) => void): void {
    // The peer would not dial if it still had the old link.
    if (this.#links.get(member)?.kind) this.disconnect([member])
    const link = this.#links.get(member) ?? this.#create(member)
    attach(link)
    this.#noteLinked(link)
  }

  flush(patient: boolean): void {
    const flush = { windowBytes: windowBytes(this.#links.size), nowMs: this.#options.nowMs(), patient }
    for (const link of this.#links.values()) link.flush(flush)
  }

  /** Call it at each ping. A partition may leave a socket open at both ends. */
  closeSilentLinks(): void {
    for (const [member, link] of this.#links) {
      if (link.checkPulse() < (link.kind ? SILENT_PINGS : CONNECTING_PINGS)) continue
      link.close(new Error('It has gone silent'))
      this.#options.network.hangUp(member)
    }
  }

  disconnect(members: Iterable<number> = this.#links.keys()): void {
    for (const member of members) this.#links.get(member)?.close(new Error('It has left'))
  }

  #noteLinked(link: Link): void {
    link.restartPulse()
    this.#options.onLinked()
  }

  #create(member: number): Link {
    const options = this.#options
    const link: Link = options.network.createLink({
      onPacket: (groups, packetBytes) => {
        options.meter.packetBytes += packetBytes
        for (const group of groups) options.meter.forwards += group.rayCount
        options.onRays(member, link, groups)
      },
      onMessage: (message) => options.onMessage(member, message),
      onActivity: (byteLength) => {
        // The other kinds are measured on their sockets, but a browser does not show WebRTC's.
        if (link.kind === 'webrtc') options.meter.wireBytes += byteLength
        options.onActivity()
      },
      onClose: (reason) => {
        this.#links.delete(member)
        options.onLost(member, reason)
      },
    })
    this.#links.set(member, link)
    return link
  }
}
