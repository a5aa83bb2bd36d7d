// What lets a volunteer skip the cells that it does not hold: the shell, its images and the proxies.
import * as layout from '@idlelight/tracer/layout'
import type { BlobWriter, Values } from '@idlelight/tracer/layout'
import type { Image } from '../model.ts'
import { type CellSource, writeShell } from './cell-writer.ts'
import { type Proxy, writeProxies } from './proxies.ts'
import { writeImage } from './shape-records.ts'
import type { Shell } from './shell.ts'

export interface ShortCuts {
  shell: Shell
  /** They are in the common blob, so no cell carries them. */
  images: Image[]
  /** For each cell. Nothing where the shell has all of it. */
  proxies: (Proxy | undefined)[]
}

export function writeShortCuts(
  blob: BlobWriter,
  source: CellSource,
  { shell, images, proxies }: ShortCuts,
): Values<typeof layout.Common.fields> {
  const offsets = new Map(images.map((image) => [image, writeImage(blob, image)]))
  return {
    proxies: writeProxies(blob, proxies),
    shell: writeShell(blob, source, shell.ids, offsets),
    images: blob.table(layout.ImageLink, images.length, (index) => ({ image: offsets.get(images[index]) })),
    imageCount: images.length,
  }
}
