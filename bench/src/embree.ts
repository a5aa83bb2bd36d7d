import { spawn, spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'

/** Rays are timed this many at a time. */
export const SLICE_RAYS = 8192

export interface Timed {
  sliceSeconds: number[]
  distances: Float32Array
}

export interface EmbreeRun extends Disposable {
  version: string
  trace(): Promise<Timed>
}

/** Compiles the timing program into `folder`, and returns its path. */
export function compileEmbreeTimer(folder: string): string {
  const program = join(folder, 'embree')
  const source = join(import.meta.dirname, '../peers/embree.c')
  const { status, stderr } = spawnSync('cc', ['-O2', source, '-o', program, '-lembree3'], {
    encoding: 'utf8',
  })
  if (status !== 0)
    throw new Error(`This needs a C compiler and Embree 3 (Debian: gcc, libembree-dev).\n${stderr ?? ''}`)
  return program
}

export async function startEmbree(
  program: string,
  corners: Float32Array,
  rays: Float32Array,
): Promise<EmbreeRun> {
  const [triangleFile, rayFile, distanceFile] = ['triangles', 'rays', 'distances'].map(
    (name) => `${program}.${name}`,
  )
  writeFileSync(triangleFile, corners)
  writeFileSync(rayFile, rays)
  const child = spawn(program, [triangleFile, rayFile, distanceFile, `${SLICE_RAYS}`], {
    stdio: ['pipe', 'pipe', 'inherit'],
  })
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]()
  const nextLine = async (): Promise<string> => {
    const line = await lines.next()
    if (line.done) throw new Error('The Embree timer ended early.')
    return line.value
  }
  return {
    version: await nextLine(),
    async trace() {
      child.stdin.write('\n')
      const sliceSeconds = (await nextLine()).trim().split(' ').map(Number)
      return { sliceSeconds, distances: new Float32Array(new Uint8Array(readFileSync(distanceFile)).buffer) }
    },
    [Symbol.dispose]: () => child.stdin.end(),
  }
}
