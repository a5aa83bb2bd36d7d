import { readFile } from 'node:fs/promises'
import { createServer, type RequestListener } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import { getRequestListener } from '@hono/node-server'
import { formatInvite, formatToken } from '@idlelight/protocol'
import { meshVersion } from '@idlelight/protocol/mesh'
import { Dispatcher } from './dispatcher.ts'
import type { Publisher } from './http/access-routes.ts'
import { createApp } from './http/app.ts'
import { loadCertificate, type TlsSource } from './http/certificate.ts'
import { HTTP_LIMITS, type HttpLimits } from './http/limits.ts'
import { formatUrl, hostOf, listen, publicName } from './http/listen.ts'
import type { JobSummary } from './http/schemas.ts'
import { Jobs } from './jobs.ts'
import { openGate } from './mesh/gate.ts'
import { type CoordinatorEvent, EventLog } from './monitoring/event-log.ts'
import { Monitor } from './monitoring/monitor.ts'
import { FIRST_ADMIN } from './storage/secrets.ts'
import { openStorage } from './storage/storage.ts'
import { Previews } from './studio/previews.ts'
import { Webhooks } from './studio/webhooks.ts'

const HEADERS_TIMEOUT_MS = 60_000
const DEFAULT_KEEP_MS = 30 * 24 * 60 * 60 * 1000

export interface CoordinatorOptions {
  data: string
  host: string
  /** 0 takes a free one. */
  port: number
  /** The origin at which others reach it, as through a DNS name or a proxy. Default: from `host` and `port`. */
  publicUrl?: string
  /** The built files of the tab's page. */
  tabFolder: string
  /** Without it, the port speaks plain HTTP. */
  tls?: TlsSource
  /** No job starts until this many volunteers have joined. Default: 0. */
  quorum?: number
  /** Whether a sample of pixels is checked on other volunteers. Default: true. */
  audits?: boolean
  /** Whether a large frame begins with thin passes, so that its preview fills early. Default: true. */
  previews?: boolean
  /** How long a job stays after it has ended. Default: 30 days. */
  keepMs?: number
  /** Default: `HTTP_LIMITS`. */
  limits?: Partial<HttpLimits>
  warn: (text: string) => void
  /** Hears all that goes into the admin's log. What `warn` hears comes here too, with the kind `warning`. */
  onEvent?: (event: CoordinatorEvent) => void
}

export interface Coordinator {
  url: string
  invite: string
  token: string
  /** Of a self-signed certificate. The invite and the token carry it. */
  pin?: string
  /** A daemon on this machine may read its cells there. */
  cellsFolder: string
  /** For the program that it runs in: as if the first admin had uploaded them, without a request for each. */
  takeFiles(files: { hash: string; path: string }[], how?: 'copy' | 'link'): Promise<void>
  /** For the same program: what the API would say of a job, for a small part of a request's cost. */
  jobOf(id: string, withDetails?: boolean): JobSummary | undefined
  stop(): Promise<void>
}

/** One port serves the pages, the API and the mesh. */
export async function startCoordinator(options: CoordinatorOptions): Promise<Coordinator> {
  const { quorum = 0, audits = true, previews = true, keepMs = DEFAULT_KEEP_MS } = options
  const version = await meshVersion(
    await readFile(new URL(import.meta.resolve('@idlelight/tracer/kernel.wasm'))),
  )
  const storage = await openStorage(options.data, keepMs)
  const name = options.publicUrl ? hostOf(options.publicUrl) : publicName(options.host)
  const certificate =
    options.tls &&
    (await loadCertificate(options.tls, options.data, name).catch((error: unknown) => {
      storage.close()
      throw error
    }))
  const pin = certificate?.pin
  const { key, invite, token } = storage.secrets
  const events = new EventLog(storage.journal, options.onEvent)
  const warn = (text: string): void => {
    options.warn(text)
    events.warn('warning', text)
  }
  const dispatcher = new Dispatcher({
    store: storage.jobs,
    volunteers: storage.volunteers,
    events,
    version,
    admit: (secret, peerId) => storage.invites.admit(secret, peerId),
    quorum,
    audits,
    previews,
    warn,
  })
  const jobs = new Jobs(storage, dispatcher, version, events, warn)
  const monitor = new Monitor(storage, dispatcher)

  let url = ''
  const webhooks = new Webhooks({
    store: storage.webhooks,
    events,
    jobOf: (id) => jobs.get(id),
    coordinatorUrl: () => url,
  })
  const publisher: Publisher = {
    get url() {
      return url
    },
    token: (secret) => formatToken(secret, pin),
    invite: (secret) => formatInvite(url, secret, pin),
  }
  const limits = { ...HTTP_LIMITS, ...options.limits }
  const services = {
    storage,
    jobs,
    dispatcher,
    monitor,
    events,
    limits,
    publisher,
    previews: new Previews(storage.jobs),
  }
  const app = createApp(services, options.tabFolder, warn)
  const respond = getRequestListener(app.fetch, { overrideGlobalObjects: false })
  const onRequest: RequestListener = (request, response) => void respond(request, response)
  // A large upload over a slow link may take longer than Node's five minutes.
  const timeouts = { requestTimeout: 0, headersTimeout: HEADERS_TIMEOUT_MS }
  const server = certificate
    ? createSecureServer({ ...timeouts, cert: certificate.cert, key: certificate.key }, onRequest)
    : createServer(timeouts, onRequest)
  const gate = await openGate({
    server,
    key: Buffer.from(key, 'hex'),
    permissions: dispatcher,
    fleet: dispatcher.fleet,
    cells: storage.cells,
    traffic: dispatcher.traffic,
  })

  async function stop(): Promise<void> {
    for (const part of [dispatcher, monitor, webhooks]) part.close()
    server.close().closeAllConnections()
    await Promise.all([gate.stop(), jobs.close()])
    events.close()
    storage.close()
  }

  try {
    const port = await listen(server, options.host, options.port)
    url =
      options.publicUrl ??
      (certificate ? formatUrl('https', certificate.nameFor(name), port) : formatUrl('http', name, port))
    events.note('coordinator.started', `The coordinator started at ${url}.`)
    return {
      url,
      invite: publisher.invite(invite),
      token: publisher.token(token),
      pin,
      cellsFolder: storage.cells.folder,
      takeFiles: (files, how = 'copy') => storage.uploads.take(FIRST_ADMIN, files, how),
      jobOf(id, withDetails) {
        const job = jobs.get(id)
        return job && withDetails ? jobs.withDetails(job) : job
      },
      stop,
    }
  } catch (error) {
    await stop()
    throw error
  }
}
