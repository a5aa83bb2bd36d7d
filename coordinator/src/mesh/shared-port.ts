/** libp2p's WebSocket listener wants a port of its own. This one takes the upgrades of our HTTP server. */
import type { IncomingMessage, Server } from 'node:http'
import type { Duplex } from 'node:stream'
import { MB } from '@idlelight/protocol'
import { asError, tcpAddress } from '@idlelight/protocol/mesh'
import type { ComponentLogger, Logger, Startable, Upgrader } from '@libp2p/interface'
import { AbstractMultiaddrConnection, type SendResult } from '@libp2p/utils'
import type { Multiaddr } from '@multiformats/multiaddr'
import type { Uint8ArrayList } from 'uint8arraylist'
import { type WebSocket, WebSocketServer } from 'ws'
import type { Traffic } from './traffic.ts'

const MAX_BUFFERED_BYTES = 2 * MB
/** Far above the 64 KB of a noise message. */
const MAX_FRAME_BYTES = 1 * MB
const HANDSHAKE_TIMEOUT_MS = 10_000

class WebSocketConnection extends AbstractMultiaddrConnection {
  readonly #socket: WebSocket

  constructor(socket: WebSocket, remoteAddr: Multiaddr, log: Logger) {
    super({ remoteAddr, log, direction: 'inbound' })
    this.#socket = socket
    socket.on('message', (data) => this.onData(data as Buffer))
    socket.on('error', (error) => this.abort(error))
    socket.on('close', () => this.onTransportClosed())
  }

  sendData(data: Uint8ArrayList): SendResult {
    const canSendMore = this.#socket.bufferedAmount + data.byteLength < MAX_BUFFERED_BYTES
    this.#socket.send(data.subarray(), canSendMore ? undefined : () => this.safeDispatchEvent('drain'))
    return { sentBytes: data.byteLength, canSendMore }
  }

  async sendClose(): Promise<void> {
    this.#socket.close()
  }

  sendReset(): void {
    this.#socket.terminate()
  }

  sendPause(): void {
    this.#socket.pause()
  }

  sendResume(): void {
    this.#socket.resume()
  }
}

/** A libp2p service. */
export function sharedPort(
  server: Server,
  traffic: Traffic,
): (components: { upgrader: Upgrader; logger: ComponentLogger }) => Startable {
  return ({ upgrader, logger }) => {
    const webSockets = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES })
    const log = logger.forComponent('idlelight:shared-port')

    function accept(socket: WebSocket, request: IncomingMessage): void {
      const { remoteAddress = '0.0.0.0', remotePort = 0 } = request.socket
      // A server on `::` sees IPv4 peers in a mapped form, and link-local ones with a zone.
      const host = remoteAddress.replace(/^::ffff:(?=\d+\.)|%.*$/, '')
      const connection = new WebSocketConnection(socket, tcpAddress(host, remotePort).encapsulate('/ws'), log)
      traffic.watch(request.socket)
      upgrader
        .upgradeInbound(connection, { signal: AbortSignal.timeout(HANDSHAKE_TIMEOUT_MS) })
        .catch((error: unknown) => connection.abort(asError(error)))
    }

    const upgrade = (request: IncomingMessage, socket: Duplex, head: Buffer): void =>
      webSockets.handleUpgrade(request, socket, head, accept)
    return {
      start: () => void server.on('upgrade', upgrade),
      stop() {
        server.off('upgrade', upgrade)
        for (const socket of webSockets.clients) socket.terminate()
      },
    }
  }
}
