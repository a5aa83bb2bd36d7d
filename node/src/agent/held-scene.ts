import { type BlobRef, type CellRef, footprintBytes, hashBlob } from '@idlelight/protocol'
import { asError } from '@idlelight/protocol/mesh'
import { capacityOf } from './budget.ts'
import type { Platform } from './platform.ts'
import type { Assignment, JobDescription } from './surroundings.ts'
import { TracerPool } from './tracer-pool.ts'

export interface HeldSceneOptions {
  platform: Platform
  kernel: WebAssembly.Module
  job: JobDescription
  download(blob: BlobRef, signal: AbortSignal, place: Uint8Array): Promise<Uint8Array>
}

/** The cells of one job that this volunteer holds, from the cache or the coordinator into a tracer pool. */
export class HeldScene {
  /** The cells that are loaded now. */
  readonly cells = new Set<number>()
  readonly #options: HeldSceneOptions
  readonly #closing = new AbortController()
  #job: JobDescription
  #pool?: TracerPool
  /** Those that have been asked for and are not made yet. */
  #changes = 0
  #traceable = false
  #turn = Promise.resolve()

  constructor(options: HeldSceneOptions) {
    this.#options = options
    this.#job = options.job
  }

  /** Absent while the memory is being built. Rays wait in their queue meanwhile. */
  get pool(): TracerPool | undefined {
    return this.#traceable ? this.#pool : undefined
  }

  get byteLength(): number {
    return this.#pool?.byteLength ?? 0
  }

  /** Resolves when exactly these cells are held. Calls take effect in order. */
  hold(cells: Assignment['cells']): Promise<void> {
    this.#changes++
    return (this.#turn = this.#turn.then(() => this.#change(cells)))
  }

  get isIdle(): boolean {
    return this.#changes === 0 && this.pool?.isIdle === true
  }

  /** Takes another job's view, if it needs just what is in memory, as the next frame of a camera move does. `hold` follows. */
  follow(job: JobDescription, cells: Assignment['cells']): boolean {
    const { pool } = this
    const hashesOf = (cell?: CellRef): string | undefined =>
      cell && [cell.geometry, ...cell.images].map((blob) => blob.hash).join()
    const isSame =
      job.common.hash === this.#job.common.hash &&
      pool?.resident.size === cells.length &&
      cells.every((cell) => hashesOf(cell) === hashesOf(pool.resident.get(cell.index)))
    if (!isSame) return false
    this.#job = job
    this.#traceable = false
    this.#turn = this.#turn.then(() => pool.setView(job.view))
    return true
  }

  close(): void {
    this.#closing.abort()
    this.#traceable = false
    this.#pool?.stop()
  }

  async #change(cells: Assignment['cells']): Promise<void> {
    const pool = this.#pool && this.#hasRoom(this.#pool, cells) ? this.#pool : await this.#renewPool()
    const wanted = new Set(cells.map((cell) => cell.index))
    for (const index of this.cells) {
      if (wanted.has(index)) continue
      this.cells.delete(index)
      await pool.releaseCell(index)
    }
    for (const cell of cells) {
      if (this.cells.has(cell.index)) continue
      await pool.loadCell(cell.index, cell, (blob, place) => this.#read(blob, place))
      this.cells.add(cell.index)
    }
    this.#closing.signal.throwIfAborted()
    this.#traceable = true
    this.#changes--
  }

  /** A released cell keeps its bytes, so a volunteer whose cells often change must sometimes start afresh. */
  #hasRoom(pool: TracerPool, cells: Assignment['cells']): boolean {
    const capacity = capacityOf(this.#options.platform)
    const together = [...pool.resident.values(), ...cells.filter((cell) => !pool.resident.has(cell.index))]
    return footprintBytes(capacity, this.#job.common, together) <= capacity.memoryBytes
  }

  async #renewPool(): Promise<TracerPool> {
    const [{ platform, kernel }, job] = [this.#options, this.#job]
    this.#traceable = false
    await this.#pool?.drain()
    this.#pool?.stop()
    this.cells.clear()
    await platform.reclaimMemory?.()
    this.#closing.signal.throwIfAborted()
    const pool = (this.#pool = new TracerPool(platform))
    await pool.open(kernel, job.view, job.common, (blob, place) => this.#read(blob, place))
    return pool
  }

  async #read(blob: BlobRef, place: Uint8Array): Promise<Uint8Array> {
    const { platform } = this.#options
    const isTrusted = platform.cache.vouchesFor?.(blob.hash)
    const cached = await readCached(platform, blob.hash, place).catch(() => undefined)
    if (cached && (isTrusted || (await hashBlob(cached)) === blob.hash)) return cached
    const bytes = await this.#options.download(blob, this.#closing.signal, place)
    // A full disk costs the next download, not this job.
    await platform.cache
      .put(blob.hash, bytes)
      .catch((error: unknown) => platform.warn(`Cannot cache a cell: ${asError(error).message}`))
    return bytes
  }
}

/** Its hash shows whether it is all there. */
async function readCached(
  { cache, notePiece }: Platform,
  hash: string,
  place: Uint8Array,
): Promise<Uint8Array> {
  if (cache.readInto) return cache.readInto(hash, place).then(() => place)
  let at = 0
  for await (const chunk of cache.stream(hash)) {
    place.set(chunk, at)
    at += chunk.length
    notePiece?.(chunk.length)
  }
  return place
}
