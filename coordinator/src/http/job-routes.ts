import { zValidator } from '@hono/zod-validator'
import { type Context, Hono } from 'hono'
import type { Jobs } from '../jobs.ts'
import type { Storage } from '../storage/storage.ts'
import { type ApiEnv, isAdmin } from './guards.ts'
import { limitBody, refuse, refuseInvalid } from './refusals.ts'
import { type JobSummary, priorityRequestSchema, submissionSchema } from './schemas.ts'

type State = JobSummary['state']

const IMAGE_TYPES = { exr: 'image/x-exr', png: 'image/png' } as const
const UNENDED: State[] = ['preparing', 'waiting', 'rendering', 'paused']

/** The states in which each may be asked for. Asking for what is so already does no harm. */
const ACTIONS = {
  pause: UNENDED,
  resume: UNENDED,
  cancel: [...UNENDED, 'cancelled'],
  retry: ['failed', 'cancelled'],
} satisfies Record<string, State[]>
export type JobAction = keyof typeof ACTIONS

/** The submitter whose jobs alone the caller may know of. An admin has none. */
function scopeOf({ var: { caller } }: Context<ApiEnv>): string | undefined {
  return isAdmin(caller) ? undefined : caller.name
}

export function jobRoutes(storage: Storage, jobs: Jobs): Hono<ApiEnv> {
  const find = (context: Context<ApiEnv>): JobSummary => {
    const id = context.req.param('id')!
    return jobs.get(id, scopeOf(context)) ?? refuse(404, `There is no job ${id}.`)
  }
  const requireState = (context: Context<ApiEnv>, states: State[], advice = ''): string => {
    const { id, state } = find(context)
    return states.includes(state) ? id : refuse(409, `Job ${id} is ${state}.${advice}`)
  }

  const routes = new Hono<ApiEnv>()
    .get('/', (context) => context.json(jobs.list(scopeOf(context))))
    .post('/', limitBody, zValidator('json', submissionSchema, refuseInvalid), (context) => {
      const { caller } = context.var
      const { priority = 0, ...submission } = context.req.valid('json')
      const hashes = submission.files.map((file) => file.hash)
      const [hash] = storage.uploads.missing(caller, hashes)
      if (hash) refuse(400, `${submission.files[hashes.indexOf(hash)].name} has not been uploaded.`)
      return context.json(jobs.get(jobs.submit(submission, caller.name, priority)), 201)
    })
    .get('/:id', (context) => context.json(find(context)))
    .delete('/:id', (context) => {
      const job = find(context)
      jobs.remove(requireState(context, ['done', 'failed', 'cancelled'], ' Cancel it first.'))
      return context.json(job)
    })
    .post('/:id/priority', limitBody, zValidator('json', priorityRequestSchema, refuseInvalid), (context) => {
      const id = requireState(context, [...UNENDED, 'failed', 'cancelled'])
      jobs.setPriority(id, context.req.valid('json').priority)
      return context.json(find(context))
    })
    .get('/:id/report', (context) => context.json(storage.jobs.report(requireState(context, ['done']))))

  for (const action of Object.keys(ACTIONS) as JobAction[]) {
    routes.post(`/:id/${action}`, (context) => {
      jobs[action](requireState(context, ACTIONS[action]))
      return context.json(find(context))
    })
  }
  for (const format of ['exr', 'png'] as const) {
    routes.get(`/:id/image.${format}`, async (context) => {
      // If the job is removed meanwhile, the picture may lack tiles.
      const image = await jobs
        .encodeImage(requireState(context, ['done']), format)
        .finally(() => find(context))
      return context.body(image, 200, { 'Content-Type': IMAGE_TYPES[format] })
    })
  }
  return routes
}
