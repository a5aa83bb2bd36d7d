import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToHex } from '@noble/hashes/utils.js'

/** One update must stay under 2 GB. */
const SLICE_BYTES = 2 ** 30

/** The name of a blob. Only Node can hash shared memory, and without a copy. A page on plain HTTP has no `crypto.subtle`. */
export async function hashBlob(bytes: Uint8Array): Promise<string> {
  const digest = globalThis.process?.getBuiltinModule('node:crypto').createHash('sha256')
  if (digest) {
    for (let at = 0; at < bytes.length; at += SLICE_BYTES) digest.update(bytes.subarray(at, at + SLICE_BYTES))
    return digest.digest('hex')
  }
  const subtle = globalThis.crypto.subtle as SubtleCrypto | undefined
  return bytesToHex(
    subtle ? new Uint8Array(await subtle.digest('SHA-256', bytes as BufferSource)) : sha256(bytes),
  )
}
