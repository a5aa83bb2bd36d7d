// What packing costs in bytes and in time, on a real render's rays, by the number of rays that go together.
import { join } from 'node:path'
import { type Codec, MAX_GROUP_RAYS, pathCount, type RayGroup, type Task } from '@idlelight/protocol'
import { cutScene, frameScene } from '@idlelight/scenes'
import { type SceneMemory, Tracer, type Work } from '@idlelight/tracer'
import { loadKernel } from '@idlelight/tracer/node'
import { compileProbe } from '@idlelight/tracer/probe'
import { THESIS_SCENES } from './corpus.ts'
import type { Figure } from './figures.ts'
import { type Cut, hold, importCorpusScene, secondsOf } from './local.ts'

/** See ../kernel/codecs.ts. */
interface Probe {
  inbox: WebAssembly.Global
  RAY_BYTES: WebAssembly.Global
  openSlot(...task: number[]): number
  unpack(rays: number, cell: number, rayCount: number, byteLength: number): number
  pack(rays: number, cell: number, rayCount: number, groupSize: number): void
}

interface Cost {
  bytes: number
  packSeconds: number
  unpackSeconds: number
}

const CELLS = 8
const GROUP_SIZES = [1, 16, 256, 4096, MAX_GROUP_RAYS]
/** The target holds from this size up. */
const USUAL_SIZE = 256
const RAYS = MAX_GROUP_RAYS
const TURNS = 25
const TILE_SIDE = 64
const SAMPLES = 16
const PAGE_BYTES = 65536
const ROOM_BYTES = 128 * 1024 * 1024

let startProbe: Awaited<ReturnType<typeof compileProbe>>

/** The groups that reach the busiest cell, when each cell has a volunteer of its own. */
async function busiestGroups(cut: Cut, view: Uint8Array, task: Task): Promise<RayGroup[]> {
  const kernel = await loadKernel()
  const cells = await Promise.all(
    cut.manifest.cells.map(async (_, cell) => ({
      tracer: new Tracer(kernel, (await hold(cut, [cell])).reserveWorkspace(), view),
      waiting: [] as RayGroup[],
      received: [] as RayGroup[],
    })),
  )
  const run = (tracer: Tracer, work: Work): void => {
    for (const group of tracer.trace([work])[0].groups) {
      cells[group.cell].waiting.push(group)
      cells[group.cell].received.push(group)
    }
  }
  run(cells[0].tracer, { task, cameraPaths: { first: 0, count: pathCount(task) }, groups: [] })
  while (cells.some(({ waiting }) => waiting.length > 0)) {
    for (const { tracer, waiting } of cells) run(tracer, { task, groups: waiting.splice(0) })
  }
  const bytesOf = (groups: RayGroup[]): number => groups.reduce((sum, { bytes }) => sum + bytes.length, 0)
  return cells.map(({ received }) => received).reduce((a, b) => (bytesOf(b) > bytesOf(a) ? b : a))
}

/** One codec's packer and unpacker for one task. */
class Packer {
  readonly #probe: Probe
  readonly #memory: WebAssembly.Memory
  #packed: RayGroup[] = []

  constructor(held: SceneMemory, view: Uint8Array, task: Task) {
    const workspace = held.reserveWorkspace()
    this.#memory = workspace.memory
    this.#probe = startProbe(workspace, view, (_slot, cell, rayCount, address, byteLength) => {
      this.#packed.push({ cell, rayCount, bytes: this.bytesAt(address, byteLength).slice() })
    }) as unknown as Probe
    this.#probe.openSlot(task.x, task.y, task.width, task.height, task.firstSample, task.sampleCount)
  }

  get rayBytes(): number {
    return this.#probe.RAY_BYTES.value as number
  }

  reserveRoom(): number {
    return PAGE_BYTES * this.#memory.grow(ROOM_BYTES / PAGE_BYTES)
  }

  bytesAt(address: number, byteLength: number): Uint8Array {
    return new Uint8Array(this.#memory.buffer, address, byteLength)
  }

  /** Returns how many rays it wrote. */
  unpack(groups: RayGroup[], rays: number): number {
    const inbox = new Uint8Array(this.#memory.buffer, this.#probe.inbox.value as number)
    const rayBytes = this.rayBytes
    let count = 0
    for (const { cell, rayCount, bytes } of groups) {
      inbox.set(bytes)
      count += this.#probe.unpack(rays + count * rayBytes, cell, rayCount, bytes.length)
    }
    return count
  }

  pack(rays: number, cell: number, groupSize: number): RayGroup[] {
    this.#packed = []
    this.#probe.pack(rays, cell, RAYS, groupSize)
    return this.#packed
  }
}

/** For each of `GROUP_SIZES`. A group takes rays from all over the task, so small ones gain nothing by chance. */
function costsOf(source: Packer, packer: Packer, groups: RayGroup[]): Cost[] {
  const [all, size] = [source.reserveRoom(), source.rayBytes]
  const count = source.unpack(groups, all)
  if (count < RAYS) throw new Error(`Only ${count} rays reach the busiest cell.`)
  const chosen = all + count * size
  const unpacked = chosen + RAYS * size
  return GROUP_SIZES.map((groupSize) => {
    for (let index = 0; index < RAYS; index++) {
      const rank = (index % groupSize) * (RAYS / groupSize) + Math.floor(index / groupSize)
      const ray = source.bytesAt(all + Math.floor((rank * count) / RAYS) * size, size)
      source.bytesAt(chosen + index * size, size).set(ray)
    }
    const pack = (): RayGroup[] => packer.pack(chosen, groups[0].cell, groupSize)
    const packed = pack()
    const fastest = (action: () => void): number =>
      Math.min(...Array.from({ length: TURNS }, () => secondsOf(action)))
    return {
      bytes: packed.reduce((sum, { bytes }) => sum + bytes.length, 0),
      packSeconds: fastest(pack),
      unpackSeconds: fastest(() => packer.unpack(packed, unpacked)),
    }
  })
}

export async function* benchCodecs(): AsyncGenerator<Figure> {
  startProbe ??= await compileProbe(join(import.meta.dirname, '../kernel/codecs.ts'))
  const costs: Partial<Record<Codec, Cost[][]>> = {}
  for (const name of THESIS_SCENES) {
    const scene = await importCorpusScene(name)
    const cut = await cutScene(scene, CELLS)
    const [x, y] = [scene.film.width, scene.film.height].map((side) => (side - TILE_SIDE) >> 1)
    const task = { x, y, width: TILE_SIDE, height: TILE_SIDE, firstSample: 0, sampleCount: SAMPLES }
    for (const codec of ['lattice', 'uniquant'] as const) {
      // `uniquant` starts from exact rays, and those are what `raw` carries.
      const pair: Codec[] = [codec === 'uniquant' ? 'raw' : codec, codec]
      const views = pair.map((codec) => frameScene(scene, { codec }).view)
      const held = await hold(cut, [])
      const [source, packer] = views.map((view) => new Packer(held, view, task))
      costs[codec] = [
        ...(costs[codec] ?? []),
        costsOf(source, packer, await busiestGroups(cut, views[0], task)),
      ]
    }
  }

  for (const [codec, byScene] of Object.entries(costs)) {
    for (const [index, groupSize] of GROUP_SIZES.entries()) {
      const perRay = (field: keyof Cost): number =>
        byScene.reduce((sum, bySize) => sum + bySize[index][field], 0) / (RAYS * byScene.length)
      const [pack, unpack] = [perRay('packSeconds'), perRay('unpackSeconds')]
      const rate = (seconds: number): string => (1e-6 / seconds).toFixed(1)
      yield {
        name: `${codec}, groups of ${groupSize}`,
        value: 1e-6 / (pack + unpack),
        unit: ' M rays/s',
        atLeast: codec === 'lattice' && groupSize >= USUAL_SIZE ? 8 : undefined,
        detail: `${perRay('bytes').toFixed(1)} bytes a ray; packing alone ${rate(pack)}, unpacking ${rate(unpack)}`,
      }
    }
  }
}
