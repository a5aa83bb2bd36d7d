// What lets a volunteer skip the cells that it does not hold: the shell, its images and the proxies.
import * as layout from '@idlelight/tracer/layout'
import type { BlobWriter, Values } from '@idlelight/tracer/layout'
import type { Image } from '../model.ts'
import { type CellSource, writeShell } from './cell-writer.ts'
import type { Partition } from './partition.ts'
import { writeProxy } from './proxies.ts'
import { writeImage } from './shape-records.ts'
import { chooseShell, chooseShellImages } from './shell.ts'

/** Of the budget, at most. The shell's images get what these two leave. */
const SHELL_SHARE = 0.3
const PROXY_SHARE = 0.3

export interface ShortCuts {
  values: Values<typeof layout.Common.fields>
  /** They are in the common blob, so no cell carries them. */
  images: Image[]
}

export function writeShortCuts(
  blob: BlobWriter,
  source: CellSource,
  { cells, overlap }: Partition,
  budgetBytes: number,
): ShortCuts {
  const { owners } = source
  const startBytes = blob.byteLength
  const shell = chooseShell(owners, SHELL_SHARE * budgetBytes)

  // What one proxy leaves of its share goes to those after it.
  const proxiesEnd = startBytes + PROXY_SHARE * budgetBytes
  const proxies = blob.table(layout.Proxy, cells.length, (index) =>
    writeProxy(
      blob,
      { owners, shellIds: shell.ids, margin: overlap },
      cells[index],
      (proxiesEnd - blob.byteLength) / (cells.length - index),
    ),
  )

  const images = chooseShellImages(shell, budgetBytes - (blob.byteLength - startBytes) - shell.byteLength)
  const offsets = new Map(images.map((image) => [image, writeImage(blob, image)]))
  const values = {
    proxies,
    shell: writeShell(blob, source, shell.ids, offsets),
    images: blob.table(layout.ImageLink, images.length, (index) => ({ image: offsets.get(images[index]) })),
    imageCount: images.length,
  }
  return { values, images }
}
