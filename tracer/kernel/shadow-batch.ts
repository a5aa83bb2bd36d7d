// Casts the shadow rays of a batch of vertices, one step at a time.
import { MAX_SHADOW_RAYS } from '../../protocol/kernel/ray'
import { Numbers } from './arrays'
import { Four, reserveWaiting } from './four'
import { BATCH_QUADS, quadCount, quads } from './hit-batches'
import { locate, MapPoint } from './lights/environment-map'
import { isGuided, Region, region, turnToRegion } from './lights/guide'
import { LightSample, turnToLightSample } from './lights/light-sample'
import { aimSamples, firstLight, MAX_SAMPLES, measureSample, sampleLights } from './lights/lights'
import { enterRegion } from './lights/regions'
import { weigh } from './new-ray'
import { lowBitsOf, Use } from './sampler'
import {
  countShadowRays,
  drawForShadow,
  followSample,
  startShadowRay,
  takeSide,
  weighShadowRay,
} from './shadow-ray'
import { RayQueue, TracedRay } from './traced-ray'
import { wOf } from './vector'
import { Vectors } from './vectors'
import { Vertex } from './vertex'
import { reserveNumbers, reserveRecord, reserveTable } from './workspace'

/** A shadow ray between two steps. */
@unmanaged
class Cast extends LightSample {
  shadow: TracedRay
  vertex: Vertex
  region: Region
  random: v128
  scattered: v128

  /** Makes it the one that the lights speak of. */
  enter(): TracedRay {
    turnToLightSample(this)
    turnToRegion(this.region)
    return this.shadow
  }
}

const casts = reserveTable<Cast>(MAX_SAMPLES)
const owners = reserveNumbers<Vertex>(MAX_SAMPLES)
const shadowIndices = reserveNumbers<u8>(MAX_SAMPLES)
/** Those that leave their surface, and of these the ones that are adrift. */
const leaving = reserveNumbers<Cast>(MAX_SAMPLES)
const adrift = reserveWaiting<MapPoint>(MAX_SAMPLES)

/** For each quad, its vertices' first casts, then their second, and so on. `idle` fills the gaps, and the last turn. */
const TURNS: u32 = MAX_SHADOW_RAYS + 1
const turns = reserveTable<Four<Cast>>(BATCH_QUADS * TURNS)
const idle = i32x4.splat(changetype<i32>(reserveRecord<Cast>()))
for (let index: u32 = 0; index < BATCH_QUADS * TURNS; index++) turns.at(index).lanes = idle
const directions = reserveRecord<Vectors>()

function findRegions(vertices: Numbers<Vertex>, vertexCount: u32): void {
  for (let index: u32 = 0; index < vertexCount; index++) {
    const vertex = vertices.at(index)
    enterRegion(vertex.ray.origin, vertex.ray.facing)
    vertex.region = region
  }
}

/** Returns how many casts there are. How many each vertex has cannot be predicted, so it is listed the most times. */
function startCasts(vertices: Numbers<Vertex>, vertexCount: u32, unused: RayQueue): u32 {
  let count: u32 = 0
  for (let index: u32 = 0; index < vertexCount; index++) {
    const vertex = vertices.at(index)
    for (let which: u32 = 0; which < MAX_SHADOW_RAYS; which += 4)
      v128.store(changetype<usize>(owners.from(count + which)), i32x4.splat(changetype<i32>(vertex)))
    store<u64>(changetype<usize>(shadowIndices.from(count)), 0x0706050403020100)
    turnToRegion(vertex.region)
    count += countShadowRays(vertex.enter(), lowBitsOf(vertex.random))
    vertex.castCount = 0
  }
  for (let index: u32 = 0; index < count; index++) {
    const cast = casts.at(index)
    cast.vertex = owners.at(index)
    cast.region = cast.vertex.region
    cast.shadow = unused.pop()
    startShadowRay(cast.vertex.ray, cast.shadow, shadowIndices.at(index))
  }
  return count
}

/** Returns how many are `leaving`. */
function aimAll(castCount: u32, unused: RayQueue): u32 {
  for (let index: u32 = 0; index < castCount; index++) {
    const cast = casts.at(index)
    cast.random = drawForShadow(cast.enter())
  }
  for (let index: u32 = 0; index < castCount; index++) {
    const cast = casts.at(index)
    const shadow = cast.enter()
    sampleLights(shadow.origin, shadow.facing, cast.random)
  }
  aimSamples()
  let count: u32 = 0
  for (let index: u32 = 0; index < castCount; index++) {
    const cast = casts.at(index)
    cast.vertex.enter()
    followSample(cast.enter())
    const leaves = takeSide(cast.shadow)
    leaving.set(count, cast)
    count += u32(leaves)
    unused.pushIf(!leaves, cast.shadow)
  }
  return count
}

function locateAdrift(leavingCount: u32): void {
  for (let index: u32 = 0; index < leavingCount; index++)
    adrift.pushIf(leaving.at(index).isAdrift, leaving.at(index))
  for (let index: u32 = 0, count = adrift.close(); index < count; index++)
    locate(firstLight.map, adrift.four(index))
}

function evaluateAll(leavingCount: u32): void {
  for (let index: u32 = 0; index < leavingCount; index++) {
    const cast = leaving.at(index)
    const vertex = cast.vertex
    turns.at(TURNS * vertex.quadIndex + vertex.castCount++).put(vertex.lane, cast)
  }
  for (let index: u32 = 0; index < quadCount; index++) {
    for (let turn = TURNS * index; v128.any_true(v128.xor(turns.at(turn).lanes, idle)); turn++) {
      const four = turns.at(turn)
      directions.gather(four, offsetof<Cast>('direction'))
      const scattered = quads.at(index).bsdfs.evaluate(directions)
      scattered.scatter(four, offsetof<Cast>('scattered'), scattered.density)
      four.lanes = idle
    }
  }
}

/** Returns how many are still `leaving`. */
function weighAll(leavingCount: u32, unused: RayQueue): u32 {
  let count: u32 = 0
  for (let index: u32 = 0; index < leavingCount; index++) {
    const cast = leaving.at(index)
    const stays = weighShadowRay(cast.vertex.ray, cast.enter(), cast.scattered, wOf(cast.random))
    leaving.set(count, cast)
    count += u32(stays)
    unused.pushIf(!stays, cast.shadow)
  }
  return count
}

/** The rays come out of `unused`. Those that could bring light go into `born`, and the rest back. */
export function castShadowRays(
  vertices: Numbers<Vertex>,
  vertexCount: u32,
  unused: RayQueue,
  born: RayQueue,
): void {
  findRegions(vertices, vertexCount)
  const count = aimAll(startCasts(vertices, vertexCount, unused), unused)
  if (isGuided) locateAdrift(count)
  evaluateAll(count)
  for (let index: u32 = 0; index < count; index++) {
    const shadow = leaving.at(index).enter()
    measureSample(shadow.origin, shadow.facing)
  }
  for (let index: u32 = 0, left = weighAll(count, unused); index < left; index++) {
    const shadow = leaving.at(index).shadow
    const bringsLight = weigh(shadow, shadow.weight, Use.shadowWeight)
    born.pushIf(bringsLight, shadow)
    unused.pushIf(!bringsLight, shadow)
  }
}
