import { Four } from './four'
import { SurfacePoint, turnTo } from './geometry/surface-point'
import { Region } from './lights/guide'
import { turnToBsdf } from './shading/bsdf'
import { BsdfSamples, reserveBsdfSamples } from './shading/bsdf-sampler'
import { Bsdfs, reserveBsdfs } from './shading/bsdfs'
import { TracedRay } from './traced-ray'
import { reserveRecord } from './workspace'

/** A path at a surface, between two steps of its batch. */
@unmanaged
export class Vertex {
  random: v128
  /** Of its bounce, and in the fourth lane the width of the term that it came from. */
  direction: v128
  /** What the BSDF makes of that bounce: see `Bsdfs.evaluate`. */
  scattered: v128
  ray: TracedRay
  point: SurfacePoint
  bsdfs: Bsdfs
  samples: BsdfSamples
  lane: u32
  /** Its quad's place in the batch. */
  quadIndex: u32
  /** In the guide. */
  region: Region
  /** Its shadow rays that wait for the BSDF. */
  castCount: u32

  /** Makes it the one that shading speaks of. */
  enter(): TracedRay {
    turnTo(this.point)
    turnToBsdf(this.bsdfs, this.lane)
    return this.ray
  }

  get isSmooth(): bool {
    return ((i32x4.bitmask(this.samples.isSmooth) >> this.lane) & 1) !== 0
  }
}

/** Up to four vertices of one material, which are shaded together. Spare lanes repeat the last ray and point. */
@unmanaged
export class Quad {
  vertices: Four<Vertex>
  rays: Four<TracedRay>
  points: Four<SurfacePoint>
  bsdfs: Bsdfs
  samples: BsdfSamples
}

export function reserveQuad(index: u32): Quad {
  const quad = reserveRecord<Quad>()
  quad.vertices = reserveRecord<Four<Vertex>>()
  quad.rays = reserveRecord<Four<TracedRay>>()
  quad.points = reserveRecord<Four<SurfacePoint>>()
  quad.bsdfs = reserveBsdfs()
  quad.samples = reserveBsdfSamples()
  for (let lane: u32 = 0; lane < 4; lane++) {
    const vertex = reserveRecord<Vertex>()
    vertex.point = reserveRecord<SurfacePoint>()
    vertex.bsdfs = quad.bsdfs
    vertex.samples = quad.samples
    vertex.lane = lane
    vertex.quadIndex = index
    quad.vertices.put(lane, vertex)
  }
  return quad
}
