import {
  dialAddresses,
  dialsFirst,
  Link,
  LINK_PROTOCOL,
  type LinkEvents,
  linkKindOf,
  type MeshNode,
} from '@idlelight/protocol/mesh'
import type { Connection } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import type { Peers } from './peers.ts'
import type { Roster } from './roster.ts'
import type { Network } from './surroundings.ts'

const TRIES_MS = [6000]
/** On a busy machine about one WebRTC handshake in ten never ends, although the rest take under a second. */
const WEBRTC_TRIES_MS = [2000, 3000, 4000]

export interface DiallerOptions {
  self: number
  node: MeshNode
  /** The coordinator's relay. */
  circuit: Multiaddr
  roster: Roster
  /** Asks, through the coordinator, to be dialled. */
  call(member: number): void
}

/** Gives links their libp2p streams, by the best way that works. */
export class Dialler implements Network {
  readonly #options: DiallerOptions
  readonly #connections = new Map<number, Connection>()
  /** Those whose direct way has just gone silent. */
  readonly #relayFirst = new Set<number>()

  constructor(options: DiallerOptions) {
    this.#options = options
  }

  async listen(peers: Peers): Promise<void> {
    await this.#options.node.handle(LINK_PROTOCOL, async (stream, connection) => {
      const peerId = connection.remotePeer.toString()
      const { member } = await this.#options.roster.find((contact) => contact.peerId === peerId)
      this.#connections.set(member, connection)
      peers.accept(member, (link) => link.attach(stream, linkKindOf(connection.remoteAddr)))
    })
  }

  createLink(events: LinkEvents): Link {
    return new Link(events)
  }

  async connect(member: number, link: Link): Promise<void> {
    const { roster, self, circuit } = this.#options
    const own = await roster.find((contact) => contact.member === self)
    const peer = await roster.find((contact) => contact.member === member)
    if (!dialsFirst(own, peer)) return this.#options.call(member)
    // A tab that pauses closes its WebRTC connections, and the other end takes 15 s to find that out.
    const earlier = this.#connections.get(member)
    if (earlier && linkKindOf(earlier.remoteAddr) === 'webrtc') earlier.abort(new Error('Its link has ended'))
    const addresses = dialAddresses(own, peer, circuit)
    const connection = await this.#dial(this.#relayFirst.delete(member) ? addresses.toReversed() : addresses)
    this.#connections.set(member, connection)
    link.attach(await connection.newStream(LINK_PROTOCOL), linkKindOf(connection.remoteAddr))
  }

  /** libp2p would hand the dead connection out again. */
  hangUp(member: number): void {
    const connection = this.#connections.get(member)
    this.#connections.delete(member)
    if (connection && linkKindOf(connection.remoteAddr) !== 'relay') this.#relayFirst.add(member)
    connection?.abort(new Error('It has gone silent'))
  }

  async #dial(addresses: Multiaddr[]): Promise<Connection> {
    for (const address of addresses) {
      for (const timeoutMs of linkKindOf(address) === 'webrtc' ? WEBRTC_TRIES_MS : TRIES_MS) {
        const connection = await this.#options.node
          .dial(address, { signal: AbortSignal.timeout(timeoutMs) })
          .catch(() => undefined)
        if (connection) return connection
        // Within this turn, libp2p would join the next dial to the one that has just failed.
        await new Promise((resolve) => setTimeout(resolve))
      }
    }
    throw new Error('It could not be reached, even through the relay')
  }
}
