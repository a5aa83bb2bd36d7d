import { Hono } from 'hono'
import type { Jobs } from '../jobs.ts'
import type { Storage } from '../storage/storage.ts'
import { inviteRoutes, type Publisher, tokenRoutes } from './access-routes.ts'
import { fileRoutes } from './file-routes.ts'
import { type ApiEnv, authenticate } from './guards.ts'
import { jobRoutes } from './job-routes.ts'
import type { HttpLimits } from './limits.ts'
import { nodeRoutes } from './node-routes.ts'
import type { NodeSummary } from './schemas.ts'

export interface ApiOptions {
  storage: Storage
  jobs: Jobs
  limits: HttpLimits
  publisher: Publisher
  nodes: () => NodeSummary[]
  /** Ends a volunteer's quarantine. */
  release: (id: string) => void
  /** Disconnects the volunteers that joined by an invite. */
  expel: (invite: string) => void
}

/** Everything under /api/v1. */
export function createApi({
  storage,
  jobs,
  limits,
  publisher,
  nodes,
  release,
  expel,
}: ApiOptions): Hono<ApiEnv> {
  return new Hono<ApiEnv>()
    .use(authenticate(storage.tokens, limits))
    .route('/nodes', nodeRoutes(nodes, release))
    .route('/files', fileRoutes(storage.uploads, limits.uploadBytes))
    .route('/jobs', jobRoutes(storage, jobs))
    .route('/tokens', tokenRoutes(storage.tokens, publisher))
    .route('/invites', inviteRoutes(storage.invites, publisher, expel))
}
