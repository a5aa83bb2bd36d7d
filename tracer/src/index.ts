export { WORKSPACE_BYTES } from './layout/memory-map.ts'
export { type ReadBlob, SceneMemory, type Workspace } from './scene-memory.ts'
export { Tracer, type Work, type WorkResult } from './tracer.ts'
