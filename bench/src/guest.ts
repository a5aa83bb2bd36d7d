import { readFileSync } from 'node:fs'
import { Readable } from 'node:stream'
import { Agent, type Platform } from '@idlelight/node/agent'
import { GB, parseInvite } from '@idlelight/protocol'
import { generateKey } from '@idlelight/protocol/mesh'

const kernel = readFileSync(new URL(import.meta.resolve('@idlelight/tracer/kernel.wasm')))

/** The real agent, to run inside a benchmark's own process. It has one thread, no cache and no open port. */
export async function createGuest(
  invite: string,
  own: Pick<Platform, 'name' | 'startThread' | 'sharesMemory'>,
): Promise<Agent> {
  const platform: Platform = {
    ...own,
    kind: 'browser',
    key: await generateKey(),
    kernel,
    threads: 1,
    memoryBytes: GB,
    cache: { stream: () => Readable.from([]), put: async () => {}, hashes: async () => [] },
    network: async () => ({ transports: [], listen: [] }),
    warn: (text) => console.error(text),
  }
  return new Agent(platform, parseInvite(invite)!)
}
