import type { BlobRef } from '@idlelight/protocol'
import {
  BLOB_PROTOCOL,
  directAddress,
  downloadBlob,
  linkKindOf,
  type MeshNode,
  serveBlob,
} from '@idlelight/protocol/mesh'
import type { Meter } from './meter.ts'
import type { BlobCache, Platform } from './platform.ts'
import type { Roster } from './roster.ts'

const SILENCE_MS = 5000

export interface PeerBlobsOptions {
  self: number
  node: MeshNode
  roster: Roster
  meter: Meter
  cache: BlobCache
  notePiece: Platform['notePiece']
  /** Whether a blob is part of what this volunteer was told to hold. The rest of its cache is nobody's business. */
  holds(hash: string): boolean
}

/** Blobs from one volunteer to another, which spares the coordinator's link when volunteers join or cells move. */
export class PeerBlobs {
  readonly #options: PeerBlobsOptions
  /** They are not asked again, as each try may cost seconds. */
  readonly #failed = new Set<number>()
  #serving = false

  constructor(options: PeerBlobsOptions) {
    this.#options = options
  }

  /** One reader at a time, as the blob is in memory meanwhile. The others go to the coordinator. */
  async serve(): Promise<void> {
    await this.#options.node.handle(BLOB_PROTOCOL, async (stream, connection) => {
      // A connection may outlast its peer's part in the job.
      await this.#options.roster.find((contact) => contact.peerId === connection.remotePeer.toString())
      if (this.#serving) return stream.close()
      this.#serving = true
      await serveBlob(stream, (hash) => this.#open(hash)).finally(() => (this.#serving = false))
    })
  }

  /** @returns nothing if no daemon among the holders gave the right bytes */
  async fetch(
    blob: BlobRef,
    holders: number[],
    signal: AbortSignal,
    place?: Uint8Array,
  ): Promise<Uint8Array | undefined> {
    const { self, node, roster, meter } = this.#options
    const own = roster.get(self)
    const daemons = holders
      .filter((member) => member !== self && !this.#failed.has(member))
      .flatMap((member) => roster.get(member) ?? [])
      .filter((contact) => contact.ports)
    const peer = daemons.at(self % daemons.length)
    const address = own && peer && directAddress(own, peer)
    if (!address) return undefined

    const silence = new AbortController()
    const listen = (): ReturnType<typeof setTimeout> => setTimeout(() => silence.abort(), SILENCE_MS)
    const either = AbortSignal.any([signal, silence.signal])
    let timer = listen()
    try {
      const connection = await node.dial(address.encapsulate(`/p2p/${peer.peerId}`), { signal: either })
      if (linkKindOf(connection.remoteAddr) === 'relay') return undefined
      const onChunk = (byteLength: number): void => {
        meter.wireBytes -= byteLength
        this.#options.notePiece?.(byteLength)
        clearTimeout(timer)
        timer = listen()
      }
      return await downloadBlob(connection, blob, either, { place, onChunk })
    } catch {
      if (silence.signal.aborted) this.#failed.add(peer.member)
      return undefined
    } finally {
      clearTimeout(timer)
    }
  }

  async *#open(hash: string): AsyncGenerator<Uint8Array> {
    if (!this.#options.holds(hash)) throw new Error('That blob is not held here')
    for await (const chunk of this.#options.cache.stream(hash)) {
      yield chunk
      this.#options.notePiece?.(chunk.length)
    }
  }
}
