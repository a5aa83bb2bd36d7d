/** Virtual machines and the streams between them. */
import { asError, type ChannelOptions, Numbering } from '@idlelight/protocol/mesh'
import type { Clock } from './clock.ts'

/** Noise, yamux, TCP and IP. */
const HEADER_BYTES = 100

export class Host {
  bytesPerSecond: number
  /** One way, to the switch. */
  readonly latencyMs: number
  /** What these send does not arrive until they are taken out again. */
  readonly deafTo = new Set<Host>()
  /** What happens to the next messages that it sends. */
  readonly mishaps: ('lose' | 'repeat' | undefined)[] = []
  readonly sockets = new Set<{ deliver(): void; close(reason: Error): void }>()
  sentBytes = 0
  receivedBytes = 0
  frozen = false
  #sendingUntilMs = 0

  constructor(bytesPerSecond: number, latencyMs: number) {
    this.bytesPerSecond = bytesPerSecond
    this.latencyMs = latencyMs
  }

  /** @returns when the last byte has left */
  transmit(byteLength: number, nowMs: number): number {
    this.sentBytes += byteLength
    this.#sendingUntilMs = Math.max(this.#sendingUntilMs, nowMs) + (1000 * byteLength) / this.bytesPerSecond
    return this.#sendingUntilMs
  }

  /** After a freeze or a partition, all that was held up arrives. */
  catchUp(): void {
    for (const socket of this.sockets) socket.deliver()
  }
}

/** How messages travel: as bytes, where their cost is wanted, or as they are. */
export interface Encoding<Inbound> {
  pack(message: object): { body: unknown; byteLength: number }
  unpack(body: unknown): Inbound & { n?: number }
}

type Arrival = { body: unknown; byteLength: number } | 'closed'

/** One end of a stream, in the place of a `Channel`. */
export class Socket<Inbound, Outbound extends object> {
  readonly #clock: Clock
  readonly #host: Host
  readonly #encoding: Encoding<Inbound>
  readonly #options: Pick<ChannelOptions<Inbound>, 'onMessage' | 'onClose'>
  readonly #numbering = new Numbering()
  readonly #unsent: Outbound[] = []
  readonly #arrived: Arrival[] = []
  #peer?: Socket<unknown, object>
  /** Through the relay, a partition between the two does not matter. */
  #relayed = false
  #closed = false

  constructor(
    clock: Clock,
    host: Host,
    encoding: Encoding<Inbound>,
    options: Pick<ChannelOptions<Inbound>, 'onMessage' | 'onClose'>,
  ) {
    this.#clock = clock
    this.#host = host
    this.#encoding = encoding
    this.#options = options
    host.sockets.add(this)
  }

  get closed(): boolean {
    return this.#closed
  }

  static join<A extends object, B extends object>(
    first: Socket<A, B>,
    second: Socket<B, A>,
    relayed = false,
  ): void {
    first.#peer = second as Socket<unknown, object>
    second.#peer = first as Socket<unknown, object>
    first.#relayed = second.#relayed = relayed
    for (const message of first.#unsent.splice(0)) first.send(message)
    for (const message of second.#unsent.splice(0)) second.send(message)
  }

  attach(): never {
    throw new Error('A virtual socket has no stream')
  }

  send(message: Outbound): void {
    if (this.#closed) return
    if (!this.#peer) return void this.#unsent.push(message)
    const packed = this.#encoding.pack(this.#numbering.stamp(message))
    const mishap = this.#host.mishaps.shift()
    if (mishap !== 'lose') this.#transmit(packed)
    if (mishap === 'repeat') this.#transmit(packed)
  }

  close(reason: Error): void {
    if (this.#closed) return
    this.#closed = true
    this.#host.sockets.delete(this)
    if (this.#peer) this.#transmit('closed')
    this.#options.onClose(reason)
  }

  deliver(): void {
    if (!this.#peer || this.#host.frozen || (!this.#relayed && this.#host.deafTo.has(this.#peer.#host)))
      return
    while (this.#arrived.length > 0 && !this.#closed) this.#receive(this.#arrived.shift()!)
  }

  #transmit(arrival: Arrival): void {
    const peer = this.#peer!
    const byteLength = HEADER_BYTES + (arrival === 'closed' ? 0 : arrival.byteLength)
    const latencyMs = (this.#relayed ? 2 : 1) * (this.#host.latencyMs + peer.#host.latencyMs)
    this.#clock.at(this.#host.transmit(byteLength, this.#clock.nowMs) + latencyMs, () => {
      peer.#host.receivedBytes += byteLength
      peer.#arrived.push(arrival)
      peer.deliver()
    })
  }

  #receive(arrival: Arrival): void {
    if (arrival === 'closed') return this.close(new Error('The peer closed the stream'))
    try {
      const message = this.#encoding.unpack(arrival.body)
      if (this.#numbering.admits(message)) this.#options.onMessage(message, arrival.byteLength)
    } catch (error) {
      // A real channel would close too, and so hide the bug.
      if (error instanceof TypeError || error instanceof RangeError) throw error
      this.close(asError(error))
    }
  }
}
