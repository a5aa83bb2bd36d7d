import { noise } from '@chainsafe/libp2p-noise'
import { yamux } from '@chainsafe/libp2p-yamux'
import { generateKeyPair, privateKeyFromProtobuf, privateKeyToProtobuf } from '@libp2p/crypto/keys'
import { identify } from '@libp2p/identify'
import type { ConnectionGater, Libp2p } from '@libp2p/interface'
import type { Multiaddr } from '@multiformats/multiaddr'
import { createLibp2p, type Libp2pOptions } from 'libp2p'
import { MB } from '../sizes.ts'
import { withWholeFrames } from './whole-frames.ts'

/** libp2p's own limits suit a public network; an office has hundreds of peers, often behind one address. */
export const MAX_PEERS = 4096

export type Transports = NonNullable<Libp2pOptions['transports']>

export interface MeshNodeOptions {
  /** From `generateKey`. A peer is its key. */
  key: Uint8Array
  transports: Transports
  listen: string[]
  gater?: ConnectionGater
  services?: Libp2pOptions['services']
}

interface Listening {
  /** Starts to listen on one more address. */
  listen(addresses: Multiaddr[]): Promise<void>
}

export type MeshNode = Libp2p<{ listening: Listening }>

export async function generateKey(): Promise<Uint8Array> {
  return privateKeyToProtobuf(await generateKeyPair('Ed25519'))
}

/** A libp2p node that discovers nothing and contacts nobody by itself. */
export function createMeshNode(options: MeshNodeOptions): Promise<MeshNode> {
  return createLibp2p({
    privateKey: privateKeyFromProtobuf(options.key),
    addresses: { listen: options.listen },
    transports: options.transports,
    connectionEncrypters: [
      (components: Parameters<ReturnType<typeof noise>>[0]) => withWholeFrames(noise()(components)),
    ],
    // A larger window could overrun a stream's 4 MB read buffer, which resets the stream.
    streamMuxers: [
      yamux({
        maxInboundStreams: MAX_PEERS,
        maxOutboundStreams: MAX_PEERS,
        streamOptions: { maxStreamWindowSize: 2 * MB },
      }),
    ],
    // In a browser the default refuses private addresses. Only the invite's and the roster's are ever dialled.
    connectionGater: { denyDialMultiaddr: () => false, ...options.gater },
    connectionManager: {
      maxConnections: MAX_PEERS,
      maxIncomingPendingConnections: MAX_PEERS,
      inboundConnectionThreshold: MAX_PEERS,
      reconnectRetries: 0,
    },
    // A ping may queue behind a full window of packets, on a machine whose cores are all busy.
    connectionMonitor: { pingTimeout: { minTimeout: 20_000 } },
    services: {
      ...options.services,
      // The relay and WebRTC transports insist on it, but the roster already says all that it would.
      identify: identify({ runOnConnectionOpen: false }),
      listening: ({ transportManager }: { transportManager: Listening }): Listening => ({
        listen: (addresses) => transportManager.listen(addresses),
      }),
    },
  })
}
