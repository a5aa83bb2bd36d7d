// The BSDFs of four points that share a material, in world space.
import { Material } from '../../dist/layout'
import { Four } from '../four'
import { SurfacePoint } from '../geometry/surface-point'
import { divide, flipped, isNegative, where } from '../lanes'
import { add, splat } from '../vector'
import { Vectors } from '../vectors'
import { reserveRecord } from '../workspace'
import { turnToPoints } from './look-ups'
import { listTerms } from './material'
import { addScattering, Scattering } from './scattering'
import { reserveFrames, ShadingFrames } from './shading-frames'
import { Term } from './term'
import { appendAt, reserveTerms, termsEnd } from './term-list'

const alongU = reserveRecord<Vectors>()
const onBase = reserveRecord<Vectors>()
const onCoat = reserveRecord<Vectors>()
const sum = reserveRecord<Scattering>()

@unmanaged
export class Bsdfs {
  /** The geometric normal, on the side that light leaves by. */
  nearNormal: Vectors
  base: ShadingFrames
  /** The same as `base`, unless there is a normal map. */
  coat: ShadingFrames
  spare: ShadingFrames
  firstTerm: Term
  termsEnd: Term
  /** A bit for each lane that has a term; that has one which can use a light sample; and such a one that transmits. */
  scatteringLanes: u32
  roughLanes: u32
  translucentLanes: u32

  /** The points' normals must have been tilted. */
  prepare(material: Material, points: Four<SurfacePoint>, towardViewer: Vectors): void {
    const tangents = material.needsTangents ? alongU : null
    if (tangents) tangents.gather(points, offsetof<SurfacePoint>('alongU'))
    const base = this.base
    base.normal.gather(points, offsetof<SurfacePoint>('shadingNormal'))
    const fromBehind = isNegative(base.aim(towardViewer, tangents))
    const coat = (this.coat = material.normalMap || material.coatNormalMap ? this.spare : base)
    if (coat !== base) {
      coat.normal.gather(points, offsetof<SurfacePoint>('coatNormal'))
      coat.aim(towardViewer, tangents)
    }
    const normal = this.nearNormal
    normal.gather(points, offsetof<SurfacePoint>('normal'))
    normal.scale(flipped(splat(1), normal.dot(towardViewer)))
    turnToPoints(points)
    appendAt(this.firstTerm)
    listTerms(material, base.outgoing.z, coat.outgoing.z, fromBehind)
    this.closeList()
    let total = splat(0)
    for (let term = this.firstTerm; term !== this.termsEnd; term = term.next) total = add(total, term.chance)
    for (let term = this.firstTerm; term !== this.termsEnd; term = term.next)
      term.chance = where(term.isThere, divide(term.chance, total))
  }

  /** Takes the terms that have just been listed as its own. */
  closeList(): void {
    this.termsEnd = termsEnd
    this.scatteringLanes = this.roughLanes = this.translucentLanes = 0
    for (let term = this.firstTerm; term !== this.termsEnd; term = term.next) {
      const lanes = i32x4.bitmask(term.isThere)
      this.scatteringLanes |= lanes
      if (!term.isSmooth) this.roughLanes |= lanes
      if (!term.isSmooth && term.transmits) this.translucentLanes |= lanes
    }
  }

  framesOf(term: Term): ShadingFrames {
    return term.isCoat ? this.coat : this.base
  }

  /** Each BSDF times the cosine, and the density with which it samples its direction. The result lasts until the next call. */
  evaluate(directions: Vectors): Scattering {
    // The true surface decides between reflection and transmission, so smooth normals leak no light.
    const crosses = isNegative(directions.dot(this.nearNormal))
    this.base.toLocal(directions, onBase)
    sum.setAll(splat(0))
    sum.density = splat(0)
    for (let term = this.firstTerm; term !== this.termsEnd; term = term.next) {
      if (term.isSmooth) continue
      if (term.isCoat) this.coat.toLocal(directions, onCoat)
      const reaches = term.transmits ? crosses : v128.not(crosses)
      addScattering(term, this.framesOf(term).outgoing, term.isCoat ? onCoat : onBase, reaches, sum)
    }
    return sum
  }
}

export function reserveBsdfs(): Bsdfs {
  const made = reserveRecord<Bsdfs>()
  made.nearNormal = reserveRecord<Vectors>()
  made.base = reserveFrames()
  made.spare = reserveFrames()
  made.firstTerm = reserveTerms()
  return made
}
