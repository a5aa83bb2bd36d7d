import { readFile } from 'node:fs/promises'
import { promisify } from 'node:util'
import { gunzip } from 'node:zlib'
import { SceneError } from '../scene-error.ts'

/** The most that `readFile` returns. Compressed files are held to the same. */
const MAX_FILE_BYTES = 2 ** 31 - 1

/** Reads a file, unpacking it if it is gzipped. Messages call it `name`. */
export async function readBytes(path: string, name: string, { mayBeEmpty = false } = {}): Promise<Buffer> {
  const failed = (what: string) => (error: NodeJS.ErrnoException) => {
    throw new SceneError(`${what} (${error.code === 'EACCES' ? 'permission denied' : error.code})`, {
      file: name,
    })
  }
  let bytes: Buffer = await readFile(path).catch(failed('the file cannot be read'))
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) {
    bytes = await promisify(gunzip)(bytes, { maxOutputLength: MAX_FILE_BYTES }).catch(
      failed('the gzip data is damaged, cut short or over 2 GiB'),
    )
  }
  if (bytes.length === 0 && !mayBeEmpty) throw new SceneError('the file is empty', { file: name })
  return bytes
}
