// A million instances, and one huge image, on daemons that cannot hold the whole.
import { mkdtempDisposableSync } from 'node:fs'
import { join } from 'node:path'
import type { Figure } from './figures.ts'
import { writeForest, writeMappedTerrain } from './giant-scenes.ts'
import { measureFleet } from './memory.ts'

export async function* benchGiants(parent: string): AsyncGenerator<Figure> {
  using folder = mkdtempDisposableSync(join(parent, 'giants-'))
  const forest = writeForest(folder.path, 1000)
  yield* measureFleet('1 M instances', folder.path, forest, { volunteers: 4, grantMegabytes: 160 })
  const mapped = await writeMappedTerrain(folder.path, 12288)
  yield* measureFleet('a 432 MB image', folder.path, mapped, { volunteers: 8, grantMegabytes: 192 })
}
