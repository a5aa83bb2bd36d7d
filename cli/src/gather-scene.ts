/** From what the user named to the files of a job. */
import { createHash, hash } from 'node:crypto'
import { createReadStream, mkdtempDisposableSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { readIfSmall } from '@idlelight/protocol/disk'
import type { LocatedScene } from '@idlelight/scenes'
import { warn } from './terminal.ts'
import { UsageError } from './usage-error.ts'

export interface LocalScene {
  entry: string
  files: { name: string; path: string; hash: string }[]
}

export interface GatherOptions {
  /** The path of an environment map. */
  env?: string
  /** To export from a .blend file. */
  frames?: number[] | 'all' | 'ends'
  /** The files stay on this machine, and are read once. Their paths are hashed in place of their contents. */
  inPlace?: boolean
}

/**
 * Finds every file that a scene needs, here, where a missing one can still be named to its author.
 * `environment` is the name of the `env` file among them. Disposing removes what was unpacked or exported.
 */
export async function gatherScene(
  path: string,
  { env, inPlace, ...wanted }: GatherOptions = {},
): Promise<LocalScene & Disposable & { environment?: string }> {
  using temporary = new DisposableStack()
  const found = await locate(path, temporary, wanted)
  found.throwIfMissing()
  found.warnings.forEach((warning) => warn(warning))
  const environment = env === undefined ? undefined : addEnvironment(found.files, env)
  const files: LocalScene['files'] = []
  for (const [name, path] of found.files)
    files.push({ name, path, hash: inPlace ? hash('sha256', path) : await hashFile(path) })
  const kept = temporary.move()
  return { entry: found.entry, files, environment, [Symbol.dispose]: () => kept.dispose() }
}

/** What is unpacked or exported lasts until `temporary` is disposed. */
export async function locate(
  path: string,
  temporary: DisposableStack,
  { frames }: GatherOptions = {},
): Promise<LocatedScene> {
  const { locateScene } = await import('@idlelight/scenes/locate')
  return locateScene(path, {
    makeFolder: () => temporaryFolder(temporary),
    async exportBlend(blend) {
      const { exportBlend } = await import('./blender/export-blend.ts')
      return exportBlend(blend, temporaryFolder(temporary), { frames })
    },
  })
}

export function temporaryFolder(owner: DisposableStack): string {
  return owner.use(mkdtempDisposableSync(join(tmpdir(), 'idlelight-scene-'))).path
}

/** @returns its name, which is none that the scene uses for another file */
function addEnvironment(files: Map<string, string>, path: string): string {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`--env: there is no file ${path}`)
  let name = basename(path)
  while (files.has(name) && files.get(name) !== resolve(path)) name = `env-${name}`
  files.set(name, resolve(path))
  return name
}

async function hashFile(path: string): Promise<string> {
  const digest = createHash('sha256')
  const bytes = readIfSmall(path)
  if (bytes) return digest.update(bytes).digest('hex')
  await pipeline(createReadStream(path), digest).catch((error: Error) => {
    throw new UsageError(`Cannot read ${path}: ${error.message}`)
  })
  return digest.digest('hex')
}
