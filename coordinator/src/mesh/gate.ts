import { createReadStream } from 'node:fs'
import type { Server } from 'node:http'
import type { BlobStore } from '@idlelight/protocol/disk'
import {
  BLOB_PROTOCOL,
  CONTROL_PROTOCOL,
  createMeshNode,
  MAX_PEERS,
  type MeshNode,
  serveBlob,
} from '@idlelight/protocol/mesh'
import { circuitRelayServer } from '@libp2p/circuit-relay-v2'
import type { Connection, PeerId } from '@libp2p/interface'
import type { Fleet } from './fleet.ts'
import { sharedPort } from './shared-port.ts'
import type { Traffic } from './traffic.ts'

const HELLO_TIMEOUT_MS = 10_000

/** By peer id. */
export interface Permissions {
  isMember(peerId: string): boolean
  mayRelay(from: string, to: string): boolean
  mayRead(peerId: string, hash: string): boolean
  /** It has taken another piece of a blob. */
  noteReading(peerId: string): void
}

export interface GateOptions {
  permissions: Permissions
  server: Server
  key: Uint8Array
  fleet: Fleet
  cells: BlobStore
  traffic: Traffic
}

/** The coordinator's libp2p node. Anyone may say hello; a job's cells and the relay are for those who work on it. */
export async function openGate({
  server,
  key,
  permissions,
  fleet,
  cells,
  traffic,
}: GateOptions): Promise<MeshNode> {
  const isStranger = (peer: PeerId): boolean => !permissions.isMember(peer.toString())
  const node = await createMeshNode({
    key,
    transports: [],
    listen: [],
    gater: {
      denyInboundRelayReservation: isStranger,
      denyOutboundRelayedConnection: (from, to) => !permissions.mayRelay(from.toString(), to.toString()),
    },
    services: {
      port: sharedPort(server, traffic),
      // By default a circuit would be closed after 128 KB or two minutes, and the 16th volunteer turned away.
      relay: circuitRelayServer({
        reservations: { applyDefaultLimit: false, maxReservations: Infinity },
        maxInboundHopStreams: MAX_PEERS,
        maxOutboundStopStreams: MAX_PEERS,
      }),
    },
  })

  node.addEventListener('connection:open', ({ detail: connection }: CustomEvent<Connection>) => {
    const expel = (): void => {
      if (isStranger(connection.remotePeer)) connection.abort(new Error('It showed no invite'))
    }
    setTimeout(expel, HELLO_TIMEOUT_MS).unref()
  })
  await node.handle(CONTROL_PROTOCOL, (stream, connection) => fleet.accept(stream, connection), {
    maxInboundStreams: 1,
  })
  await node.handle(BLOB_PROTOCOL, async (stream, connection) => {
    if (isStranger(connection.remotePeer)) throw new Error('Cells are for members')
    const reader = connection.remotePeer.toString()
    await serveBlob(stream, async function* (hash) {
      if (!permissions.mayRead(reader, hash)) throw new Error("A job's cells are for those who work on it")
      for await (const chunk of traffic.excluding(createReadStream(cells.pathOf(hash)))) {
        yield chunk
        permissions.noteReading(reader)
      }
    })
  })
  return node
}
