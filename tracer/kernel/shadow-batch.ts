// Casts the shadow rays of a batch of vertices, one step at a time.
import { MAX_SHADOW_RAYS } from '../../protocol/kernel/ray'
import { Numbers } from './arrays'
import { isDraft } from './draft/part'
import { Four, reserveWaiting } from './four'
import { BATCH_QUADS, BATCH_SIZE, quadCount, quads } from './hit-batches'
import { locate, MapPoint } from './lights/environment-map'
import { isGuided, region, RegionSearch, shadowRayCount, turnToRegion } from './lights/guide'
import { LightSample, turnToLightSample } from './lights/light-sample'
import { aimSamples, firstLight, MAX_SAMPLES, measureSample, sampleLights } from './lights/lights'
import {
  castsShadowRays,
  drawForShadow,
  followSample,
  isKept,
  startShadowRay,
  takeSide,
  weighShadowRay,
} from './shadow-ray'
import { RayQueue, TracedRay } from './traced-ray'
import { Vectors } from './vectors'
import { Vertex } from './vertex'
import { reserveNumbers, reserveRecord, reserveTable } from './workspace'

/** A shadow ray between two steps. */
@unmanaged
class Cast extends LightSample {
  random: v128
  scattered: v128
  shadow: TracedRay
  vertex: Vertex
  region: Numbers<u16>

  /** Makes it the one that the lights speak of. */
  enter(): TracedRay {
    turnToLightSample(this)
    turnToRegion(this.region)
    return this.shadow
  }
}

const casts = reserveNumbers<Cast>(MAX_SAMPLES)
for (let index: u32 = 0; index < MAX_SAMPLES; index++) casts.set(index, reserveRecord<Cast>())
let castCount: u32 = 0
/** Those that leave their surface, and of these the ones that are adrift. */
const leaving = reserveNumbers<Cast>(MAX_SAMPLES)
const adrift = reserveWaiting<MapPoint>(MAX_SAMPLES)
const searches = reserveTable<RegionSearch>(BATCH_SIZE)

/** For each quad, its vertices' first casts, then their second, and so on. `idle` fills the gaps, and the last turn. */
const TURNS: u32 = MAX_SHADOW_RAYS + 1
const turns = reserveTable<Four<Cast>>(BATCH_QUADS * TURNS)
const idle = i32x4.splat(changetype<i32>(reserveRecord<Cast>()))
for (let index: u32 = 0; index < BATCH_QUADS * TURNS; index++) turns.at(index).lanes = idle
const directions = reserveRecord<Vectors>()

function addCast(vertex: Vertex, index: u32, shadow: TracedRay): void {
  const cast = casts.at(castCount++)
  cast.vertex = vertex
  cast.shadow = shadow
  cast.region = region
  startShadowRay(vertex.enter(), shadow, index)
}

function findRegions(): void {
  for (let index: u32 = 0; index < castCount; index++) {
    const shadow = casts.at(index).shadow
    searches.at(index).start(shadow.origin, shadow.facing)
  }
  for (let searching = castCount; searching > 0;) {
    searching = 0
    for (let index: u32 = 0; index < castCount; index++) searching += u32(searches.at(index).step())
  }
  for (let index: u32 = 0; index < castCount; index++) casts.at(index).region = searches.at(index).found
}

/** Each vertex has one cast so far, and is left with as many as its region asks for. */
function multiplyCasts(unused: RayQueue): void {
  let kept: u32 = 0
  for (let index: u32 = 0; index < castCount; index++) {
    const cast = casts.at(index)
    const stays = isKept(cast.enter())
    casts.set(index, casts.at(kept))
    casts.set(kept, cast)
    kept += u32(stays)
    unused.pushIf(!stays, cast.shadow)
  }
  castCount = kept
  for (let index: u32 = 0; index < kept; index++) {
    const wanted = shadowRayCount(casts.at(index).enter().depth)
    for (let which: u32 = 1; which < wanted; which++) addCast(casts.at(index).vertex, which, unused.pop())
  }
}

/** Returns how many are `leaving`. */
function aimAll(unused: RayQueue): u32 {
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

/** The rays come out of `unused`. Those that could bring light go into `born`, and the rest back. */
export function castShadowRays(
  vertices: Numbers<Vertex>,
  vertexCount: u32,
  unused: RayQueue,
  born: RayQueue,
): void {
  castCount = 0
  for (let index: u32 = 0; index < vertexCount; index++) {
    vertices.at(index).castCount = 0
    if (castsShadowRays(vertices.at(index).enter())) addCast(vertices.at(index), 0, unused.pop())
  }
  if (isGuided) findRegions()
  if (isGuided || isDraft) multiplyCasts(unused)
  const count = aimAll(unused)
  if (isGuided) locateAdrift(count)
  evaluateAll(count)
  for (let index: u32 = 0; index < count; index++) {
    const shadow = leaving.at(index).enter()
    measureSample(shadow.origin, shadow.facing)
  }
  for (let index: u32 = 0; index < count; index++) {
    const cast = leaving.at(index)
    const bringsLight = weighShadowRay(cast.vertex.ray, cast.enter(), cast.scattered)
    born.pushIf(bringsLight, cast.shadow)
    unused.pushIf(!bringsLight, cast.shadow)
  }
}
