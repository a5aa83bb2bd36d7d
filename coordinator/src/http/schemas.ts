/** The HTTP API's contract. Fields may be added; none may change its meaning or go. */
import {
  CODECS,
  ROUTINGS,
  MAX_CELLS,
  MAX_DEPTH,
  MAX_NAME_LENGTH,
  MAX_SAMPLES,
  MAX_SIDE_PIXELS,
} from '@idlelight/protocol'
import type { LinkKind, VolunteerKind } from '@idlelight/protocol/mesh'
import { z } from 'zod'
import type { Wait } from '../scheduling/scheduler.ts'

export const hashSchema = z.string().regex(/^[0-9a-f]{64}$/, 'expected a SHA-256 in lower-case hexadecimal')

const side = z.int().min(1).max(MAX_SIDE_PIXELS)

/** Where one is absent, the scene file's own setting holds. */
const renderOptionsSchema = z.strictObject({
  samplesPerPixel: z.int().min(1).max(MAX_SAMPLES).optional(),
  size: z.strictObject({ width: side, height: side }).optional(),
  seed: z.uint32().optional(),
  maxDepth: z.int().min(0).max(MAX_DEPTH).optional(),
  cells: z.int().min(1).max(MAX_CELLS).optional(),
  codec: z.enum(CODECS).optional(),
  routing: z.enum(ROUTINGS).optional(),
})
export type RenderOptions = z.infer<typeof renderOptionsSchema>

export const submissionSchema = z
  .strictObject({
    name: z.string().min(1).max(MAX_NAME_LENGTH),
    /** The name of the file to start from. */
    entry: z.string(),
    /** Every file that the scene may open. */
    files: z.array(z.strictObject({ name: z.string().min(1), hash: hashSchema })),
    options: renderOptionsSchema.default({}),
  })
  .refine(
    ({ entry, files }) => files.some((file) => file.name === entry),
    'the entry must be among the files',
  )
export type Submission = z.infer<typeof submissionSchema>

export type ImageFormat = 'exr' | 'png'

export interface JobSummary {
  id: string
  name: string
  state: 'preparing' | 'waiting' | 'rendering' | 'done' | 'failed' | 'cancelled'
  progress: number
  /** Why it waits or has failed: `cause` for programs, `reason` for people. */
  cause?: Wait['cause'] | 'scene' | 'internal'
  reason?: string
  warnings: string[]
}

export interface NodeSummary {
  id: string
  name: string
  kind: VolunteerKind
  state: 'idle' | 'working' | 'paused' | 'offline'
  threads: number
  memoryBytes: number
  cells: number[]
  /** `to` is the other volunteer's id. */
  links: { to: string; kind: LinkKind }[]
}

export interface Report {
  paths: number
  rays: number
  droppedSamples: number
  cells: number
  forwards: number
  packetBytes: number
  wireBytes: number
  reassigned: number
  seconds: { prepare: number; render: number }
  nodes: { name: string; kind: VolunteerKind; rays: number; peakBytes: number }[]
}
