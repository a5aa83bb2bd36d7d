import { MB } from '@idlelight/protocol'

const blobOf = (name, megabytes) => ({ hash: name.padStart(64, '0'), byteLength: megabytes * MB })

/** @param sizes of the cells, in megabytes */
export function manifestOf(sizes, imageMegabytes = 0) {
  const images = imageMegabytes > 0 ? [blobOf('f', imageMegabytes)] : []
  return {
    common: blobOf('c', 0),
    cells: sizes.map((size, cell) => ({ geometry: blobOf(`a${cell}`, size), images })),
  }
}

export function capacityOf(megabytes, sceneCopies = 1) {
  return { threads: 1, memoryBytes: megabytes * MB, overheadBytes: 0, sceneCopies }
}

/** How often each sample of a frame occurs among the tasks. */
export function coverage({ width, height, samplesPerPixel }, tasks) {
  const counts = new Uint8Array(width * height * samplesPerPixel)
  for (const task of tasks) {
    for (let pixel = 0; pixel < task.width * task.height; pixel++) {
      const at = (task.y + Math.floor(pixel / task.width)) * width + task.x + (pixel % task.width)
      for (let sample = 0; sample < task.sampleCount; sample++) {
        counts[at * samplesPerPixel + task.firstSample + sample]++
      }
    }
  }
  return new Set(counts)
}
