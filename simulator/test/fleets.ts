import { MB } from '@idlelight/protocol'
import { Office } from '../src/index.ts'

export const RAYS_PER_SECOND = 200_000

export function machine(fields = {}) {
  return {
    raysPerSecond: RAYS_PER_SECOND,
    threads: 1,
    memoryBytes: 8 * MB,
    bytesPerSecond: 12e6,
    latencyMs: 1,
    ...fields,
  }
}

/** About so many seconds of one machine's work. */
export function job(id, seconds, { cells = 1, onward = 0.4, ...fields } = {}) {
  const size = {
    width: 96,
    height: 64,
    samplesPerPixel: Math.ceil((seconds * RAYS_PER_SECOND) / 6 / 96 / 64),
  }
  return { id, submitter: id, priority: 0, ...size, scene: { cells, onward }, sceneBytes: 8 * MB, ...fields }
}

export async function officeOf(machines, seed = 1, scheduler = {}) {
  const office = new Office({ seed, machines, scheduler })
  await office.run(2000)
  return office
}

export async function finish(office) {
  await office.run(3_600_000, () => office.allFinished)
  if (!office.allFinished) throw new Error('A job did not finish')
}
