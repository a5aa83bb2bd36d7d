import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { getRequestListener } from '@hono/node-server'
import { formatInvite } from '@idlelight/protocol'
import { meshVersion } from '@idlelight/protocol/mesh'
import { Dispatcher } from './dispatcher.ts'
import { createApi } from './http/api.ts'
import { createApp } from './http/app.ts'
import { listen } from './http/listen.ts'
import { Jobs } from './jobs.ts'
import { openGate } from './mesh/gate.ts'
import { openStorage } from './storage/storage.ts'

export interface CoordinatorOptions {
  data: string
  host: string
  /** 0 takes a free one. */
  port: number
  /** The built files of the tab's page. */
  tabFolder: string
  /** No job starts until this many volunteers have joined. Default: 0. */
  quorum?: number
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
  const { quorum = 0, warn } = options
  const version = await meshVersion(
    await readFile(new URL(import.meta.resolve('@idlelight/tracer/kernel.wasm'))),
  )
  const storage = await openStorage(options.data)
  const { key, invite, token } = storage.secrets
  const dispatcher = new Dispatcher({ store: storage.jobs, version, invite, quorum, warn })
  const jobs = new Jobs(storage, dispatcher, version, warn)

  const app = createApp(
    createApi(storage, jobs, () => dispatcher.nodes),
    options.tabFolder,
    warn,
  )
  const respond = getRequestListener(app.fetch, { overrideGlobalObjects: false })
  // A large upload over a slow link may take longer than Node's five minutes.
  const server = createServer({ requestTimeout: 0 }, (request, response) => void respond(request, response))
  const gate = await openGate({
    server,
    key,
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
    const url = await listen(server, options.host, options.port)
    return { url, invite: formatInvite(url, invite), token, stop }
  } catch (error) {
    await stop()
    throw error
  }
}
