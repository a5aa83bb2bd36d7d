/** The worker's side of the tracer pool. It answers each request once, in order. */
import type { CellRef } from '@idlelight/protocol'
import { SceneMemory, Tracer, type Work, type WorkResult, type Workspace } from '@idlelight/tracer'

export type ThreadRequest =
  | { type: 'share'; kernel: WebAssembly.Module; view: Uint8Array; workspace: Workspace }
  | { type: 'copy'; kernel: WebAssembly.Module; view: Uint8Array; common: Uint8Array }
  | { type: 'load'; index: number; cell: CellRef; blobs: Map<string, Uint8Array> }
  | { type: 'release'; index: number }
  | { type: 'trace'; works: Work[] }

export type ThreadReply = { results: WorkResult[]; copyBytes: number } | { error: string }

export function serveTracing(
  reply: (reply: ThreadReply, transfer: ArrayBuffer[]) => void,
): (request: ThreadRequest) => void {
  let tracer: Tracer
  /** Only where the scene cannot be shared. */
  let copy: SceneMemory | undefined

  async function perform(request: ThreadRequest): Promise<WorkResult[]> {
    switch (request.type) {
      case 'trace':
        return tracer.trace(request.works)
      case 'share':
        tracer = new Tracer(request.kernel, request.workspace, request.view)
        break
      case 'copy':
        copy = new SceneMemory(request.common)
        tracer = new Tracer(request.kernel, copy.reserveWorkspace(), request.view)
        break
      case 'load':
        await copy?.loadCell(request.index, request.cell, async ({ hash }) => request.blobs.get(hash)!)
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
      .then((results) => reply({ results, copyBytes: copy?.byteLength ?? 0 }, buffersOf(results)))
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
