/**
 * A stand-in for the tracer, whose right answer is known. A pixel's paths visit a few cells and find light at
 * each step, in amounts that differ from sample to sample, so any that is lost or counted twice shows.
 */
import { MAX_GROUP_RAYS, type PartialTile, type RayGroup, type Task } from '@idlelight/protocol'
import type { Work, WorkResult } from '@idlelight/tracer'
import { mix } from './random.ts'

/** About what the real kernel gives on a room. */
const BYTES_PER_RAY = 12
const RAYS_PER_VISIT = 3

export interface ModelScene {
  cells: number
  /** The chance that a path needs yet another cell. */
  onward: number
  /** Where given, every path has this many rays and visits no cell. */
  raysPerPath?: number
}

/** Some samples of one pixel, at one step. It travels as the first 12 bytes of its rays' room. */
interface Bundle {
  pixel: number
  step: number
  weight: number
  from: number
  to: number
}

function hashOf(x: number, y: number, step: number): number {
  return mix(mix(x + 65536 * y) + step)
}

/** Step 0 can be traced anywhere. Low cells are the busy ones. */
function cellAt(scene: ModelScene, x: number, y: number, step: number): number | undefined {
  const hash = hashOf(x, y, step)
  if (step > 8 || (hash & 0xffff) >= scene.onward * 0x10000) return undefined
  return Math.floor(((hash >>> 16) / 0x10000) ** 2 * scene.cells)
}

/** Some parts of a picture are dearer than others. */
function raysAt(scene: ModelScene, x: number, y: number, step: number): number {
  return scene.raysPerPath ?? (step > 0 ? RAYS_PER_VISIT : 2 + (hashOf(x >> 5, y >> 5, 99) % 5))
}

function lightAt(x: number, y: number, { step, weight, from, to }: Bundle): number {
  return weight * (hashOf(x, y, step + 16) % 1000) * (to * to - from * from)
}

function tileOf(light: Map<number, number>): PartialTile {
  const pixels = Uint16Array.from(light.keys()).sort()
  const sums = new BigInt64Array(3 * pixels.length)
  pixels.forEach((pixel, index) => sums.fill(BigInt(light.get(pixel)!), 3 * index, 3 * index + 3))
  return { pixels, sums }
}

function* cameraBundles({ task, cameraPaths = { first: 0, count: 0 } }: Work): Generator<Bundle> {
  const end = cameraPaths.first + cameraPaths.count
  for (let path = cameraPaths.first; path < end;) {
    const from = task.firstSample + (path % task.sampleCount)
    const count = Math.min(task.firstSample + task.sampleCount - from, end - path)
    yield { pixel: Math.floor(path / task.sampleCount), step: 0, weight: 1, from, to: from + count }
    path += count
  }
}

function pack(cell: number, bundles: Bundle[]): RayGroup[] {
  const groups: RayGroup[] = []
  while (bundles.length > 0) {
    let [count, rayCount] = [0, 0]
    while (count < bundles.length && rayCount + bundles[count].to - bundles[count].from <= MAX_GROUP_RAYS) {
      rayCount += bundles[count].to - bundles[count++].from
    }
    const view = new DataView(new ArrayBuffer(rayCount * BYTES_PER_RAY))
    let at = 0
    for (const { pixel, step, weight, from, to } of bundles.splice(0, count)) {
      view.setUint16(at, pixel)
      view.setUint8(at + 2, step)
      view.setUint8(at + 3, weight)
      view.setUint32(at + 4, from)
      view.setUint32(at + 8, to)
      at += (to - from) * BYTES_PER_RAY
    }
    groups.push({ cell, rayCount, bytes: new Uint8Array(view.buffer) })
  }
  return groups
}

/** Nothing if the group is malformed. */
function unpack({ bytes }: RayGroup, task: Task): Bundle[] | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  const bundles: Bundle[] = []
  for (let at = 0; at < bytes.length;) {
    const [pixel, from, to] = [view.getUint16(at), view.getUint32(at + 4), view.getUint32(at + 8)]
    if (pixel >= task.width * task.height || from >= to) return undefined
    bundles.push({ pixel, step: view.getUint8(at + 2), weight: view.getUint8(at + 3), from, to })
    at += (to - from) * BYTES_PER_RAY
  }
  return bundles
}

export function traceModel(scene: ModelScene, holds: (cell: number) => boolean, work: Work): WorkResult {
  const { task } = work
  const received = work.groups.map((group) => unpack(group, task))
  const light = new Map<number, number>()
  const leaving = new Map<number, Bundle[]>()
  let rays = 0
  for (const bundle of [...received.flatMap((bundles) => bundles ?? []), ...cameraBundles(work)]) {
    const [x, y] = [task.x + (bundle.pixel % task.width), task.y + Math.floor(bundle.pixel / task.width)]
    for (; ; bundle.step++) {
      const cell = bundle.step === 0 ? null : cellAt(scene, x, y, bundle.step)
      if (cell === undefined) break
      if (cell !== null && !holds(cell)) {
        leaving.set(cell, leaving.get(cell) ?? [])
        leaving.get(cell)!.push(bundle)
        break
      }
      rays += (bundle.to - bundle.from) * raysAt(scene, x, y, bundle.step)
      light.set(bundle.pixel, (light.get(bundle.pixel) ?? 0) + lightAt(x, y, bundle))
    }
  }
  const malformed = received.includes(undefined)
  return {
    rays,
    droppedSamples: 0,
    groups: [...leaving].flatMap(([cell, bundles]) => pack(cell, bundles)),
    tile: tileOf(light),
    malformed,
    soundGroups: malformed ? received.indexOf(undefined) : received.length,
  }
}

/** What a pixel's samples add up to, and the rays that they take. It shares no loop with `traceModel`. */
export function truthAt(
  scene: ModelScene,
  x: number,
  y: number,
  from: number,
  to: number,
): { light: number; rays: number } {
  const truth = { light: 0, rays: 0 }
  for (let step = 0; step === 0 || cellAt(scene, x, y, step) !== undefined; step++) {
    truth.light += lightAt(x, y, { pixel: 0, step, weight: 1, from, to })
    truth.rays += (to - from) * raysAt(scene, x, y, step)
  }
  return truth
}
