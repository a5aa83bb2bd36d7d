import { closeSync, fstatSync, openSync, readSync } from 'node:fs'
import { parsePlyHeader } from '../geometry/ply-header.ts'
import { streamedValues } from '../geometry/ply-values.ts'
import { parsePly, readElements } from '../geometry/ply.ts'
import type { Triangles } from '../geometry/triangles.ts'
import type { Warnings } from '../warnings.ts'
import { readBytes } from './read-bytes.ts'

const WINDOW_BYTES = 4 * 2 ** 20

/** A large binary file is read through a window, so that it is never in memory beside its mesh. */
export async function readPly(path: string, name: string, warnings: Warnings): Promise<Triangles> {
  return streamPly(path, name, warnings) ?? parsePly(await readBytes(path, name), name, warnings)
}

/** Nothing for a file that is small, packed or text. One that cannot be opened is left for `readBytes` to explain. */
function streamPly(path: string, name: string, warnings: Warnings): Triangles | undefined {
  let file: number
  try {
    file = openSync(path, 'r')
  } catch {
    return undefined
  }
  try {
    const { size } = fstatSync(file)
    if (size <= WINDOW_BYTES) return undefined
    const window = Buffer.alloc(WINDOW_BYTES)
    readSync(file, window, 0, WINDOW_BYTES, 0)
    if (!/^ply\s+format binary/.test(window.toString('latin1', 0, 64))) return undefined
    const header = parsePlyHeader(window, name)
    const fill = (position: number): number =>
      readSync(file, window, 0, WINDOW_BYTES, header.bodyOffset + position)
    return readElements(
      header,
      streamedValues({ window, fill, byteLength: size - header.bodyOffset }, header, name),
      name,
      warnings,
    )
  } finally {
    closeSync(file)
  }
}
