import { Hono } from 'hono'
import { adminOnly, type ApiEnv } from './guards.ts'
import { refuse } from './refusals.ts'
import type { NodeSummary } from './schemas.ts'

export function nodeRoutes(nodes: () => NodeSummary[], release: (id: string) => void): Hono<ApiEnv> {
  const find = (id: string): NodeSummary =>
    nodes().find((node) => node.id === id) ?? refuse(404, `There is no volunteer ${id}.`)
  return new Hono<ApiEnv>()
    .get('/', (context) => context.json(nodes()))
    .post('/:id/release', adminOnly, (context) => {
      const { id } = find(context.req.param('id'))
      release(id)
      return context.json(find(id))
    })
}
