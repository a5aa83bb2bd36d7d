import { once } from 'node:events'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { TAB_FOLDER } from '@idlelight/browser-agent'
import { type Coordinator, type CoordinatorOptions, startCoordinator } from '@idlelight/coordinator'
import { isLoopback } from '@idlelight/protocol'
import { warn } from '../terminal.ts'
import { UsageError } from '../usage-error.ts'

export interface CoordinatorFlags {
  data?: string
  host: string
  port: number
  keep?: number
  audits: boolean
  tls?: boolean
  cert?: string
  key?: string
  json?: boolean
}

export async function coordinator(flags: CoordinatorFlags, signal: AbortSignal): Promise<void> {
  const { data = join(homedir(), '.idlelight', 'coordinator'), host, port, keep: keepMs } = flags
  const running = await startCoordinator({
    data,
    host,
    port,
    keepMs,
    audits: flags.audits,
    tls: tlsOf(flags),
    tabFolder: TAB_FOLDER,
    warn,
  })
  const { url, invite, token } = running
  console.log(flags.json ? JSON.stringify({ url, invite, token }) : greeting(running, host))
  if (!signal.aborted) await once(signal, 'abort')
  await running.stop()
}

function tlsOf({ tls, cert, key }: CoordinatorFlags): CoordinatorOptions['tls'] {
  if (cert && key) return { cert, key }
  if (cert ?? key) throw new UsageError('Give both --cert and --key, or --tls alone to have them made.')
  return tls ? 'generated' : undefined
}

function greeting({ url, invite, token, pin }: Coordinator, host: string): string {
  const hint = isLoopback(host)
    ? '\nOnly this machine can reach it. To let others in, add --host 0.0.0.0'
    : ''
  const trust = pin
    ? `\nIts certificate is self-signed, so browsers will warn. The SHA-256 of its public key is\n  ${pin}`
    : ''
  return `The coordinator is at ${url}${hint}${trust}

Volunteers open this invite in a browser, or pass it to "idlelight node":
  ${invite}

To submit a scene:
  idlelight submit SCENE -o picture.png --to ${url} --token ${token}`
}
