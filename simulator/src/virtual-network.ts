import type { Network } from '@idlelight/node/core'
import { Link, type LinkEvents, type LinkMessage } from '@idlelight/protocol/mesh'
import { AS_THEY_ARE } from './encodings.ts'
import type { VirtualSession } from './virtual-session.ts'
import { Socket } from './wire.ts'

/** As in the real dialler. */
const DIAL_TIMEOUT_MS = 6000
const HANDSHAKE_TRIPS = 4

const sockets = new WeakMap<Link, Socket<LinkMessage, LinkMessage>>()

/** One session's links. The lower member dials: directly, or through the relay if the two are partitioned. */
export class VirtualNetwork implements Network {
  readonly #session: VirtualSession
  readonly #relayFirst = new Set<number>()

  constructor(session: VirtualSession) {
    this.#session = session
  }

  createLink(events: LinkEvents): Link {
    const { host, office } = this.#session.machine
    let socket: Socket<LinkMessage, LinkMessage>
    const onMessage: LinkEvents['onMessage'] = (message) => {
      this.#session.overhear(message)
      events.onMessage(message)
    }
    const link = new Link({ ...events, onMessage }, (options) => {
      socket = new Socket(office.clock, host, AS_THEY_ARE, options)
      return {
        attach: () => socket.attach(),
        send: (message) => socket.send(this.#session.falsify(message)),
        close: (reason) => socket.close(reason),
      }
    })
    sockets.set(link, socket!)
    return link
  }

  async connect(member: number, link: Link): Promise<void> {
    const { self, machine } = this.#session
    if (self > member) return this.#session.send({ type: 'call', member })
    const peer = machine.office.sessions.get(member)
    if (!peer) throw new Error('It could not be reached')
    const [own, other] = [machine.host, peer.machine.host]
    const knownBad = this.#relayFirst.delete(member)
    const relayed = knownBad || own.deafTo.has(other) || other.deafTo.has(own)
    const handshakeMs = HANDSHAKE_TRIPS * 2 * (own.latencyMs + other.latencyMs)
    await machine.wait(handshakeMs + (relayed && !knownBad ? DIAL_TIMEOUT_MS : 0))
    const socket = sockets.get(link)!
    if (socket.closed || peer.ended || other.frozen || !peer.roster.get(self))
      throw new Error('It could not be reached')
    if (relayed) machine.office.note('relayed link')
    link.kind = relayed ? 'relay' : 'tcp'
    peer.member.peers.accept(self, (accepted) => {
      accepted.kind = link.kind
      Socket.join(socket, sockets.get(accepted)!, relayed)
    })
  }

  hangUp(member: number): void {
    this.#session.machine.office.note('silent link')
    this.#relayFirst.add(member)
  }
}
