// What packing costs in bytes and in time, on a real render's rays, by the number of rays that go together.
import { type Codec, MAX_GROUP_RAYS, type RayGroup } from '@idlelight/protocol'
import { cutScene, frameScene, type Scene } from '@idlelight/scenes'
import { THESIS_SCENES } from './corpus.ts'
import type { Figure } from './figures.ts'
import { hold, importCorpusScene, secondsOf, spreadOver, tasksOf } from './local.ts'
import { compilePacker, Packer } from './packer.ts'

interface Cost {
  bytes: number
  packSeconds: number
  unpackSeconds: number
}

const CELLS = 8
const GROUP_SIZES = [1, 16, 256, 4096, MAX_GROUP_RAYS]
const RAYS = MAX_GROUP_RAYS
const TURNS = 25
const TILE_SIDE = 64
const SAMPLES = 16
/** Few rays travel by proxies, so their groups are small. */
const SMALL_SIZE = 16

function fastestOf(turns: number, action: () => void): number {
  return Math.min(...Array.from({ length: turns }, () => secondsOf(action)))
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
    const pack = (): RayGroup[] => packer.pack(chosen, groups[0].cell, RAYS, groupSize)
    const packed = pack()
    return {
      bytes: packed.reduce((sum, { bytes }) => sum + bytes.length, 0),
      packSeconds: fastestOf(TURNS, pack),
      unpackSeconds: fastestOf(TURNS, () => packer.unpack(packed, unpacked)),
    }
  })
}

function busiestOf(groupsByCell: RayGroup[][]): RayGroup[] {
  const bytesOf = (groups: RayGroup[]): number => groups.reduce((sum, { bytes }) => sum + bytes.length, 0)
  return groupsByCell.reduce((a, b) => (bytesOf(b) > bytesOf(a) ? b : a))
}

/** What `lattice` adds to a whole picture under the default routing, if each forward costs as in a small group. */
async function shareOf(name: string, scene: Scene, costs: Cost[]): Promise<Figure> {
  const frame = frameScene(scene, { samplesPerPixel: 4 })
  const trace = await spreadOver(await cutScene(scene, CELLS), frame.view)
  let [forwards, seconds] = [0, 0]
  for (const task of tasksOf(frame, TILE_SIDE)) {
    for (const group of trace(task).flat()) forwards += group.rayCount
    seconds += fastestOf(3, () => trace(task))
  }
  const { packSeconds, unpackSeconds } = costs[GROUP_SIZES.indexOf(SMALL_SIZE)]
  const codecSeconds = ((packSeconds + unpackSeconds) * forwards) / RAYS
  const paths = frame.width * frame.height * frame.samplesPerPixel
  return {
    name: `lattice on ${name}`,
    value: (100 * codecSeconds) / (seconds - codecSeconds),
    unit: '%',
    atMost: 10,
    detail: `of tracing time, at ${(forwards / paths).toFixed(2)} forwards a path`,
  }
}

export async function* benchCodecs(): AsyncGenerator<Figure> {
  const startProbe = await compilePacker()
  const costs = { lattice: [] as Cost[][], uniquant: [] as Cost[][] }
  for (const name of THESIS_SCENES) {
    const scene = await importCorpusScene(name)
    const cut = await cutScene(scene, CELLS, { routing: 'portals' })
    const [x, y] = [scene.film.width, scene.film.height].map((side) => (side - TILE_SIDE) >> 1)
    const task = { x, y, width: TILE_SIDE, height: TILE_SIDE, firstSample: 0, sampleCount: SAMPLES }
    for (const codec of ['lattice', 'uniquant'] as const) {
      // `uniquant` starts from exact rays, and those are what `raw` carries.
      const pair: Codec[] = [codec === 'uniquant' ? 'raw' : codec, codec]
      const views = pair.map((codec) => frameScene(scene, { codec }).view)
      const held = await hold(cut, [])
      const [source, packer] = views.map((view) => new Packer(startProbe, held, view, task))
      const trace = await spreadOver(cut, views[0])
      const bySize = costsOf(source, packer, busiestOf(trace(task)))
      costs[codec].push(bySize)
      if (codec === 'lattice') yield await shareOf(name, scene, bySize)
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
        detail: `${perRay('bytes').toFixed(1)} bytes a ray; packing alone ${rate(pack)}, unpacking ${rate(unpack)}`,
      }
    }
  }
}
