// Nearest hits on one thread: the same triangles and rays through the kernel and through Embree.
import { findSceneFiles, importScene, type Scene } from '@idlelight/scenes'
import { corpusScene, THESIS_SCENES } from './corpus.ts'
import { compileEmbreeTimer, startEmbree } from './embree.ts'
import { type Figure, median } from './figures.ts'
import { createIntersector, type Intersector, RAY_FLOATS } from './intersector.ts'
import { joined, makeRaySets } from './ray-sets.ts'

const ROUNDS = 9
const LEAST_AGREEMENT = 0.999

/** Nine floats for each triangle, in the order of their ids. */
function cornersOf({ shapes, instances }: Scene): Float32Array {
  const meshes = shapes.filter((shape) => shape.kind === 'mesh')
  if (meshes.length < shapes.length || instances.length > 0)
    throw new Error('Embree is only given plain meshes here.')
  return joined(
    meshes.map(({ indices, positions }) =>
      Float32Array.from(
        { length: 3 * indices.length },
        (_, index) => positions[3 * indices[Math.floor(index / 3)] + (index % 3)],
      ),
    ),
  )
}

function checkAgreement(ours: Float32Array, theirs: Float32Array): void {
  const agreeing = ours.filter(
    (distance, index) =>
      distance === theirs[index] ||
      (Math.abs(distance - theirs[index]) < 1e-3 * (1 + theirs[index]) && theirs[index] < Infinity),
  )
  if (agreeing.length < LEAST_AGREEMENT * ours.length)
    throw new Error(`Only ${agreeing.length} of ${ours.length} hits are Embree's.`)
}

async function compare(
  timer: string,
  intersector: Intersector,
  corners: Float32Array,
  rays: Float32Array,
): Promise<Omit<Figure, 'name'>> {
  using embree = await startEmbree(timer, corners, rays)
  // This first turn also warms both sides up.
  checkAgreement(intersector.trace(rays).distances, (await embree.trace()).distances)
  const rounds: { ours: number; theirs: number }[] = []
  while (rounds.length < ROUNDS)
    rounds.push({ ours: intersector.trace(rays).seconds, theirs: (await embree.trace()).seconds })
  const speed = (side: 'ours' | 'theirs'): string =>
    (rays.length / RAY_FLOATS / 1e6 / median(rounds.map((round) => round[side]))).toFixed(2)
  const value = median(rounds.map(({ ours, theirs }) => theirs / ours))
  return {
    value,
    unit: '× Embree',
    detail: `${speed('ours')} M rays/s; Embree ${embree.version} ${speed('theirs')}`,
  }
}

export async function* benchTraversal(folder: string): AsyncGenerator<Figure> {
  const timer = compileEmbreeTimer(folder)
  for (const name of THESIS_SCENES) {
    const { scene } = await importScene(await findSceneFiles(corpusScene(name)))
    const corners = cornersOf(scene)
    const intersector = await createIntersector(scene)
    const { camera, bounces } = makeRaySets(intersector, corners)
    yield {
      name: `${name}, whole paths`,
      atLeast: 1,
      ...(await compare(timer, intersector, corners, joined([camera, bounces]))),
    }
    yield { name: `${name}, camera rays only`, ...(await compare(timer, intersector, corners, camera)) }
  }
}
