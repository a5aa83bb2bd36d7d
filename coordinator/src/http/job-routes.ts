import type { OpenAPIHono } from '@hono/zod-openapi'
import type { Context } from 'hono'
import { z } from 'zod'
import type { Services } from './api.ts'
import type { ApiEnv } from './guards.ts'
import { jobOf, requireDenoiser, scopeOf } from './job-access.ts'
import { byId, gives, router, takes } from './operation.ts'
import { limitBody, refuse } from './refusals.ts'
import {
  continueRequestSchema,
  detailsQuerySchema,
  jobSchema,
  type JobSummary,
  priorityRequestSchema,
  reportSchema,
  submissionSchema,
} from './schemas.ts'

const UNENDED = ['preparing', 'waiting', 'rendering', 'paused'] as const

/** `states` are those in which each may be asked for. Asking for what is so already does no harm. */
const ACTIONS = {
  pause: { states: UNENDED, past: 'paused', summary: 'Set a job aside, with the tiles that it has' },
  resume: { states: UNENDED, past: 'resumed', summary: 'Go on with a paused job' },
  cancel: { states: [...UNENDED, 'cancelled'], past: 'cancelled', summary: 'Stop a job' },
  retry: {
    states: ['failed', 'cancelled'],
    past: 'retried',
    summary: 'Go on with a failed or cancelled job',
  },
} as const
export type JobAction = keyof typeof ACTIONS

const tags = ['Jobs']
const onJob = { tags, request: { params: byId }, responses: { 200: gives(jobSchema, 'The job') } }

export function jobRoutes({ storage, jobs, events }: Services): OpenAPIHono<ApiEnv> {
  const detailed = (job: JobSummary, { details }: { details?: string }): JobSummary =>
    details === 'true' ? jobs.withDetails(job) : job
  const note = (context: Context<ApiEnv>, past: string, { id, name }: JobSummary, more = ''): void =>
    events.note(`job.${past}`, `${context.var.caller.name} ${past} ${name}${more}.`, { job: id })

  const routes = router()
    .openapi(
      {
        method: 'get',
        path: '/',
        tags,
        summary: 'List the jobs that the token may see',
        request: { query: detailsQuerySchema },
        responses: { 200: gives(z.array(jobSchema), 'Oldest first') },
      },
      (context) =>
        context.json(
          jobs.list(scopeOf(context)).map((job) => detailed(job, context.req.valid('query'))),
          200,
        ),
    )
    .openapi(
      {
        method: 'post',
        path: '/',
        tags,
        summary: 'Submit a job, whose files have been uploaded',
        middleware: limitBody,
        request: { body: takes(submissionSchema) },
        responses: { 201: gives(jobSchema, 'The job') },
      },
      async (context) => {
        const { caller } = context.var
        const { priority = 0, ...submission } = context.req.valid('json')
        const { files, webhook } = submission
        if (submission.options.denoise) await requireDenoiser()
        if (webhook && !storage.webhooks.allows(webhook))
          refuse(
            403,
            `No admin has allowed that webhook address. Ask one to allow it, or all of ${new URL(webhook).origin}.`,
          )
        const hashes = files.map((file) => file.hash)
        const [hash] = storage.uploads.missing(caller, hashes)
        if (hash) refuse(400, `${files[hashes.indexOf(hash)].name} has not been uploaded.`)
        const job = jobs.get(jobs.submit(submission, caller.name, priority))!
        note(context, 'submitted', job)
        return context.json(job, 201)
      },
    )
    .openapi(
      {
        ...onJob,
        method: 'get',
        path: '/{id}',
        summary: 'Show a job',
        request: { params: byId, query: detailsQuerySchema },
      },
      (context) => context.json(detailed(jobOf(context, jobs), context.req.valid('query')), 200),
    )
    .openapi(
      { ...onJob, method: 'delete', path: '/{id}', summary: 'Delete a job that has ended' },
      (context) => {
        const job = jobOf(context, jobs, ['done', 'failed', 'cancelled'], ' Cancel it first.')
        jobs.remove(job.id)
        note(context, 'deleted', job)
        return context.json(job, 200)
      },
    )
    .openapi(
      {
        ...onJob,
        method: 'post',
        path: '/{id}/priority',
        summary: "Change a job's priority",
        middleware: limitBody,
        request: { params: byId, body: takes(priorityRequestSchema) },
      },
      (context) => {
        const job = jobOf(context, jobs, [...UNENDED, 'failed', 'cancelled'])
        const { priority } = context.req.valid('json')
        jobs.setPriority(job.id, priority)
        note(context, 'reprioritised', job, ` to ${priority}`)
        return context.json(jobOf(context, jobs), 200)
      },
    )
    .openapi(
      {
        ...onJob,
        method: 'post',
        path: '/{id}/continue',
        summary: 'Take a job that is done or cancelled to more samples, without redoing any',
        middleware: limitBody,
        request: { params: byId, body: takes(continueRequestSchema) },
      },
      (context) => {
        const job = jobOf(
          context,
          jobs,
          ['done', 'cancelled'],
          ' Only one that is done or cancelled can be continued.',
        )
        const { samplesPerPixel } = context.req.valid('json')
        const begun = storage.jobs.samplesBegun(job.id)
        if (samplesPerPixel < begun)
          refuse(
            400,
            `Job ${job.id} already has ${begun} samples a pixel. Give the number that it should have in all.`,
          )
        if (samplesPerPixel > begun || job.state !== 'done') {
          jobs.continue(job.id, samplesPerPixel)
          note(context, 'continued', job, ` to ${samplesPerPixel} samples`)
        }
        return context.json(jobOf(context, jobs), 200)
      },
    )
    .openapi(
      {
        ...onJob,
        method: 'get',
        path: '/{id}/report',
        summary: 'Report on a job that is done',
        responses: { 200: gives(reportSchema, 'Its report') },
      },
      (context) => context.json(storage.jobs.report(jobOf(context, jobs, ['done']).id), 200),
    )

  for (const action of Object.keys(ACTIONS) as JobAction[]) {
    const { states, past, summary } = ACTIONS[action]
    routes.openapi({ ...onJob, method: 'post', path: `/{id}/${action}`, summary }, (context) => {
      const before = jobOf(context, jobs, states)
      jobs[action](before.id)
      const job = jobOf(context, jobs)
      if (job.state !== before.state) note(context, past, job)
      return context.json(job, 200)
    })
  }
  return routes
}
