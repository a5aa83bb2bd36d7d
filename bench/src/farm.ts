import { once } from 'node:events'
import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { IDLELIGHT } from './command.ts'
import type { Host } from './network.ts'

const JOIN_TIMEOUT_MS = 120_000

/** A coordinator on the first host, and a one-thread daemon for each. @returns the command that submits to them */
export async function startFarm(
  folder: string,
  hosts: Host[],
  address = '127.0.0.1',
  daemonFlags: string[] = [],
): Promise<string[]> {
  const [near] = hosts
  const data = (): string[] => ['--data', mkdtempSync(join(folder, 'data-'))]
  const coordinator = near.start([...IDLELIGHT, 'coordinator', '--json', '--host', address, ...data()])
  const signal = AbortSignal.timeout(JOIN_TIMEOUT_MS)
  const [line] = await once(coordinator.stdout, 'data', { signal })
  const { url, invite, token } = JSON.parse(String(line)) as Record<string, string>
  for (const host of hosts)
    host.start([...IDLELIGHT, 'node', invite, '--threads', '1', '--always', ...daemonFlags, ...data()])
  const client = ['--to', url, '--token', token]
  for (;;) {
    await sleep(2000, undefined, { signal })
    const [nodes] = await once(near.start([...IDLELIGHT, 'nodes', '--json', ...client]).stdout, 'data', {
      signal,
    })
    const idle = (JSON.parse(String(nodes)) as { state: string }[]).filter((node) => node.state === 'idle')
    if (idle.length === hosts.length) return [...near.prefix, ...IDLELIGHT, 'submit', ...client]
  }
}
