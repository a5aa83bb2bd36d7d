import type { DatabaseSync } from 'node:sqlite'
import { type Frame, type PartialTile, type Task, TileSums } from '@idlelight/protocol'

type TileRow = Pick<Task, 'x' | 'y' | 'width' | 'height'> & { sums: Uint8Array }

function sumsOf(bytes: Uint8Array): BigInt64Array {
  return new BigInt64Array(new Uint8Array(bytes).buffer)
}

/** Committed work: which tasks are done, and for each tile the sum of their results. */
export class TileStore {
  readonly #database: DatabaseSync

  constructor(database: DatabaseSync) {
    this.#database = database
  }

  /** Inside a transaction. The key of `tasks` refuses to count the same task twice. */
  add(job: string, task: Task, result: PartialTile): void {
    const { x, y, width, height, firstSample, sampleCount } = task
    const database = this.#database
    database
      .prepare('INSERT INTO tasks VALUES (?, ?, ?, ?, ?, ?, ?)')
      .run(job, x, y, width, height, firstSample, sampleCount)
    const row = database.prepare('SELECT sums FROM tiles WHERE job = ? AND x = ? AND y = ?').get(job, x, y)
    const tile = row ? new TileSums(sumsOf(row.sums as Uint8Array)) : TileSums.blank(task)
    tile.add(result)
    database.prepare('REPLACE INTO tiles VALUES (?, ?, ?, ?, ?, ?)').run(job, x, y, width, height, tile.sums)
  }

  committedTasks(job: string): Task[] {
    const query = 'SELECT x, y, width, height, firstSample, sampleCount FROM tasks WHERE job = ?'
    return this.#database.prepare(query).all(job) as unknown as Task[]
  }

  /** Red, green and blue for each pixel, row by row: its sum, times `radiancePerUnit`, over `samplesPerPixel`. */
  radiance(job: string, frame: Frame): Float32Array {
    const rgb = new Float32Array(3 * frame.width * frame.height)
    const rows = this.#database.prepare('SELECT * FROM tiles WHERE job = ?').iterate(job) as Iterable<TileRow>
    for (const { x, y, width, sums } of rows) {
      sumsOf(sums).forEach((sum, at) => {
        const row = y + Math.floor(at / (3 * width))
        const radiance = (Number(sum) * frame.radiancePerUnit) / frame.samplesPerPixel
        rgb[3 * (row * frame.width + x) + (at % (3 * width))] = radiance
      })
    }
    return rgb
  }
}
