/** The worker's side of the tracer pool. It answers each request once, in order. */
import type { BlobRef, CellRef } from '@idlelight/protocol'
import { SceneMemory, Tracer, type Work, type WorkResult, type Workspace } from '@idlelight/tracer'
import { BlobIntake } from './blob-intake.ts'

export type ThreadRequest =
  | { type: 'share'; kernel: WebAssembly.Module; view: Uint8Array; workspace: Workspace }
  | { type: 'copy'; kernel: WebAssembly.Module; view: Uint8Array; common: BlobRef }
  | { type: 'view'; view: Uint8Array }
  | { type: 'load'; index: number; cell: CellRef }
  /** The next bytes of the blob that the thread wants. */
  | { type: 'piece'; bytes: Uint8Array<ArrayBuffer> }
  | { type: 'release'; index: number }
  | { type: 'trace'; works: Work[] }

export type ThreadReply = { results: WorkResult[]; copyBytes: number; wanted?: BlobRef } | { error: string }

export function serveTracing(
  reply: (reply: ThreadReply, transfer: ArrayBuffer[]) => void,
): (request: ThreadRequest) => void {
  let tracer: Tracer
  let site: { kernel: WebAssembly.Module; workspace: Workspace }
  /** Only where the scene cannot be shared. */
  let copy: SceneMemory | undefined
  const intake = new BlobIntake()

  async function perform(request: ThreadRequest): Promise<WorkResult[]> {
    switch (request.type) {
      case 'trace':
        return tracer.trace(request.works)
      case 'share':
        site = request
        tracer = new Tracer(site.kernel, site.workspace, request.view)
        break
      case 'copy':
        await intake.start(async (read) => {
          copy = await SceneMemory.open(request.common, read)
          site = { kernel: request.kernel, workspace: copy.reserveWorkspace() }
          tracer = new Tracer(site.kernel, site.workspace, request.view)
        })
        break
      case 'view':
        tracer = new Tracer(site.kernel, site.workspace, request.view)
        break
      case 'load':
        await intake.start(async (read) => copy?.loadCell(request.index, request.cell, read))
        break
      case 'piece':
        await intake.add(request.bytes)
        break
      case 'release':
        copy?.releaseCell(request.index)
        break
    }
    return []
  }

  let turn = Promise.resolve()
  return (request) => {
    turn = turn
      .then(() => perform(request))
      .then((results) =>
        reply({ results, copyBytes: copy?.byteLength ?? 0, wanted: intake.wanted }, buffersOf(results)),
      )
      .catch((error: unknown) => reply({ error: String(error) }, []))
  }
}

function buffersOf(results: WorkResult[]): ArrayBuffer[] {
  const views = results.flatMap(({ tile, groups }) => [
    tile.pixels,
    tile.sums,
    ...groups.map((it) => it.bytes),
  ])
  return views.map((view) => view.buffer as ArrayBuffer)
}
