// `crowd-process.ts INVITE COUNT`: so many real agents, each with a libp2p node of its own, whose threads only
// pretend to trace.
import { setMaxListeners } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Platform } from '@idlelight/node/agent'
import type { Work, WorkResult } from '@idlelight/tracer'
import { createGuest } from './guest.ts'

const PATHS_PER_MS = 100
const RAYS_PER_PATH = 6
/** Every sample finds the same light, so audits agree. Its sums are as wide as real ones. */
const LIGHT = 0x1234567n

function pretend({ task, cameraPaths: { first, count } = { first: 0, count: 0 } }: Work): WorkResult {
  const { sampleCount } = task
  const firstPixel = Math.floor(first / sampleCount)
  const length = Math.ceil((first + count) / sampleCount) - firstPixel
  const pixels = Uint16Array.from({ length }, (_, index) => firstPixel + index)
  const sums = new BigInt64Array(3 * length)
  pixels.forEach((pixel, index) => {
    const samples = Math.min(first + count, (pixel + 1) * sampleCount) - Math.max(first, pixel * sampleCount)
    sums.fill(LIGHT * BigInt(samples), 3 * index, 3 * index + 3)
  })
  const rays = RAYS_PER_PATH * count
  return { rays, droppedSamples: 0, groups: [], tile: { pixels, sums }, malformed: false, soundGroups: 0 }
}

const startThread: Platform['startThread'] = (onReply) => {
  let turn = Promise.resolve()
  let ended = false
  return {
    post(request) {
      const results = request.type === 'trace' ? request.works.map(pretend) : []
      const paths = results.reduce((sum, { rays }) => sum + rays / RAYS_PER_PATH, 0)
      turn = turn.then(async () => {
        await sleep(paths / PATHS_PER_MS)
        if (!ended) onReply({ results, copyBytes: 0 })
      })
    },
    terminate: () => void (ended = true),
  }
}

const [invite, count] = process.argv.slice(2)
const { signal } = new AbortController()
setMaxListeners(0, signal)
await Promise.all(
  Array.from({ length: Number(count) }, async (_, index) => {
    const agent = await createGuest(invite, { name: `guest-${index}`, startThread, sharesMemory: false })
    await agent.run(signal)
  }),
)
