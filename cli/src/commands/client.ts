/** The commands that talk to a running coordinator. */
import type { JobAction } from '@idlelight/coordinator'
import { formatBytes } from '@idlelight/protocol'
import { ApiClient } from '../api-client.ts'
import { followJob } from '../follow-job.ts'
import { checkOutputs, type OutputFlags, saveOutputs } from '../outputs.ts'
import { gatherScene, type SceneFlags, submitScene } from '../submission.ts'
import { printTable, say } from '../terminal.ts'
import { UsageError } from '../usage-error.ts'

interface RemoteFlags {
  to: string
  token: string
}

export type SubmitFlags = RemoteFlags & SceneFlags & OutputFlags & { priority?: number }
export type ListFlags = RemoteFlags & { json?: boolean }
export type FetchFlags = ListFlags & OutputFlags

export function connect({ to, token }: RemoteFlags, signal: AbortSignal): ApiClient {
  return new ApiClient(to, token, signal)
}

/** Even with nothing to save, it stays until the scene is imported, so that its author hears of any mistake. */
export async function submit(scenePath: string, flags: SubmitFlags, signal: AbortSignal): Promise<void> {
  const outputs = checkOutputs(flags)
  const api = connect(flags, signal)
  const id = await submitScene(api, await gatherScene(scenePath), flags)
  console.log(id)
  const saves = outputs.image !== undefined || outputs.report !== undefined
  await followJob(api, id, ({ state }) => (saves ? state === 'done' : state !== 'preparing'))
  if (saves) await saveOutputs(api, id, outputs)
}

export async function fetchJob(id: string, flags: FetchFlags, signal: AbortSignal): Promise<void> {
  const outputs = checkOutputs(flags)
  const api = connect(flags, signal)
  // A coordinator that has never answered is more likely a wrong address than a restart.
  await api.job(id)
  const job = await followJob(api, id, ({ state }) => state === 'done')
  await saveOutputs(api, id, outputs)
  if (flags.json) console.log(JSON.stringify(job))
}

export async function act(
  action: JobAction,
  id: string,
  flags: ListFlags,
  signal: AbortSignal,
): Promise<void> {
  const job = await connect(flags, signal).act(id, action)
  if (flags.json) console.log(JSON.stringify(job))
  else say(`Job ${id} is ${job.state}.`)
}

export async function setPriority(
  id: string,
  priority: number,
  flags: ListFlags,
  signal: AbortSignal,
): Promise<void> {
  const job = await connect(flags, signal).setPriority(id, priority)
  if (flags.json) console.log(JSON.stringify(job))
  else say(`Job ${id} has priority ${priority}.`)
}

export async function remove(id: string, flags: ListFlags, signal: AbortSignal): Promise<void> {
  const job = await connect(flags, signal).remove(id)
  if (flags.json) console.log(JSON.stringify(job))
  else say(`Job ${id} is removed.`)
}

export async function jobs(flags: ListFlags, signal: AbortSignal): Promise<void> {
  const all = await connect(flags, signal).jobs()
  if (flags.json) return console.log(JSON.stringify(all))
  // One person with one queue needs neither column.
  const shared = all.some((job) => job.submitter ?? job.priority)
  printTable(
    ['ID', 'NAME', 'STATE', 'PROGRESS', ...(shared ? ['PRIORITY', 'SUBMITTER'] : []), ''],
    all.map(({ id, name, state, progress, priority = 0, submitter = 'admin', reason = '' }) => [
      id,
      name,
      state,
      `${Math.floor(progress * 100)}%`,
      ...(shared ? [`${priority}`, submitter] : []),
      reason,
    ]),
  )
}

export async function nodes(flags: ListFlags, signal: AbortSignal): Promise<void> {
  const all = await connect(flags, signal).nodes()
  if (flags.json) return console.log(JSON.stringify(all))
  printTable(
    ['NAME', 'KIND', 'STATE', 'THREADS', 'MEMORY', 'CELLS', 'LINKS', ''],
    all.map(({ name, kind, state, threads, memoryBytes, cells, links, reason }) => {
      const kinds = [...new Set(links.map((link) => link.kind))].join(', ')
      return [
        name,
        kind,
        state,
        `${threads}`,
        formatBytes(memoryBytes),
        `${cells.length}`,
        kinds,
        reason ?? '',
      ]
    }),
  )
}

export async function release(volunteer: string, flags: ListFlags, signal: AbortSignal): Promise<void> {
  const api = connect(flags, signal)
  const matches = (await api.nodes()).filter(
    ({ id, name, state }) => state === 'quarantined' && [id, name].includes(volunteer),
  )
  if (matches.length === 0) throw new UsageError(`No volunteer called ${volunteer} is quarantined.`)
  if (matches.length > 1)
    throw new UsageError(
      `Several have that name. Give one of these: ${matches.map(({ id }) => id).join(', ')}`,
    )
  const node = await api.release(matches[0].id)
  if (flags.json) console.log(JSON.stringify(node))
  else say(`${node.name} is ${node.state}.`)
}
