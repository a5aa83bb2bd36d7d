import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { getRequestListener } from '@hono/node-server'
import { formatInvite, formatToken } from '@idlelight/protocol'
import { meshVersion } from '@idlelight/protocol/mesh'
import { Dispatcher } from './dispatcher.ts'
import type { Publisher } from './http/access-routes.ts'
import { createApi } from './http/api.ts'
import { createApp } from './http/app.ts'
import { HTTP_LIMITS, type HttpLimits } from './http/limits.ts'
import { listen } from './http/listen.ts'
import { Jobs } from './jobs.ts'
import { openGate } from './mesh/gate.ts'
import { openStorage } from './storage/storage.ts'

const DEFAULT_KEEP_MS = 30 * 24 * 60 * 60 * 1000

export interface CoordinatorOptions {
  data: string
  host: string
  /** 0 takes a free one. */
  port: number
  /** The built files of the tab's page. */
  tabFolder: string
  /** No job starts until this many volunteers have joined. Default: 0. */
  quorum?: number
  /** How long a job stays after it has ended. Default: 30 days. */
  keepMs?: number
  /** Default: `HTTP_LIMITS`. */
  limits?: Partial<HttpLimits>
  warn: (text: string) => void
}

export interface Coordinator {
  url: string
  invite: string
  token: string
  stop(): Promise<void>
}

/** One port serves the tab's page, the API and the mesh. */
export async function startCoordinator(options: CoordinatorOptions): Promise<Coordinator> {
  const { quorum = 0, keepMs = DEFAULT_KEEP_MS, warn } = options
  const version = await meshVersion(
    await readFile(new URL(import.meta.resolve('@idlelight/tracer/kernel.wasm'))),
  )
  const storage = await openStorage(options.data, keepMs)
  const { key, invite, token } = storage.secrets
  const dispatcher = new Dispatcher({
    store: storage.jobs,
    version,
    admit: (secret, peerId) => storage.invites.admit(secret, peerId),
    quorum,
    warn,
  })
  const jobs = new Jobs(storage, dispatcher, version, warn)

  let url = ''
  const publisher: Publisher = {
    token: (secret) => formatToken(secret),
    invite: (secret) => formatInvite(url, secret),
  }
  const api = createApi({
    storage,
    jobs,
    limits: { ...HTTP_LIMITS, ...options.limits },
    publisher,
    nodes: () => dispatcher.nodes,
    expel: (id) => dispatcher.fleet.expel(id),
  })
  const app = createApp(api, options.tabFolder, warn)
  const respond = getRequestListener(app.fetch, { overrideGlobalObjects: false })
  // A large upload over a slow link may take longer than Node's five minutes.
  const server = createServer({ requestTimeout: 0 }, (request, response) => void respond(request, response))
  const gate = await openGate({
    server,
    key: Buffer.from(key, 'hex'),
    fleet: dispatcher.fleet,
    cells: storage.cells,
    traffic: dispatcher.traffic,
  })

  async function stop(): Promise<void> {
    dispatcher.close()
    server.close().closeAllConnections()
    await Promise.all([gate.stop(), jobs.close()])
    storage.close()
  }

  try {
    url = await listen(server, options.host, options.port)
    return { url, invite: publisher.invite(invite), token: publisher.token(token), stop }
  } catch (error) {
    await stop()
    throw error
  }
}
