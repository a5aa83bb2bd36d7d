import { type Place, quote, SceneError } from '../scene-error.ts'

export interface SceneFiles {
  /** The main file's base name. */
  entry: string
  /** A path on disk for `entry`, and for each name exactly as the scene spells it. */
  files: Map<string, string>
}

export function pathOf({ files }: SceneFiles, name: string, usedAt?: Place): string {
  const path = files.get(name)
  if (path === undefined) throw new SceneError(`${quote(name)} is not among the scene's files`, usedAt)
  return path
}
