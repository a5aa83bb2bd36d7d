import { zValidator } from '@hono/zod-validator'
import { MB } from '@idlelight/protocol'
import { Hono } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { HTTPException } from 'hono/http-exception'
import { z } from 'zod'
import type { Jobs } from '../jobs.ts'
import { matchesSecret } from '../storage/secrets.ts'
import type { Storage } from '../storage/storage.ts'
import { hashSchema, type JobSummary, type NodeSummary, submissionSchema } from './schemas.ts'

const MAX_SUBMISSION_BYTES = 16 * MB
const IMAGE_TYPES = { exr: 'image/x-exr', png: 'image/png' } as const

function refuse(status: 400 | 401 | 404 | 409 | 413, message: string): never {
  throw new HTTPException(status, { message })
}

const limitBody = bodyLimit({
  maxSize: MAX_SUBMISSION_BYTES,
  onError: () => refuse(413, 'The request is too large.'),
})

function refuseInvalid(result: { success: true } | { success: false; error: z.core.$ZodError }): void {
  if (result.success) return
  const [{ path, message }] = result.error.issues
  refuse(400, path.length > 0 ? `${path.join('.')}: ${message}` : message)
}

/** Everything under /api/v1. */
export function createApi(storage: Storage, jobs: Jobs, nodes: () => NodeSummary[]): Hono {
  return new Hono()
    .use(async (context, next) => {
      const token = /^Bearer +(\S+)$/i.exec(context.req.header('Authorization') ?? '')?.[1] ?? ''
      if (matchesSecret(token, storage.secrets.token)) return next()
      context.header('WWW-Authenticate', 'Bearer')
      return refuse(401, 'The token is missing or not valid.')
    })
    .get('/nodes', (context) => context.json(nodes()))
    .route('/files', fileRoutes(storage))
    .route('/jobs', jobRoutes(storage, jobs))
}

function fileRoutes({ uploads }: Storage): Hono {
  const byHash = zValidator('param', z.object({ hash: hashSchema }), refuseInvalid)
  return new Hono()
    .post('/missing', limitBody, zValidator('json', z.array(hashSchema), refuseInvalid), (context) =>
      context.json(context.req.valid('json').filter((hash) => !uploads.has(hash))),
    )
    .put('/:hash', byHash, async (context) => {
      const stored = await uploads.put(context.req.valid('param').hash, context.req.raw.body ?? [])
      return stored ? context.body(null, 204) : refuse(400, 'The file does not have that hash.')
    })
}

function jobRoutes(storage: Storage, jobs: Jobs): Hono {
  const find = (id: string): JobSummary => jobs.get(id) ?? refuse(404, `There is no job ${id}.`)
  const requireState = (id: string, states: JobSummary['state'][]): string => {
    const { state } = find(id)
    return states.includes(state) ? id : refuse(409, `Job ${id} is ${state}.`)
  }

  const routes = new Hono()
    .get('/', (context) => context.json(jobs.list()))
    .post('/', limitBody, zValidator('json', submissionSchema, refuseInvalid), (context) => {
      const submission = context.req.valid('json')
      const missing = submission.files.find((file) => !storage.uploads.has(file.hash))
      if (missing) refuse(400, `${missing.name} has not been uploaded.`)
      return context.json(find(jobs.submit(submission)), 201)
    })
    .get('/:id', (context) => context.json(find(context.req.param('id'))))
    .post('/:id/cancel', (context) => {
      const id = requireState(context.req.param('id'), ['preparing', 'waiting', 'rendering', 'cancelled'])
      jobs.cancel(id)
      return context.json(find(id))
    })
    .get('/:id/report', (context) =>
      context.json(storage.jobs.report(requireState(context.req.param('id'), ['done']))),
    )

  for (const format of ['exr', 'png'] as const) {
    routes.get(`/:id/image.${format}`, async (context) => {
      const image = await jobs.encodeImage(requireState(context.req.param('id'), ['done']), format)
      return context.body(image, 200, { 'Content-Type': IMAGE_TYPES[format] })
    })
  }
  return routes
}
