import { createMeshNode, endpointOf, linkKindOf, type MeshNode, type Ports } from '@idlelight/protocol/mesh'
import { circuitRelayTransport } from '@libp2p/circuit-relay-v2'
import type { MultiaddrConnection, PeerId } from '@libp2p/interface'
import { webSockets } from '@libp2p/websockets'
import type { Meter } from './meter.ts'
import type { Platform } from './platform.ts'
import type { Roster } from './roster.ts'

/** A libp2p node that lets in only volunteers on the roster, and measures what they send it. */
export async function createVolunteerNode(
  platform: Platform,
  roster: Roster,
  meter: Meter,
): Promise<MeshNode> {
  const { transports, listen } = await platform.network()

  function measure(_peer: PeerId, socket: MultiaddrConnection): boolean {
    // The coordinator measures its own sockets, and with them the relay. It alone is dialled without an id.
    const named = socket.remoteAddr.getComponents().some((component) => component.name === 'p2p')
    if (linkKindOf(socket.remoteAddr) !== 'relay' && (named || socket.direction === 'inbound')) {
      socket.addEventListener('message', ({ data }) => (meter.wireBytes += data.byteLength))
    }
    return false
  }

  return createMeshNode({
    key: platform.key,
    transports: [webSockets(), circuitRelayTransport(), ...transports],
    listen,
    gater: {
      denyInboundEncryptedConnection: (peer) =>
        roster
          .find((contact) => contact.peerId === peer.toString())
          .then(
            () => false,
            () => true,
          ),
      // libp2p shows a connection's socket to the gater alone. These two deny nothing.
      denyInboundUpgradedConnection: measure,
      denyOutboundUpgradedConnection: measure,
    },
  })
}

export function listeningPorts(node: MeshNode): Ports | null {
  const addresses = node.getMultiaddrs()
  const tcp = addresses.find((address) => linkKindOf(address) === 'tcp')
  const webSocket = addresses.find((address) => linkKindOf(address) === 'websocket')
  return tcp && webSocket ? { tcp: endpointOf(tcp).port, webSocket: endpointOf(webSocket).port } : null
}
