import { once } from 'node:events'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { TAB_FOLDER } from '@idlelight/browser-agent'
import { type Coordinator, startCoordinator } from '@idlelight/coordinator'
import { isLoopback } from '@idlelight/protocol'
import { warn } from '../terminal.ts'

export interface CoordinatorFlags {
  data?: string
  host: string
  port: number
  json?: boolean
}

export async function coordinator(flags: CoordinatorFlags, signal: AbortSignal): Promise<void> {
  const { data = join(homedir(), '.idlelight', 'coordinator'), host, port } = flags
  const running = await startCoordinator({ data, host, port, tabFolder: TAB_FOLDER, warn })
  const { url, invite, token } = running
  console.log(flags.json ? JSON.stringify({ url, invite, token }) : greeting(running, host))
  if (!signal.aborted) await once(signal, 'abort')
  await running.stop()
}

function greeting({ url, invite, token }: Coordinator, host: string): string {
  const hint = isLoopback(host)
    ? '\nOnly this machine can reach it. To let others in, add --host 0.0.0.0'
    : ''
  return `The coordinator is at ${url}${hint}

Volunteers open this invite in a browser, or pass it to "idlelight node":
  ${invite}

To submit a scene:
  idlelight submit SCENE -o picture.png --to ${url} --token ${token}`
}
