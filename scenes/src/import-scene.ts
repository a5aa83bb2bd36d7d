/** The two steps from a path to a scene: find its files where they are, then import them anywhere. */
import { stat } from 'node:fs/promises'
import { basename, dirname, resolve } from 'node:path'
import { FileFinder } from './files/file-finder.ts'
import type { SceneFiles } from './files/scene-files.ts'
import type { MeshStore } from './mesh-store.ts'
import type { Scene } from './model.ts'
import { findPbrtFiles } from './pbrt/find-files.ts'
import { importPbrt } from './pbrt/import-pbrt.ts'
import { SceneError } from './scene-error.ts'
import { Tally } from './tally.ts'
import { Warnings } from './warnings.ts'

/** Lists every file that the scene at `path` needs. It decodes no mesh and no image. */
export async function findSceneFiles(path: string): Promise<SceneFiles & { warnings: string[] }> {
  const stats = await stat(path).catch((error: NodeJS.ErrnoException) => {
    throw new SceneError(error.code === 'EACCES' ? 'permission denied' : 'there is no such file', {
      file: path,
    })
  })
  if (!stats.isFile()) {
    const what = stats.isDirectory() ? 'a folder' : 'not an ordinary file'
    throw new SceneError(`this is ${what}; name the scene's .pbrt file`, { file: path })
  }
  checkExtension(path)

  const entry = basename(path)
  const warnings = new Warnings()
  const finder = new FileFinder(dirname(resolve(path)), warnings)
  await findPbrtFiles(entry, finder)
  finder.throwIfMissing()
  return { entry, files: finder.found, warnings: warnings.list() }
}

/** Opens nothing but the paths in `files`, whatever the scene names. With a `store`, its meshes and images may lie on disk. */
export async function importScene(
  files: SceneFiles,
  store?: MeshStore,
  tally = new Tally(),
): Promise<{ scene: Scene; warnings: string[] }> {
  checkExtension(files.entry)
  const warnings = new Warnings()
  const scene = await importPbrt(files, warnings, tally, store)
  return { scene, warnings: warnings.list() }
}

function checkExtension(file: string): void {
  if (/\.pbrt(\.gz)?$/i.test(file)) return
  throw new SceneError('this kind of file is not supported; a scene ends in .pbrt or .pbrt.gz', { file })
}
