import { runDaemon } from '@idlelight/node'
import type { Invite } from '@idlelight/protocol'
import { say, warn } from '../terminal.ts'

export interface NodeFlags {
  data?: string
  threads?: number
  memory?: number
  cache?: number
  name?: string
}

export function node(
  invite: Invite,
  { data, threads, memory, cache, name }: NodeFlags,
  signal: AbortSignal,
): Promise<void> {
  const coordinator = `the coordinator at ${invite.host}, port ${invite.port}`
  const onConnection = (joined: boolean): void =>
    say(
      joined ? `Joined ${coordinator}.` : `No connection to ${coordinator}. Trying again until there is one.`,
    )
  return runDaemon(
    { invite, data, threads, memoryBytes: memory, cacheBytes: cache, name, onConnection, warn },
    signal,
  )
}
