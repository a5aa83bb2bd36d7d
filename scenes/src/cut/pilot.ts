// Measures short cuts with the real kernel: a few paths, traced by a volunteer that holds no cell.
import { pathCount, type Task } from '@idlelight/protocol'
import { SceneMemory, Tracer, type Workspace } from '@idlelight/tracer'
import * as layout from '@idlelight/tracer/layout'
import type { Light, Vec3 } from '../model.ts'
import { perAxis } from './bounds.ts'
import { writeLightsAndPortals } from './common-writer.ts'
import type { Partition } from './partition.ts'
import { writeFilterAxis } from './pixel-filter.ts'
import { boxesOf, type Owner, partsOf, totalCount } from './primitives.ts'

/** Each looks along an axis at one face of a cube, so six of them cover all directions. */
const VIEW_COUNT = 48
const TASK: Task = { x: 0, y: 0, width: 12, height: 12, firstSample: 0, sampleCount: 1 }
const MAX_DEPTH = 8
/** Their multiples spread evenly over a square (Roberts's R2 sequence). */
const STRIDES = [0.7548776662466927, 0.5698402909980532]
const PAGE_BYTES = 65536

export class Pilot {
  readonly #kernel: WebAssembly.Module
  readonly #workspace: Workspace
  readonly #views: Uint8Array[]
  /** Past the lights and the workspace. Each trial takes the place of the one before. */
  readonly #trialAddress: number

  constructor(kernel: WebAssembly.Module, owners: Owner[], lights: Light[], regions: Partition) {
    const blob = new layout.BlobWriter()
    // A map can be larger than all the rest, and an even sky casts as many shadow rays.
    const plain = lights.map((light) =>
      light.kind === 'environment' ? { ...light, image: undefined } : light,
    )
    const { values } = writeLightsAndPortals(blob, plain, owners, regions)
    this.#kernel = kernel
    this.#workspace = new SceneMemory(blob.finish(blob.record(layout.Common, values))).reserveWorkspace()
    this.#trialAddress = this.#workspace.memory.buffer.byteLength
    this.#views = Array.from({ length: VIEW_COUNT }, (_, index) => viewFrom(eyeOf(owners, index), index))
  }

  /**
   * The share of rays that would be sent. A path ends here once it is sent, so a count for each path would
   * level off at one.
   * @param shortCuts a blob whose root is a `Common` record with a shell and proxies
   */
  forwardedShare(shortCuts: Uint8Array): number {
    this.#load(shortCuts)
    const work = { task: TASK, cameraPaths: { first: 0, count: pathCount(TASK) }, groups: [] }
    let [rays, forwards] = [0, 0]
    for (const view of this.#views) {
      const [result] = new Tracer(this.#kernel, this.#workspace, view).trace([work])
      rays += result.rays
      for (const group of result.groups) forwards += group.rayCount
    }
    return forwards / rays
  }

  /** Points the one common record at these short cuts, so that the lights are written only once. */
  #load(shortCuts: Uint8Array): void {
    const { memory, commonAddress } = this.#workspace
    // A page to spare, as traversal reads a little past a record.
    const end = this.#trialAddress + shortCuts.byteLength + PAGE_BYTES
    memory.grow(Math.max(0, Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES)))
    const root = layout.loadBlob(memory, this.#trialAddress, shortCuts)
    const view = new DataView(memory.buffer)
    for (const offset of [layout.Common.offsets.shell, layout.Common.offsets.proxies])
      view.setUint32(commonAddress + offset, view.getUint32(root + offset, true), true)
  }
}

/** Halfway between two primitives: among the scene's detail, as a camera is, however far its floor reaches. */
function eyeOf(owners: Owner[], index: number): Vec3 {
  const [a, b] = STRIDES.map((stride) => {
    const id = Math.floor(((0.5 + index * stride) % 1) * totalCount(owners))
    const [part] = partsOf(owners, Uint32Array.of(id))
    return boxesOf(part)
  })
  return perAxis((axis) => (a[axis] + a[3 + axis] + b[axis] + b[3 + axis]) / 4)
}

function viewFrom(eye: Vec3, index: number): Uint8Array {
  const sign = index % 6 < 3 ? 1 : -1
  const [right, up, forward] = [0, 1, 2].map((turn) =>
    perAxis((axis) => (axis === (index + turn) % 3 ? sign : 0)),
  )
  const blob = new layout.BlobWriter()
  const filter = writeFilterAxis(blob, { kind: 'box', radiusX: 0.5, radiusY: 0.5 }, 0.5).offset
  const view = blob.record(layout.View, {
    right,
    up,
    forward,
    position: eye,
    anchor: eye,
    screen: [-1, 1, 2 / TASK.width, -2 / TASK.height],
    filterX: filter,
    filterY: filter,
    unitsPerRadiance: 1,
    seed: index,
    maxDepth: MAX_DEPTH,
  })
  return blob.finish(view)
}
