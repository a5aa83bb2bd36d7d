import { enableCompileCache } from 'node:module'
import { fileURLToPath } from 'node:url'

// Stripping types and compiling libp2p is most of the start-up time. Workers and daemons inherit the setting.
process.env.NODE_COMPILE_CACHE ??= fileURLToPath(
  new URL('../../node_modules/.cache/idlelight', import.meta.url),
)
enableCompileCache(process.env.NODE_COMPILE_CACHE)

const { run } = await import('./run.ts')
await run(process.argv)
