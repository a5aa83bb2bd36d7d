/** One stream for each blob: the reader sends a hash and closes its side, the holder answers with the bytes. */
import type { Connection, Stream } from '@libp2p/interface'
import { pipe } from 'it-pipe'
import { hashBlob } from '../hash.ts'
import type { BlobRef } from '../work.ts'
import { ProtocolError } from './errors.ts'
import { sinkOf } from './stream-sink.ts'
import { BLOB_PROTOCOL } from './version.ts'

const HASH_LENGTH = 64

export interface DownloadOptions {
  /** Where to put the bytes, of the blob's length. By default a new array. */
  place?: Uint8Array
  onChunk?: (byteLength: number) => void
}

export async function downloadBlob(
  connection: Connection,
  blob: BlobRef,
  signal: AbortSignal,
  { place = new Uint8Array(blob.byteLength), onChunk }: DownloadOptions = {},
): Promise<Uint8Array> {
  const stream = await connection.newStream(BLOB_PROTOCOL, { signal })
  const abort = (): void => stream.abort(new Error('The download was given up'))
  signal.addEventListener('abort', abort)
  try {
    stream.send(new TextEncoder().encode(blob.hash))
    const [bytes] = await Promise.all([readExactly(stream, place, onChunk), stream.close()])
    if ((await hashBlob(bytes)) !== blob.hash) throw new ProtocolError(`Blob ${blob.hash} arrived damaged`)
    return bytes
  } finally {
    signal.removeEventListener('abort', abort)
    abort()
  }
}

/** @param open gives a blob's bytes, or throws if this peer may not have them */
export async function serveBlob(
  stream: Stream,
  open: (hash: string) => AsyncIterable<Uint8Array>,
): Promise<void> {
  const hash = new TextDecoder().decode(await readExactly(stream, new Uint8Array(HASH_LENGTH)))
  await pipe(open(hash), sinkOf(stream))
}

async function readExactly(
  stream: Stream,
  bytes: Uint8Array,
  onChunk?: (byteLength: number) => void,
): Promise<Uint8Array> {
  const { byteLength } = bytes
  let filled = 0
  for await (const chunk of stream) {
    if (filled + chunk.byteLength > byteLength) throw new ProtocolError(`More than ${byteLength} bytes came`)
    bytes.set(chunk.subarray(), filled)
    filled += chunk.byteLength
    onChunk?.(chunk.byteLength)
  }
  if (filled < byteLength) throw new ProtocolError(`Only ${filled} of ${byteLength} bytes came`)
  return bytes
}
