import { type Multiaddr, multiaddr } from '@multiformats/multiaddr'
import { type Invite, isLoopback } from '../invite.ts'
import type { Contact, LinkKind } from './messages.ts'

export function tcpAddress(host: string, port: number): Multiaddr {
  const family = host.includes(':') ? 'ip6' : /^[\d.]+$/.test(host) ? 'ip4' : 'dns'
  return multiaddr(`/${family}/${host}/tcp/${port}`)
}

export function coordinatorAddress({ host, port, secure }: Invite): Multiaddr {
  return tcpAddress(host, port).encapsulate(secure ? '/tls/ws' : '/ws')
}

/** Of two volunteers, exactly one dials. A tab cannot be dialled directly, so it dials any daemon. */
export function dialsFirst(self: Contact, peer: Contact): boolean {
  return Boolean(self.ports) === Boolean(peer.ports) ? self.member < peer.member : !self.ports
}

/**
 * The ways from one volunteer to another, best first.
 * @param circuit the coordinator's address with `/p2p-circuit`
 */
export function dialAddresses(self: Contact, peer: Contact, circuit: Multiaddr): Multiaddr[] {
  const direct = peer.ports ? directAddress(self, peer) : circuit.encapsulate('/webrtc')
  return (direct ? [direct, circuit] : [circuit]).map((address) => address.encapsulate(`/p2p/${peer.peerId}`))
}

/** Where a daemon listens for this volunteer, if it can be reached. */
export function directAddress(self: Contact, peer: Contact): Multiaddr | undefined {
  if (!peer.ports) return undefined
  // From another machine, the peer's loopback address would lead to that machine itself.
  if (isLoopback(peer.host) && !isLoopback(self.host)) return undefined
  if (self.ports) return tcpAddress(peer.host, peer.ports.tcp)
  return tcpAddress(peer.host, peer.ports.webSocket).encapsulate('/ws')
}

export function linkKindOf(address: Multiaddr): LinkKind {
  const names = new Set(address.getComponents().map((component) => component.name))
  if (names.has('webrtc')) return 'webrtc'
  if (names.has('p2p-circuit')) return 'relay'
  return names.has('ws') ? 'websocket' : 'tcp'
}

/** The IP address and the port that an address starts with. */
export function endpointOf(address: Multiaddr): { host: string; port: number } {
  const [host, port] = address.getComponents()
  return { host: host.value ?? '', port: Number(port.value) }
}
