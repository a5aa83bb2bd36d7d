/** The commands that talk to a running coordinator. */
import { formatBytes } from '@idlelight/protocol'
import { ApiClient } from '../api-client.ts'
import { followJob } from '../follow-job.ts'
import { checkOutputs, type OutputFlags, saveOutputs } from '../outputs.ts'
import { gatherScene, type SceneFlags, submitScene } from '../submission.ts'
import { printTable, say } from '../terminal.ts'

interface RemoteFlags {
  to: string
  token: string
}

export type SubmitFlags = RemoteFlags & SceneFlags & OutputFlags
export type ListFlags = RemoteFlags & { json?: boolean }
export type FetchFlags = ListFlags & OutputFlags

function connect({ to, token }: RemoteFlags, signal: AbortSignal): ApiClient {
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

export async function cancel(id: string, flags: ListFlags, signal: AbortSignal): Promise<void> {
  const job = await connect(flags, signal).cancel(id)
  if (flags.json) console.log(JSON.stringify(job))
  else say(`Job ${id} is cancelled.`)
}

export async function jobs(flags: ListFlags, signal: AbortSignal): Promise<void> {
  const all = await connect(flags, signal).jobs()
  if (flags.json) return console.log(JSON.stringify(all))
  printTable(
    ['ID', 'NAME', 'STATE', 'PROGRESS', ''],
    all.map((job) => [job.id, job.name, job.state, `${Math.floor(job.progress * 100)}%`, job.reason ?? '']),
  )
}

export async function nodes(flags: ListFlags, signal: AbortSignal): Promise<void> {
  const all = await connect(flags, signal).nodes()
  if (flags.json) return console.log(JSON.stringify(all))
  printTable(
    ['NAME', 'KIND', 'STATE', 'THREADS', 'MEMORY', 'CELLS', 'LINKS'],
    all.map(({ name, kind, state, threads, memoryBytes, cells, links }) => {
      const kinds = [...new Set(links.map((link) => link.kind))].join(', ')
      return [name, kind, state, `${threads}`, formatBytes(memoryBytes), `${cells.length}`, kinds]
    }),
  )
}
