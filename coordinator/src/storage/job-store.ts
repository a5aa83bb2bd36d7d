import type { DatabaseSync } from 'node:sqlite'
import { type Frame, type Manifest, type PartialTile, pathCount, type Task } from '@idlelight/protocol'
import type { VolunteerKind } from '@idlelight/protocol/mesh'
import type { Report, Submission } from '../http/schemas.ts'
import { transaction } from './database.ts'
import { TileStore } from './tile-store.ts'

/** What is durable of a job's state. Whether a `ready` job is rendering or waiting is the scheduler's to say. */
export type Stage = 'preparing' | 'ready' | 'done' | 'failed' | 'cancelled'

export interface JobRecord {
  id: string
  name: string
  stage: Stage
  cause: 'scene' | 'internal' | null
  reason: string | null
  warnings: string[]
  paths: number
  totalPaths: number
}

export interface PreparedJob {
  manifest: Manifest
  frame: Frame
}

const COUNTERS = [
  'paths',
  'droppedSamples',
  'forwards',
  'packetBytes',
  'wireBytes',
  'reassigned',
  'prepareMs',
  'renderMs',
] as const
export type Tally = Partial<Record<(typeof COUNTERS)[number], number>>

export interface Contribution {
  volunteer: string
  name: string
  kind: VolunteerKind
  rays: number
  peakBytes: number
}

const RECORDS = `SELECT id, submission ->> 'name' AS name, stage, cause, reason, warnings, paths, totalPaths FROM jobs`

function recordOf(row: Record<string, unknown>): JobRecord {
  return { ...row, warnings: JSON.parse(row.warnings as string) as string[] } as JobRecord
}

/** Jobs, from their submission to their report. */
export class JobStore {
  readonly tiles: TileStore
  readonly #database: DatabaseSync

  constructor(database: DatabaseSync) {
    this.#database = database
    this.tiles = new TileStore(database)
  }

  /** Oldest first. */
  all(): JobRecord[] {
    return this.#database.prepare(`${RECORDS} ORDER BY rowid`).all().map(recordOf)
  }

  get(id: string): JobRecord | undefined {
    return this.#database.prepare(`${RECORDS} WHERE id = ?`).all(id).map(recordOf)[0]
  }

  submission(id: string): Submission {
    return JSON.parse(this.#row(id, 'submission').submission as string) as Submission
  }

  prepared(id: string): PreparedJob {
    const { manifest, frame, view } = this.#row(id, 'manifest, frame, view')
    return {
      manifest: JSON.parse(manifest as string) as Manifest,
      frame: { ...(JSON.parse(frame as string) as Frame), view: view as Uint8Array },
    }
  }

  create(id: string, submission: Submission): void {
    this.#database
      .prepare('INSERT INTO jobs (id, submission) VALUES (?, ?)')
      .run(id, JSON.stringify(submission))
  }

  markReady(id: string, { manifest, frame }: PreparedJob, warnings: string[]): void {
    const { view, ...settings } = frame
    const totalPaths = frame.width * frame.height * frame.samplesPerPixel
    this.#database
      .prepare(
        `UPDATE jobs SET stage = 'ready', manifest = ?, frame = ?, view = ?, warnings = ?, totalPaths = ? WHERE id = ?`,
      )
      .run(JSON.stringify(manifest), JSON.stringify(settings), view, JSON.stringify(warnings), totalPaths, id)
  }

  markFailed(id: string, cause: 'scene' | 'internal', reason: string): void {
    this.#database
      .prepare(`UPDATE jobs SET stage = 'failed', cause = ?, reason = ? WHERE id = ?`)
      .run(cause, reason, id)
  }

  markCancelled(id: string): void {
    this.#database.prepare(`UPDATE jobs SET stage = 'cancelled' WHERE id = ?`).run(id)
  }

  /** All of it or none of it. The last task also makes the job done. */
  commit(id: string, task: Task, tile: PartialTile, tally: Tally, contributions: Contribution[]): void {
    transaction(this.#database, () => {
      this.tiles.add(id, task, tile)
      this.count(id, { ...tally, paths: pathCount(task) })
      for (const contribution of contributions) this.credit(id, contribution)
      this.#database.prepare(`UPDATE jobs SET stage = 'done' WHERE id = ? AND paths = totalPaths`).run(id)
    })
  }

  count(id: string, tally: Tally): void {
    const additions = COUNTERS.map((counter) => `${counter} = ${counter} + ?`).join(', ')
    this.#database
      .prepare(`UPDATE jobs SET ${additions} WHERE id = ?`)
      .run(...COUNTERS.map((it) => tally[it] ?? 0), id)
  }

  credit(id: string, { volunteer, name, kind, rays, peakBytes }: Contribution): void {
    this.#database
      .prepare(
        `INSERT INTO contributions VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
         SET rays = rays + excluded.rays, peakBytes = max(peakBytes, excluded.peakBytes)`,
      )
      .run(id, volunteer, name, kind, rays, peakBytes)
  }

  report(id: string): Report {
    const { prepareMs, renderMs, ...counts } = this.#row(id, COUNTERS.join(', ')) as Required<Tally>
    const nodes = this.#database
      .prepare('SELECT name, kind, rays, peakBytes FROM contributions WHERE job = ? ORDER BY name')
      .all(id) as unknown as Report['nodes']
    return {
      ...counts,
      rays: nodes.reduce((sum, node) => sum + node.rays, 0),
      cells: this.prepared(id).manifest.cells.length,
      seconds: { prepare: Math.round(prepareMs) / 1000, render: Math.round(renderMs) / 1000 },
      nodes,
    }
  }

  #row(id: string, columns: string): Record<string, unknown> {
    return this.#database.prepare(`SELECT ${columns} FROM jobs WHERE id = ?`).get(id)!
  }
}
