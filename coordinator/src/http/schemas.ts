/** The HTTP API's contract. Fields may be added; none may change its meaning or go. */
import {
  CODECS,
  ROUTINGS,
  MAX_CELLS,
  MAX_DEPTH,
  MAX_NAME_LENGTH,
  MAX_PRIORITY,
  MAX_SAMPLES,
  MAX_SIDE_PIXELS,
  type Role,
  ROLES,
} from '@idlelight/protocol'
import type { LinkKind, VolunteerKind } from '@idlelight/protocol/mesh'
import { z } from 'zod'
import type { Wait } from '../scheduling/queue-entry.ts'
import { MAX_FILE_NAME_LENGTH, MAX_SUBMISSION_FILES } from './limits.ts'

const MAX_INVITE_SECONDS = 100 * 365 * 24 * 60 * 60
const TOO_MANY_FILES = `A submission may have ${MAX_SUBMISSION_FILES.toLocaleString('en')} files.`

export const hashSchema = z.string().regex(/^[0-9a-f]{64}$/, 'expected a SHA-256 in lower-case hexadecimal')

export const hashesSchema = z.array(hashSchema).max(MAX_SUBMISSION_FILES, TOO_MANY_FILES)

const side = z.int().min(1).max(MAX_SIDE_PIXELS)
const size = z.strictObject({ width: side, height: side })
const priority = z.int().min(-MAX_PRIORITY).max(MAX_PRIORITY)
const fileName = z.string().min(1).max(MAX_FILE_NAME_LENGTH)
const label = z
  .string()
  .trim()
  .min(1)
  .max(MAX_NAME_LENGTH)
  .regex(/^\P{Cc}*$/u, 'expected printable text')

/** Where one is absent, the scene file's own setting holds. */
const renderOptionsSchema = z.strictObject({
  samplesPerPixel: z.int().min(1).max(MAX_SAMPLES).optional(),
  size: size.optional(),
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
    files: z
      .array(z.strictObject({ name: fileName, hash: hashSchema }))
      .max(MAX_SUBMISSION_FILES, TOO_MANY_FILES),
    options: renderOptionsSchema.default({}),
    priority: priority.optional(),
  })
  .refine(
    ({ entry, files }) => files.some((file) => file.name === entry),
    'the entry must be among the files',
  )
export type Submission = z.infer<typeof submissionSchema>

export const priorityRequestSchema = z.strictObject({ priority })

export const tokenRequestSchema = z.strictObject({ name: label, role: z.enum(ROLES).default('studio') })

export const inviteRequestSchema = z.strictObject({
  name: label,
  /** Without it, the invite lasts until it is revoked. */
  expiresInSeconds: z.number().positive().max(MAX_INVITE_SECONDS).optional(),
})

export interface TokenSummary {
  id: string
  name: string
  role: Role
  /** ISO 8601, like every date here. */
  createdAt: string
}
export type NewToken = TokenSummary & { token: string }

export interface InviteSummary {
  id: string
  name: string
  createdAt: string
  expiresAt: string | null
  expired: boolean
}
export type NewInvite = InviteSummary & { invite: string }

export type ImageFormat = 'exr' | 'png'

export interface JobSummary {
  id: string
  name: string
  state: 'preparing' | 'waiting' | 'rendering' | 'paused' | 'done' | 'failed' | 'cancelled'
  progress: number
  /** Absent when it is 0. */
  priority?: number
  /** The name of its token. Absent when that is `admin`. */
  submitter?: string
  /** Why it waits or has failed: `cause` for programs, `reason` for people. */
  cause?: Wait['cause'] | 'scene' | 'internal'
  reason?: string
  warnings: string[]
}

export interface NodeSummary {
  id: string
  name: string
  kind: VolunteerKind
  state: 'idle' | 'working' | 'paused' | 'offline' | 'quarantined'
  /** Why it is quarantined. */
  reason?: string
  threads: number
  memoryBytes: number
  cells: number[]
  /** `to` is the other volunteer's id. */
  links: { to: string; kind: LinkKind }[]
  /** As its workers or its link allow. Absent until it has worked. */
  raysPerSecond?: number
  roundTripMs?: number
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
  auditedPaths: number
  seconds: { prepare: number; render: number }
  nodes: { name: string; kind: VolunteerKind; rays: number; peakBytes: number }[]
}
