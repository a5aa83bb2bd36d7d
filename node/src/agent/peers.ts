import {
  asError,
  type Contact,
  dialAddresses,
  dialsFirst,
  type LedgerMessage,
  Link,
  LINK_PROTOCOL,
  type LinkKind,
  linkKindOf,
  type MeshNode,
  type PacketGroup,
} from '@idlelight/protocol/mesh'
import type { Connection, Stream } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import { windowBytes } from './budget.ts'
import type { Meter } from './meter.ts'
import type { Roster } from './roster.ts'

const DIAL_TIMEOUT_MS = 6000
/** Time for the direct way to fail and the relay to succeed, whichever side dials. */
const LINK_TIMEOUT_MS = 20_000

export interface PeersOptions {
  self: number
  node: MeshNode
  /** The coordinator's relay. */
  circuit: Multiaddr
  roster: Roster
  meter: Meter
  /** Asks, through the coordinator, to be dialled. */
  call(member: number): void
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
    return this.links.reduce((sum, link) => sum + link.outboxBytes, 0)
  }

  async listen(): Promise<void> {
    await this.#options.node.handle(LINK_PROTOCOL, (stream, connection) => this.#accept(stream, connection))
  }

  /** It can be used at once: what is sent waits until it has connected. */
  linkTo(member: number): Link {
    const existing = this.#links.get(member)
    if (existing) return existing
    const link = this.#create(member)
    this.#connect(member, link).catch((error: unknown) => link.close(asError(error)))
    setTimeout(() => link.kind ?? link.close(new Error('It could not be reached')), LINK_TIMEOUT_MS)
    return link
  }

  flush(patient: boolean): void {
    const flush = { windowBytes: windowBytes(this.#links.size), nowMs: performance.now(), patient }
    for (const link of this.#links.values()) link.flush(flush)
  }

  disconnect(members: Iterable<number> = this.#links.keys()): void {
    for (const member of members) this.#links.get(member)?.close(new Error('It has left'))
  }

  #create(member: number): Link {
    const options = this.#options
    const link: Link = new Link({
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

  async #connect(member: number, link: Link): Promise<void> {
    const { roster, self } = this.#options
    const own = await roster.find((contact) => contact.member === self)
    const peer = await roster.find((contact) => contact.member === member)
    if (!dialsFirst(own, peer)) return this.#options.call(member)
    const connection = await this.#dial(own, peer)
    this.#attach(link, await connection.newStream(LINK_PROTOCOL), connection)
  }

  async #dial(own: Contact, peer: Contact): Promise<Connection> {
    const { node, circuit } = this.#options
    for (const address of dialAddresses(own, peer, circuit)) {
      const connection = await node
        .dial(address, { signal: AbortSignal.timeout(DIAL_TIMEOUT_MS) })
        .catch(() => undefined)
      if (connection) return connection
    }
    throw new Error('It could not be reached, even through the relay')
  }

  async #accept(stream: Stream, connection: Connection): Promise<void> {
    const peerId = connection.remotePeer.toString()
    const { member } = await this.#options.roster.find((contact) => contact.peerId === peerId)
    // The peer would not dial if it still had the old link.
    if (this.#links.get(member)?.kind) this.disconnect([member])
    this.#attach(this.#links.get(member) ?? this.#create(member), stream, connection)
  }

  #attach(link: Link, stream: Stream, connection: Connection): void {
    link.attach(stream, linkKindOf(connection.remoteAddr))
    this.#options.onLinked()
  }
}
