import { loadBlob } from './layout/blob.ts'
import { VIEW_BYTES } from './layout/memory-map.ts'
import type { Workspace } from './scene-memory.ts'

export type EmitGroup = (
  slot: number,
  cell: number,
  rayCount: number,
  address: number,
  byteLength: number,
) => void

/** Starts a kernel in its workspace. Imports are grouped by the kernel file that declares them. */
export function instantiate(
  kernel: WebAssembly.Module,
  workspace: Workspace,
  view: Uint8Array,
  emitGroup?: EmitGroup,
): WebAssembly.Exports {
  const { memory, address, commonAddress } = workspace
  if (view.byteLength > VIEW_BYTES)
    throw new RangeError(`A view has at most ${VIEW_BYTES} bytes, not ${view.byteLength}.`)
  return new WebAssembly.Instance(kernel, {
    env: { memory },
    workspace: { workspaceAddress: address, viewAddress: loadBlob(memory, address, view), commonAddress },
    outbox: emitGroup ? { emitGroup } : {},
  }).exports
}

/** An address as the kernel exports it. Wasm hands those above 2 GB over as negative numbers. */
export function addressIn(global: WebAssembly.Global): number {
  return (global.value as number) >>> 0
}
