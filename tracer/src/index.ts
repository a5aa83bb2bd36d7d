export { WORKSPACE_BYTES } from './layout/memory-map.ts'
export { SceneMemory, type Workspace } from './scene-memory.ts'
export { Tracer, type Work, type WorkResult } from './tracer.ts'
