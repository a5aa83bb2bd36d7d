import type { Assignment, Scene, Tracers } from '@idlelight/node/core'
import type { Work, WorkResult } from '@idlelight/tracer'
import { falsifyResult } from './lies.ts'
import { type ModelScene, traceModel } from './model-kernel.ts'
import type { VirtualMachine } from './virtual-machine.ts'

/** Starting workers, and reading a cell from disk. */
const START_MS = 150
const LOAD_BYTES_PER_MS = 500_000

/** Cells and workers that take virtual time. */
export class VirtualScene implements Scene, Tracers {
  readonly cells = new Set<number>()
  readonly byteLength = 0
  readonly #machine: VirtualMachine
  readonly #model: ModelScene
  /** Each thread's batches, the running one first. */
  readonly #threads: (() => void)[][]
  #turn: Promise<unknown>
  #closed = false
  #hung = false

  constructor(machine: VirtualMachine, model: ModelScene) {
    this.#machine = machine
    this.#model = model
    this.#threads = Array.from({ length: machine.spec.threads }, () => [])
    this.#turn = machine.wait(START_MS)
  }

  get pool(): Tracers | undefined {
    return this.cells.size > 0 && !this.#closed ? this : undefined
  }

  get leastBacklog(): number {
    return Math.min(...this.#threads.map((batches) => batches.length))
  }

  hold(cells: Assignment['cells']): ReturnType<Scene['hold']> {
    const held = this.#turn.then(async () => {
      const download = { downloadedBytes: 0, downloadMs: 0 }
      for (const cell of this.cells) if (!cells.some(({ index }) => index === cell)) this.cells.delete(cell)
      for (const { index, geometry } of cells.filter((cell) => !this.cells.has(cell.index))) {
        if (!this.#machine.cache.has(geometry.hash)) {
          download.downloadMs += Math.ceil(await this.#machine.download(geometry))
          download.downloadedBytes += geometry.byteLength
        }
        await this.#machine.wait(geometry.byteLength / LOAD_BYTES_PER_MS)
        if (this.#closed) throw new Error('The scene was closed')
        this.cells.add(index)
      }
      return download
    })
    this.#turn = held
    return held
  }

  /** Its workers never answer again. */
  hang(): void {
    this.#hung = true
  }

  close(): void {
    this.#closed = true
    for (const batches of this.#threads) for (const abort of batches.splice(0)) abort()
  }

  trace(works: Work[]): Promise<WorkResult[]> {
    const { leastBacklog } = this
    const thread = this.#threads.findIndex((batches) => batches.length === leastBacklog)
    const results = works.map((work) => traceModel(this.#model, (cell) => this.cells.has(cell), work))
    const lie = this.#machine.currentLie
    if (lie) for (const result of results) falsifyResult(lie, result)
    const { promise, resolve, reject } = Promise.withResolvers<WorkResult[]>()
    this.#threads[thread].push(() => reject(new Error('The scene was closed')))
    const rays = results.reduce((sum, result) => sum + result.rays, 0)
    this.#machine.compute(thread, rays, () => {
      if (this.#hung || this.#closed) return
      this.#threads[thread].shift()
      resolve(results)
    })
    return promise
  }
}
