// Nearest hits on one thread: the same triangles and rays through the kernel and through Embree.
import { findSceneFiles, importScene } from '@idlelight/scenes'
import { corpusScene, THESIS_SCENES } from './corpus.ts'
import { compileEmbreeTimer, startEmbree, type Timed } from './embree.ts'
import { type Figure, median } from './figures.ts'
import { createIntersector, type Intersector, RAY_FLOATS } from './intersector.ts'
import { makeRaySets } from './ray-sets.ts'
import { cornersOf, meshesOf } from './triangles.ts'

const TURNS = 25
const LEAST_AGREEMENT = 0.999

function checkAgreement(ours: Float32Array, theirs: Float32Array): void {
  const isClose = (a: number, b: number): boolean => a === b || Math.abs(a - b) < 1e-3 * (1 + Math.min(a, b))
  const agreeing = ours.filter((distance, index) => isClose(distance, theirs[index])).length
  if (agreeing < LEAST_AGREEMENT * ours.length)
    throw new Error(`Only ${agreeing} of ${ours.length} hits are Embree's.`)
}

function total(seconds: number[]): number {
  return seconds.reduce((sum, part) => sum + part)
}

/** Other tenants of the machine only ever add time, so each slice counts with its fastest turn. */
function fastest(turns: Timed['sliceSeconds'][]): number {
  return total(turns[0].map((_, slice) => Math.min(...turns.map((turn) => turn[slice]))))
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
  const [ours, theirs]: number[][][] = [[], []]
  while (ours.length < TURNS) {
    ours.push(intersector.trace(rays).sliceSeconds)
    theirs.push((await embree.trace()).sliceSeconds)
  }
  const speed = (turns: number[][]): string => (rays.length / RAY_FLOATS / 1e6 / fastest(turns)).toFixed(2)
  const typical = median(ours.map((turn, index) => total(theirs[index]) / total(turn))).toFixed(2)
  const detail = `${speed(ours)} M rays/s; Embree ${embree.version} ${speed(theirs)}; median turn ${typical}×`
  return { value: fastest(theirs) / fastest(ours), unit: '× Embree', detail }
}

export async function* benchTraversal(folder: string): AsyncGenerator<Figure> {
  const timer = compileEmbreeTimer(folder)
  for (const name of THESIS_SCENES) {
    const { scene } = await importScene(await findSceneFiles(corpusScene(name)))
    const corners = cornersOf(meshesOf(scene))
    const intersector = await createIntersector(scene)
    const { camera, paths } = makeRaySets(intersector, corners)
    yield { name: `${name}, whole paths`, atLeast: 1, ...(await compare(timer, intersector, corners, paths)) }
    yield { name: `${name}, camera rays only`, ...(await compare(timer, intersector, corners, camera)) }
  }
}
