// For tests and benchmarks: runs an entry file of their own, over the kernel's modules, on a real scene.
// The scene needs a memory that no other module runs in, as each keeps its constants at the same place.
import { compile } from './compile.ts'
import { type EmitGroup, instantiate } from './src/instantiate.ts'
import type { Workspace } from './src/scene-memory.ts'

export async function compileProbe(
  entry: string,
): Promise<(workspace: Workspace, view: Uint8Array, emitGroup?: EmitGroup) => WebAssembly.Exports> {
  const module = await WebAssembly.compile(await compile(entry))
  return (workspace, view, emitGroup) => instantiate(module, workspace, view, emitGroup)
}
