// The BSDF at `point`: one lane of four, for the steps that take a path at a time.
import { atMost, unless, where } from '../lanes'
import { add, dot, splat } from '../vector'
import { Vectors } from '../vectors'
import { reserveRecord } from '../workspace'
import { Bsdfs } from './bsdfs'
import { findTermAlbedo, Term, TermKind } from './term'
import { appendAt, keepTerm, openTerm } from './term-list'

let bsdfs = changetype<Bsdfs>(0)
let lane: u32 = 0
const albedos = reserveRecord<Vectors>()

/** The one that all functions here speak of. */
export function turnToBsdf(four: Bsdfs, which: u32): void {
  bsdfs = four
  lane = which
}

function isAmong(lanes: u32): bool {
  return ((lanes >> lane) & 1) !== 0
}

/** False if the surface is black. */
export function scatters(): bool {
  return isAmong(bsdfs.scatteringLanes)
}

/** Whether any term can use a light sample. */
export function hasRoughTerm(): bool {
  return isAmong(bsdfs.roughLanes)
}

export function hasRoughTransmission(): bool {
  return isAmong(bsdfs.translucentLanes)
}

/** On the side that light leaves by. */
export function shadingNormal(): v128 {
  return bsdfs.base.normal.inLane(lane)
}

/** The true surface's, on the same side. */
export function nearNormal(): v128 {
  return bsdfs.nearNormal.inLane(lane)
}

/** Whether a direction leaves by the other side of the true surface. */
export function crossesSurface(direction: v128): bool {
  return dot(direction, nearNormal()) < 0
}

function albedoOf(term: Term): v128 {
  if (!isAmong(i32x4.bitmask(term.isThere))) return splat(0)
  findTermAlbedo(term, atMost(1, bsdfs.framesOf(term).outgoing.z), albedos)
  return albedos.inLane(lane)
}

export function albedoOfBsdf(): v128 {
  let sum = splat(0)
  for (let term = bsdfs.firstTerm; term !== bsdfs.termsEnd; term = term.next) sum = add(sum, albedoOf(term))
  return sum
}

/** About what share of the light it reflects, by all its terms or by the rough ones. */
export function reflectanceOf(isRoughAlone: bool): v128 {
  let sum = splat(0)
  for (let term = bsdfs.firstTerm; term !== bsdfs.termsEnd; term = term.next)
    if (!term.transmits && !(isRoughAlone && term.isSmooth)) sum = add(sum, albedoOf(term))
  return sum
}

/** Replaces its terms. False if it is black. */
export function makeLambertian(color: v128): bool {
  const own = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(lane))
  for (let term = bsdfs.firstTerm; term !== bsdfs.termsEnd; term = term.next) {
    term.isThere = unless(own, term.isThere)
    term.chance = unless(own, term.chance)
  }
  appendAt(bsdfs.termsEnd)
  const lambert = openTerm(TermKind.lambert)
  lambert.color.fill(color)
  keepTerm(own, splat(1))
  lambert.chance = where(lambert.isThere, splat(1))
  bsdfs.closeList()
  return scatters()
}
