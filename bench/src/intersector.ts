import { join } from 'node:path'
import { cutScene, frameScene, type Scene } from '@idlelight/scenes'
import { compileProbe } from '@idlelight/tracer/probe'
import { SLICE_RAYS, type Timed } from './embree.ts'
import { hold } from './local.ts'

/** An origin and a direction, of four floats each. */
export const RAY_FLOATS = 8

/** See ../kernel/traversal.ts. */
interface Probe {
  cameraRay(x: number, y: number, sample: number, target: number): void
  intersect(rays: number, count: number, distances: number, ids: number): void
}

export interface Intersector {
  /** In the order that a render starts them. */
  cameraRays(samplesPerPixel: number): Float32Array
  trace(rays: Float32Array, withIds?: boolean): Timed & { ids: Uint32Array }
}

const MAX_RAYS = 1 << 21
let startProbe: Awaited<ReturnType<typeof compileProbe>> | undefined

/** The kernel's traversal over a scene in one cell. */
export async function createIntersector(scene: Scene): Promise<Intersector> {
  startProbe ??= await compileProbe(join(import.meta.dirname, '../kernel/traversal.ts'))
  const workspace = (await hold(await cutScene(scene, 1), [0])).reserveWorkspace()
  const frame = frameScene(scene)
  const probe = startProbe(workspace, frame.view) as unknown as Probe

  const { memory } = workspace
  const rayAddress = 65536 * memory.grow((MAX_RAYS * 4 * (RAY_FLOATS + 2)) / 65536)
  const distanceAddress = rayAddress + 4 * RAY_FLOATS * MAX_RAYS
  const idAddress = distanceAddress + 4 * MAX_RAYS
  return {
    cameraRays(samplesPerPixel) {
      const count = frame.width * frame.height * samplesPerPixel
      for (let index = 0; index < count; index++) {
        const pixel = Math.floor(index / samplesPerPixel)
        probe.cameraRay(
          pixel % frame.width,
          Math.floor(pixel / frame.width),
          index % samplesPerPixel,
          rayAddress + 4 * RAY_FLOATS * index,
        )
      }
      return new Float32Array(memory.buffer, rayAddress, RAY_FLOATS * count).slice()
    },
    trace(rays, withIds = false) {
      const count = rays.length / RAY_FLOATS
      new Float32Array(memory.buffer, rayAddress, RAY_FLOATS * MAX_RAYS).set(rays)
      const sliceSeconds = Array.from({ length: Math.ceil(count / SLICE_RAYS) }, (_, slice) => {
        const first = slice * SLICE_RAYS
        const ids = withIds ? idAddress + 4 * first : 0
        const start = performance.now()
        probe.intersect(
          rayAddress + 4 * RAY_FLOATS * first,
          Math.min(SLICE_RAYS, count - first),
          distanceAddress + 4 * first,
          ids,
        )
        return (performance.now() - start) / 1000
      })
      const distances = new Float32Array(memory.buffer, distanceAddress, count).slice()
      return {
        sliceSeconds,
        distances,
        ids: new Uint32Array(memory.buffer, idAddress, count).slice(),
      }
    },
  }
}
