// Renders in this process with the real cutter, kernel and codecs. Each holder is a volunteer without a network.
import { pathCount } from '@idlelight/protocol/work'
import { SceneMemory, Tracer, WORKSPACE_BYTES } from '@idlelight/tracer'
import { loadKernel } from '@idlelight/tracer/node'
import * as assert from 'uvu/assert'
import { cutScene, frameScene, withGuide, withSurfels } from '../../src/index.ts'

const kernel = await loadKernel()

export async function memoryOf({ manifest, blobs }, holds = (_cell) => true) {
  const memory = new SceneMemory(blobs.get(manifest.common.hash))
  for (const [index, cell] of manifest.cells.entries()) {
    if (holds(index)) await memory.loadCell(index, cell, async ({ hash }) => blobs.get(hash))
  }
  return memory
}

/** A volunteer starts each frame's kernel over the last one's remains, so this one starts over litter. */
export async function holderOf(cut, frame, holds) {
  const workspace = (await memoryOf(cut, holds)).reserveWorkspace()
  new Uint32Array(workspace.memory.buffer, workspace.address, WORKSPACE_BYTES / 4).fill(0xffabcdef)
  return new Tracer(kernel, workspace, frame.view)
}

function* tasksOf({ width, height, samplesPerPixel, layered }, tile, samples) {
  for (let firstSample = 0; firstSample < samplesPerPixel; firstSample += samples) {
    const sampleCount = Math.min(samples, samplesPerPixel - firstSample)
    for (let y = 0; y < height; y += tile) {
      for (let x = 0; x < width; x += tile) {
        yield {
          x,
          y,
          width: Math.min(tile, width - x),
          height: Math.min(tile, height - y),
          firstSample,
          sampleCount,
          layers: layered?.layers,
        }
      }
    }
  }
}

export async function render(
  scene,
  { cells = 1, holders = cells, tile = 16, samples = 1024, ...options } = {},
) {
  const cut = await cutScene(scene, cells, options)
  const { hash } = cut.manifest.common
  if (options.surfels) cut.blobs.set(hash, withSurfels(cut.blobs.get(hash), options.surfels))
  const unguided = frameScene(scene, options)
  const frame = options.guide ? withGuide(unguided, options.guide) : unguided
  const tracers = []
  for (let holder = 0; holder < holders; holder++) {
    tracers.push(await holderOf(cut, frame, (cell) => cell % holders === holder))
  }
  const layers = frame.layered?.layers ?? 1
  const length = 3 * frame.width * frame.height
  /** One whole layer after another. */
  const sums = new BigInt64Array(layers * length)
  const totals = { rays: 0, droppedSamples: 0, forwards: 0, groupBytes: 0 }
  for (const task of tasksOf(frame, tile, samples)) {
    const queue = [
      { holder: 0, work: { task, cameraPaths: { first: 0, count: pathCount(task) }, groups: [] } },
    ]
    for (let next = queue.shift(); next; next = queue.shift()) {
      const [result] = tracers[next.holder].trace([next.work])
      if (result.malformed) throw new Error('A group did not survive the trip.')
      totals.rays += result.rays
      totals.droppedSamples += result.droppedSamples
      result.tile.pixels.forEach((entry, index) => {
        const pixel = Math.floor(entry / layers)
        const place = (task.y + Math.floor(pixel / task.width)) * frame.width + task.x + (pixel % task.width)
        for (let channel = 0; channel < 3; channel++)
          sums[(entry % layers) * length + 3 * place + channel] += result.tile.sums[3 * index + channel]
      })
      for (const group of result.groups) {
        totals.forwards += group.rayCount
        totals.groupBytes += group.bytes.length
        const holder = group.cell % holders
        const waiting = queue.find((entry) => entry.holder === holder)
        if (waiting) waiting.work.groups.push(group)
        else queue.push({ holder, work: { task, groups: [group] } })
      }
    }
  }
  const layer = (index, unit) =>
    Float32Array.from(
      sums.subarray(index * length, (index + 1) * length),
      (sum) => (Number(sum) * unit) / frame.samplesPerPixel,
    )
  const rgb = layer(0, frame.radiancePerUnit)
  const { sharePerUnit, depthPerUnit } = frame.layered ?? {}
  const passes = {
    alpha: layer(1, sharePerUnit).filter((_, at) => at % 3 === 0),
    coveredDepth: layer(1, depthPerUnit).filter((_, at) => at % 3 === 1),
    albedo: layer(2, sharePerUnit),
    normal: layer(3, sharePerUnit),
  }
  return { width: frame.width, height: frame.height, rgb, sums, ...passes, ...totals }
}

/** Of one channel, or of all three, over the pixels that `includes` accepts. */
export function meanOf({ rgb, width }, channel, includes = (_x, _y) => true) {
  const values = rgb.filter((_, index) => {
    const pixel = Math.floor(index / 3)
    return (
      (channel === undefined || index % 3 === channel) && includes(pixel % width, Math.floor(pixel / width))
    )
  })
  return values.reduce((sum, value) => sum + value, 0) / values.length
}

export function assertNear(actual, expected, tolerance, what = 'the value') {
  assert.ok(
    Math.abs(actual - expected) <= tolerance * Math.abs(expected),
    `${what} is ${actual}, not ${expected}`,
  )
}
