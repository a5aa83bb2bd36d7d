import type { Stream } from '@libp2p/interface'
import * as cbor from 'cborg'
import * as lengthPrefixed from 'it-length-prefixed'
import { pipe } from 'it-pipe'
import { pushable } from 'it-pushable'
import { Uint8ArrayList } from 'uint8arraylist'
import type { z } from 'zod'
import { MB } from '../sizes.ts'
import { asError, ProtocolError } from './errors.ts'
import { Numbering } from './numbering.ts'
import { sinkOf } from './stream-sink.ts'
import { spareWindowUpdates } from './window-updates.ts'

const MAX_MESSAGE_BYTES = 16 * MB
/** A peer that leaves this much unread is not coming back for it. */
const MAX_UNSENT_BYTES = 2 * MAX_MESSAGE_BYTES
/** Listing every fault of a megabyte of them would take seconds and gigabytes. */
const FIRST_ISSUE_ONLY: z.core.ParseContextInternal<z.core.$ZodIssue> = { abortEarly: true }

export interface ChannelOptions<Inbound> {
  schema: z.ZodType<Inbound>
  /** The largest message to accept. Default: 16 MB. */
  maxMessageBytes?: number
  /** If this throws, the channel closes. */
  onMessage(message: Inbound, byteLength: number): void
  /** Called once, whichever side closed it and why. */
  onClose(reason: Error): void
}

function decode(frame: Uint8Array): unknown {
  try {
    return cbor.decode(frame)
  } catch (error) {
    throw new ProtocolError(asError(error).message)
  }
}

/** Validated messages over one stream, in order: each is CBOR behind a varint length. */
export class Channel<Inbound, Outbound> {
  readonly #options: ChannelOptions<Inbound>
  readonly #unsent = pushable<Uint8Array>()
  readonly #numbering = new Numbering()
  #gathered = new Uint8ArrayList()
  #stream?: Stream
  #closed = false

  constructor(options: ChannelOptions<Inbound>) {
    this.#options = options
  }

  /** Messages sent before this wait for it. */
  attach(stream: Stream): void {
    if (this.#closed) return stream.abort(new Error('The channel is closed'))
    this.#stream = stream
    spareWindowUpdates(stream)
    const close = (thrown: unknown): void => this.close(asError(thrown))
    pipe(this.#unsent, sinkOf(stream)).catch(close)
    this.#read(stream).then(() => close('The peer closed the stream'), close)
  }

  /** All messages of one turn leave in one write, since every write costs a cipher call and a system call. */
  send(message: Outbound): void {
    if (this.#closed) return
    if (this.#gathered.byteLength === 0) queueMicrotask(() => this.#write())
    const frame = cbor.encode(this.#numbering.stamp(message))
    this.#gathered.append(lengthPrefixed.encode.single(frame, { maxDataLength: Infinity }))
  }

  close(reason: Error): void {
    if (this.#closed) return
    this.#closed = true
    this.#unsent.end()
    this.#stream?.abort(reason)
    this.#options.onClose(reason)
  }

  #write(): void {
    if (this.#closed) return
    this.#unsent.push(this.#gathered.subarray())
    this.#gathered = new Uint8ArrayList()
    if (this.#unsent.readableLength > MAX_UNSENT_BYTES) {
      this.close(new ProtocolError('The peer is not reading'))
    }
  }

  #read(stream: Stream): Promise<void> {
    const maxDataLength = this.#options.maxMessageBytes ?? MAX_MESSAGE_BYTES
    return pipe(
      stream,
      (chunks) => lengthPrefixed.decode(chunks, { maxDataLength }),
      async (frames) => {
        for await (const frame of frames) {
          if (this.#closed) return
          const message = decode(frame.subarray())
          if (this.#numbering.admits(message)) this.#options.onMessage(this.#parse(message), frame.byteLength)
        }
      },
    )
  }

  #parse(decoded: unknown): Inbound {
    const parsed = this.#options.schema.safeParse(decoded, FIRST_ISSUE_ONLY)
    if (parsed.success) return parsed.data
    const [{ path, message }] = parsed.error.issues
    throw new ProtocolError(`A malformed message (${path.join('.')}: ${message})`)
  }
}
