import type { Stream } from '@libp2p/interface'
import { KB, MB } from '../sizes.ts'
import { Channel, type ChannelOptions } from './channel.ts'
import { ProtocolError } from './errors.ts'
import { type LinkKind, type LinkMessage, linkMessage } from './messages.ts'
import { decodePacket, encodePacket, framedBytes, type PacketGroup } from './packet.ts'

export const FULL_PACKET_BYTES = 64 * KB
export const MIN_WINDOW_BYTES = FULL_PACKET_BYTES
export const MAX_WINDOW_BYTES = 1 * MB
/** How long anything waits for company. A write costs about 200 bytes of headers and acknowledgement. */
export const MAX_WAIT_MS = 100
/** A packet that is all but full, and then the largest group. */
const MAX_LINK_MESSAGE_BYTES = 1 * MB

/** What volunteers say about attempts. These are few and small, so they need no credit. */
export type LedgerMessage = Exclude<LinkMessage, { type: 'packet' | 'credit' | 'probe' | 'echo' }>

export type LinkChannel = Pick<Channel<LinkMessage, LinkMessage>, 'attach' | 'send' | 'close'>

/** A link keeps no time itself, as a hidden tab's timers all but stop. */
export interface Flush {
  /** The peer's new window. */
  windowBytes: number
  nowMs: number
  /** Whether another flush is sure to follow, as when a batch is on its way back. If not, no message waits. */
  patient: boolean
}

export interface LinkEvents {
  /** Each group holds credit until it is passed to `consume`. */
  onPacket(groups: PacketGroup[], packetBytes: number): void
  onMessage(message: LedgerMessage): void
  /** After every message, credits included: there may be more to send. */
  onActivity(byteLength: number): void
  onClose(reason: Error): void
}

/**
 * The one stream between two volunteers. libp2p hands over whatever arrives, however slowly it is read,
 * so the receiver grants a window of bytes, and moves it on as its workers take rays.
 */
export class Link {
  /** Unknown until the link has its stream. */
  kind?: LinkKind
  readonly #events: LinkEvents
  readonly #channel: LinkChannel
  #silentChecks = 0
  #outbox: PacketGroup[] = []
  #outboxBytes = 0
  readonly #messages: LedgerMessage[] = []
  /** When a flush first left something unsent. */
  #waitingSinceMs?: number
  readonly #outbound = { sentBytes: 0, consumedBytes: 0, windowBytes: MIN_WINDOW_BYTES }
  readonly #inbound = { receivedBytes: 0, consumedBytes: 0, announcedBytes: 0 }

  /** @param open makes the channel, which a simulation replaces */
  constructor(
    events: LinkEvents,
    open = (options: ChannelOptions<LinkMessage>): LinkChannel => new Channel(options),
  ) {
    this.#events = events
    this.#channel = open({
      schema: linkMessage,
      maxMessageBytes: MAX_LINK_MESSAGE_BYTES,
      onMessage: (message, byteLength) => this.#receive(message, byteLength),
      onClose: (reason) => events.onClose(reason),
    })
  }

  /** Rays that wait here for credit or for company. */
  get outboxBytes(): number {
    return this.#outboxBytes
  }

  /** Rays that the peer's workers have yet to take, wherever they are. */
  get backlogBytes(): number {
    return this.#outboxBytes + this.#outbound.sentBytes - this.#outbound.consumedBytes
  }

  get queuedAttempts(): number[] {
    return this.#outbox.map((group) => group.attempt)
  }

  /** Rays that have arrived and wait for a worker. */
  get inboxBytes(): number {
    return this.#inbound.receivedBytes - this.#inbound.consumedBytes
  }

  attach(stream: Stream, kind: LinkKind): void {
    this.kind = kind
    this.#channel.attach(stream)
  }

  close(reason: Error): void {
    this.#channel.close(reason)
  }

  /**
   * Asks a peer that has said nothing since the last check for a sign of life.
   * @returns how many checks in a row have found it silent
   */
  checkPulse(): number {
    if (this.#silentChecks > 0) this.#channel.send({ type: 'probe' })
    return this.#silentChecks++
  }

  /** The time that it took to connect is no silence. */
  restartPulse(): void {
    this.#silentChecks = 0
  }

  /** It leaves with a flush, ahead of any rays that are queued after it. */
  send(message: LedgerMessage): void {
    this.#messages.push(message)
  }

  enqueue(group: PacketGroup): void {
    this.#outbox.push(group)
    this.#outboxBytes += framedBytes(group)
  }

  /** Forgets the unsent rays of an attempt that was dropped. */
  discard(attempt: number): void {
    this.#outbox = this.#outbox.filter((group) => group.attempt !== attempt)
    this.#outboxBytes = this.#outbox.reduce((sum, group) => sum + framedBytes(group), 0)
  }

  consume(group: PacketGroup): void {
    this.#inbound.consumedBytes += framedBytes(group)
  }

  /** Messages, packets and credit leave together, in one write, as soon as any of them is due. */
  flush({ windowBytes, nowMs, patient }: Flush): void {
    const { consumedBytes, announcedBytes } = this.#inbound
    const creditBytes = consumedBytes - announcedBytes
    const hasNews = creditBytes > 0 || this.#messages.length > 0
    const aged = nowMs - (this.#waitingSinceMs ?? nowMs) >= MAX_WAIT_MS
    const newsIsDue = hasNews && (aged || !patient || creditBytes >= windowBytes / 4)
    if (newsIsDue || (this.#mayStartPacket() && (aged || this.#packetIsDue()))) this.#write(windowBytes)
    else if (hasNews || this.#outbox.length > 0) this.#waitingSinceMs ??= nowMs
  }

  #mayStartPacket(): boolean {
    const { sentBytes, consumedBytes, windowBytes } = this.#outbound
    return this.#outbox.length > 0 && sentBytes - consumedBytes < windowBytes
  }

  /** It is full, or the peer has no earlier one to get on with. */
  #packetIsDue(): boolean {
    const { sentBytes, consumedBytes } = this.#outbound
    return this.#outboxBytes >= FULL_PACKET_BYTES || sentBytes === consumedBytes
  }

  #write(windowBytes: number): void {
    this.#waitingSinceMs = undefined
    for (const message of this.#messages.splice(0)) this.#channel.send(message)
    while (this.#mayStartPacket()) this.#sendPacket()
    const { consumedBytes, announcedBytes } = this.#inbound
    if (consumedBytes === announcedBytes) return
    this.#inbound.announcedBytes = consumedBytes
    this.#channel.send({ type: 'credit', consumedBytes, windowBytes })
  }

  #sendPacket(): void {
    let count = 0
    let bytes = 0
    while (count < this.#outbox.length && bytes < FULL_PACKET_BYTES) {
      bytes += framedBytes(this.#outbox[count++])
    }
    this.#outboxBytes -= bytes
    this.#outbound.sentBytes += bytes
    this.#channel.send({ type: 'packet', bytes: encodePacket(this.#outbox.splice(0, count)) })
  }

  #receive(message: LinkMessage, byteLength: number): void {
    this.#silentChecks = 0
    if (message.type === 'packet') this.#receivePacket(message.bytes)
    else if (message.type === 'probe') this.#channel.send({ type: 'echo' })
    else if (message.type === 'credit') this.#receiveCredit(message.consumedBytes, message.windowBytes)
    else if (message.type !== 'echo') this.#events.onMessage(message)
    this.#events.onActivity(byteLength)
  }

  #receivePacket(packet: Uint8Array): void {
    if (this.#inbound.receivedBytes - this.#inbound.announcedBytes >= MAX_WINDOW_BYTES) {
      throw new ProtocolError('A packet came without credit')
    }
    const groups = decodePacket(packet)
    for (const group of groups) this.#inbound.receivedBytes += framedBytes(group)
    this.#events.onPacket(groups, packet.byteLength)
  }

  #receiveCredit(consumedBytes: number, windowBytes: number): void {
    if (consumedBytes < this.#outbound.consumedBytes || consumedBytes > this.#outbound.sentBytes) {
      throw new ProtocolError('Credit came for bytes that were not outstanding')
    }
    this.#outbound.consumedBytes = consumedBytes
    this.#outbound.windowBytes = Math.min(Math.max(windowBytes, MIN_WINDOW_BYTES), MAX_WINDOW_BYTES)
  }
}
