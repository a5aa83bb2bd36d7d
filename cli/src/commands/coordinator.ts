import { once } from 'node:events'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { TAB_FOLDER } from '@idlelight/browser-agent'
import { startCoordinator } from '@idlelight/coordinator'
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
  console.log(flags.json ? JSON.stringify({ url, invite, token }) : greeting(url, invite, token))
  if (!signal.aborted) await once(signal, 'abort')
  await running.stop()
}

function greeting(url: string, invite: string, token: string): string {
  const onLoopback = /^(127\.|localhost$|\[::1\]$)/.test(new URL(url).hostname)
  return `The coordinator is at ${url}${onLoopback ? '\nOnly this machine can reach it. To let others in, add --host 0.0.0.0' : ''}

Volunteers open this invite in a browser, or pass it to "idlelight node":
  ${invite}

To submit a scene:
  idlelight submit SCENE -o picture.png --to ${url} --token ${token}`
}
