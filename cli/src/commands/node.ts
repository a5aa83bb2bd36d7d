import { runDaemon } from '@idlelight/node'
import type { Invite } from '@idlelight/protocol'
import { say, warn } from '../terminal.ts'

export interface NodeFlags {
  data?: string
  threads?: number
  memory?: number
  cache?: number
  name?: string
  always?: boolean
  onBattery?: boolean
}

export function node(
  invite: Invite,
  { data, threads, memory, cache, name, always, onBattery }: NodeFlags,
  signal: AbortSignal,
): Promise<void> {
  const coordinator = `the coordinator at ${invite.host}, port ${invite.port}`
  // A daemon that is refused at once says only that.
  let heldBack: string[] | undefined = []
  const log = (text: string): void => (heldBack ? void heldBack.push(text) : say(text))
  const onConnection = (joined: boolean): void => {
    say(
      joined ? `Joined ${coordinator}.` : `No connection to ${coordinator}. Trying again until there is one.`,
    )
    for (const text of heldBack ?? []) say(text)
    heldBack = undefined
  }
  const courtesy = always ? undefined : { onBattery, log }
  return runDaemon(
    { invite, data, threads, memoryBytes: memory, cacheBytes: cache, name, courtesy, onConnection, warn },
    signal,
  )
}
