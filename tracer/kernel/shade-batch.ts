// Shades a batch of hits one step at a time. Steps that work on a BSDF take a quad at once. The others are each a long
// chain for one hit, so a short loop over many lets the processor work on several.
import { aimBounces, evaluateBounces, finishBounce, roundBounce, scatterBounce } from './bounce'
import { BATCH_SIZE, quads, vertexCount, vertices } from './hit-batches'
import { arrive, goOn } from './path'
import { drawStratified, Use } from './sampler'
import { castShadowRays } from './shadow-batch'
import { RayQueue, TracedRay } from './traced-ray'
import { splat } from './vector'
import { Vectors } from './vectors'
import { Vertex } from './vertex'
import { reserveNumbers, reserveRecord } from './workspace'

/** Those whose paths go on. */
const live = reserveNumbers<Vertex>(BATCH_SIZE)
let liveCount: u32 = 0
/** A bit for each quad whose BSDFs are wanted. */
let wantedQuads: u32 = 0
const towardViewer = reserveRecord<Vectors>()

/** Whether a path ends cannot be predicted, so it is written to both places and one of them counts it. */
function keepIf(goesOn: bool, vertex: Vertex, unused: RayQueue): void {
  live.set(liveCount, vertex)
  liveCount += u32(goesOn)
  unused.pushIf(!goesOn, vertex.ray)
}

function takeLive(): u32 {
  const count = liveCount
  liveCount = 0
  return count
}

function arriveAll(unused: RayQueue): void {
  wantedQuads = 0
  for (let index: u32 = 0; index < vertexCount; index++) {
    const vertex = vertices.at(index)
    const needsBsdf = arrive(vertex.enter())
    wantedQuads |= u32(needsBsdf) << vertex.quadIndex
    keepIf(needsBsdf, vertex, unused)
  }
  for (let left = wantedQuads; left !== 0; left &= left - 1) {
    const quad = quads.at(ctz(left))
    towardViewer.gather(quad.rays, offsetof<TracedRay>('direction'))
    towardViewer.scale(splat(-1))
    quad.bsdfs.prepare(quad.points.a.surface.material, quad.points, towardViewer)
  }
  for (let index: u32 = 0, count = takeLive(); index < count; index++) {
    const vertex = live.at(index)
    keepIf(goOn(vertex.enter()), vertex, unused)
  }
}

function drawAll(): void {
  for (let index: u32 = 0; index < liveCount; index++) {
    const vertex = live.at(index)
    vertex.random = drawStratified(vertex.ray, vertex.ray.depth, Use.scatter)
  }
}

function bounceAll(unused: RayQueue, born: RayQueue): void {
  for (let left = wantedQuads; left !== 0; left &= left - 1) aimBounces(quads.at(ctz(left)))
  for (let index: u32 = 0, count = takeLive(); index < count; index++) {
    const vertex = live.at(index)
    keepIf(roundBounce(vertex), vertex, unused)
  }
  for (let left = wantedQuads; left !== 0; left &= left - 1) evaluateBounces(quads.at(ctz(left)))
  for (let index: u32 = 0, count = takeLive(); index < count; index++) {
    const vertex = live.at(index)
    keepIf(scatterBounce(vertex), vertex, unused)
  }
  for (let index: u32 = 0, count = takeLive(); index < count; index++) {
    const ray = live.at(index).enter()
    const goesOn = finishBounce(ray)
    born.pushIf(goesOn, ray)
    unused.pushIf(!goesOn, ray)
  }
}

/**
 * For the batch that was last taken. Shadow rays come out of `unused`, and rays that end go into it. Those that are to be
 * launched go into `born`.
 */
export function shadeBatch(unused: RayQueue, born: RayQueue): void {
  arriveAll(unused)
  drawAll()
  castShadowRays(live, liveCount, unused, born)
  bounceAll(unused, born)
}
