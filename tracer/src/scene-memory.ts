import { type BlobRef, type CellRef, MAX_CELLS } from '@idlelight/protocol/work'
import { BLOB_ALIGNMENT, loadBlob } from './layout/blob.ts'
import { CELL_TABLE_ADDRESS, WORKSPACE_BYTES } from './layout/memory-map.ts'
import { alignUp } from './layout/record.ts'
import { Common, ImageLink } from './layout/records.ts'

const PAGE_BYTES = 65536
const MAX_PAGES = 65536
/** Traversal warms the cache by reading a little past a record. */
const TAIL_BYTES = 256

/** Gives a blob's bytes. If it fills `place` and returns that, they are never in memory twice. */
export type ReadBlob = (blob: BlobRef, place: Uint8Array) => Promise<Uint8Array>

/** One thread's part of a `SceneMemory`. It can be posted to a worker wherever shared memory can. */
export interface Workspace {
  memory: WebAssembly.Memory
  address: number
  commonAddress: number
}

/** A memory of the kind that the kernel imports. */
export function createKernelMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({
    initial: CELL_TABLE_ADDRESS / PAGE_BYTES,
    maximum: MAX_PAGES,
    shared: true,
  })
}

/** The cells of one scene that a volunteer holds, in one memory that all its threads can trace. */
export class SceneMemory {
  readonly #memory = createKernelMemory()
  #commonAddress = 0
  /** The root address of each blob that is loaded or on its way, by hash. */
  readonly #roots = new Map<string, Promise<number>>()
  #end = CELL_TABLE_ADDRESS + 4 * MAX_CELLS

  constructor(common?: Uint8Array) {
    if (common) this.#commonAddress = loadBlob(this.#memory, this.#allocate(common.byteLength), common)
  }

  /** Reads the common blob into place, as an environment map can make it large. */
  static async open(common: BlobRef, read: ReadBlob): Promise<SceneMemory> {
    const scene = new SceneMemory()
    scene.#commonAddress = await scene.#load(common, read)
    return scene
  }

  get byteLength(): number {
    return this.#memory.buffer.byteLength
  }

  /** Safe while tracers run. Blobs that are already here are not read again. */
  async loadCell(index: number, cell: CellRef, read: ReadBlob): Promise<void> {
    const images = this.#commonImages()
    // One at a time, so that only one blob is ever held twice.
    for (const image of cell.images)
      images.push(await this.#loadOnce(image.hash, () => this.#load(image, read)))
    // Two cells can have the same geometry and differ in their images.
    const key = [cell.geometry.hash, ...images].join()
    this.#publish(index, await this.#loadOnce(key, () => this.#load(cell.geometry, read, images)))
  }

  /** Rays for this cell leave again. Its bytes stay, as a tracer may still be reading them. */
  releaseCell(index: number): void {
    this.#publish(index, 0)
  }

  reserveWorkspace(): Workspace {
    return {
      memory: this.#memory,
      address: this.#allocate(WORKSPACE_BYTES),
      commonAddress: this.#commonAddress,
    }
  }

  #commonImages(): number[] {
    const view = new DataView(this.#memory.buffer)
    const table = view.getUint32(this.#commonAddress + Common.offsets.images, true)
    const length = view.getUint32(this.#commonAddress + Common.offsets.imageCount, true)
    return Array.from({ length }, (_, index) => view.getUint32(table + index * ImageLink.byteLength, true))
  }

  #loadOnce(key: string, load: () => Promise<number>): Promise<number> {
    let root = this.#roots.get(key)
    if (!root) {
      root = load()
      this.#roots.set(key, root)
      // A failed download may be tried again.
      root.catch(() => this.#roots.delete(key))
    }
    return root
  }

  async #load(blob: BlobRef, read: ReadBlob, importedRoots?: number[]): Promise<number> {
    const address = this.#allocate(blob.byteLength)
    const bytes = await read(blob, new Uint8Array(this.#memory.buffer, address, blob.byteLength))
    if (bytes.byteLength !== blob.byteLength) throw new RangeError(`Blob ${blob.hash} has another length.`)
    return loadBlob(this.#memory, address, bytes, importedRoots)
  }

  #publish(index: number, address: number): void {
    Atomics.store(new Uint32Array(this.#memory.buffer, CELL_TABLE_ADDRESS, MAX_CELLS), index, address)
  }

  #allocate(byteLength: number): number {
    const address = alignUp(this.#end, BLOB_ALIGNMENT)
    const pages = Math.ceil((address + byteLength + TAIL_BYTES) / PAGE_BYTES)
    if (pages > MAX_PAGES)
      throw new RangeError('One volunteer can hold at most 4 GB of a scene. Cut it into more cells.')
    this.#memory.grow(Math.max(0, pages - this.byteLength / PAGE_BYTES))
    this.#end = address + byteLength
    return address
  }
}
