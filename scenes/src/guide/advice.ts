// Gives each region numbers of shadow rays and a chance for every bin, from its own lessons and those around it.
import { BIN_COUNT, FIRST_OPENING_BIN, TILE_COUNT, TILE_ROWS } from '@idlelight/tracer/layout'
import { TILE_PLACES } from '../cut/environment-map.ts'
import type { Lessons } from './lessons.ts'
import type { Openings } from './openings.ts'
import { floorOf, rayCountsFor } from './ray-counts.ts'
import type { Region } from './regions.ts'
import { sumOf } from './sum.ts'

/** A region counts its parent's chances as this many lessons. */
const PRIOR_LESSONS = 10
/** A bin that only some of a region sees is worth more than its mean light: the least variance is at about this power. */
const FLATTENING = 0.65
/** Tiles also catch what the openings' edges miss, and that is where the brightest samples are. */
const TILE_FAVOUR = 2
/** A tile passes this share to its neighbours, as a window is seen a little aside from where a lesson saw it. */
const BLUR = 0.25

const TILES = new Map(TILE_PLACES.map(([column, row], tile) => [2 * TILE_ROWS * row + column, tile]))

const NEIGHBOURS = TILE_PLACES.map(([column, row]) =>
  [
    [-1, 0],
    [1, 0],
    [0, -1],
    [0, 1],
  ].flatMap(
    ([right, down]) =>
      TILES.get(2 * TILE_ROWS * (row + down) + ((column + right + 2 * TILE_ROWS) % (2 * TILE_ROWS))) ?? [],
  ),
)

export interface Advice {
  /** In proportion to the bins' chances. */
  parts: Float64Array
  /** For a surface at each stage of its path: a power of two. */
  rays: number[]
  /** In the film's units. Shadow rays that would bring less face a roulette. */
  floor: number
}

/** A region's lessons, added up. */
interface Totals {
  sums: Float64Array
  total: number
  squares: number
}

/** For each leaf. */
export function adviceFor(tree: Region, lessons: Lessons, openings: Openings): Map<Region, Advice> {
  const totals = new Map<Region, Totals>()
  const addUp = (region: Region): Totals => {
    const { cut, members } = region
    const own = cut ? joined(addUp(cut.below), addUp(cut.above)) : totalsOf(lessons, openings, members)
    totals.set(region, own)
    return own
  }
  addUp(tree)

  const leaves = new Map<Region, Advice>()
  const rayCounts = rayCountsFor(tree, lessons)
  const visit = (region: Region, prior?: Float64Array): void => {
    const chances = chancesOf(totals.get(region)!, prior)
    if (region.cut) return [region.cut.below, region.cut.above].forEach((half) => visit(half, chances))
    const rays = rayCounts.get(region)!
    leaves.set(region, { parts: flattened(chances), rays, floor: floorOf(lessons, region, rays) })
  }
  visit(tree)
  return leaves
}

function totalsOf({ bins, weights }: Lessons, { clouds, shares }: Openings, members: Uint32Array): Totals {
  const totals = { sums: new Float64Array(BIN_COUNT), total: 0, squares: 0 }
  for (let at = 0; at < members.length; at++) {
    const weight = weights[members[at]]
    let rest = weight
    for (let index = 0; index < clouds.length; index++) {
      const part = weight * shares[clouds.length * members[at] + index]
      totals.sums[FIRST_OPENING_BIN + index] += part
      rest -= part
    }
    totals.sums[bins[members[at]]] += Math.max(rest, 0)
    totals.total += weight
    totals.squares += weight * weight
  }
  return totals
}

function joined(a: Totals, b: Totals): Totals {
  const sums = a.sums.slice()
  for (let bin = 0; bin < BIN_COUNT; bin++) sums[bin] += b.sums[bin]
  return { sums, total: a.total + b.total, squares: a.squares + b.squares }
}

function chancesOf({ sums, total, squares }: Totals, prior?: Float64Array): Float64Array {
  const chances = sums.slice()
  for (let tile = 0; tile < TILE_COUNT; tile++) {
    if (sums[tile] === 0) continue
    chances[tile] -= BLUR * sums[tile]
    for (const neighbour of NEIGHBOURS[tile])
      chances[neighbour] += (BLUR * sums[tile]) / NEIGHBOURS[tile].length
  }
  // Unequal lessons count as fewer.
  const trust = prior ? 1 / (1 + (PRIOR_LESSONS * squares) / total ** 2) : 1
  for (let bin = 0; bin < BIN_COUNT; bin++)
    chances[bin] = (trust * chances[bin]) / total + (1 - trust) * (prior?.[bin] ?? 0)
  return chances
}

/** The tiles count as one bin beside the others, and so do the openings, or the many would crowd out the few. */
function flattened(chances: Float64Array): Float64Array {
  const flat = chances.map((chance) => (chance > 0 ? chance ** FLATTENING : 0))
  const rescale = (from: number, to: number, favour: number): void => {
    const [had, has] = [chances, flat].map((it) => sumOf(it.subarray(from, to)))
    for (let bin = from; bin < to; bin++) flat[bin] *= has > 0 ? (favour * had ** FLATTENING) / has : 0
  }
  rescale(0, TILE_COUNT, TILE_FAVOUR)
  rescale(FIRST_OPENING_BIN, BIN_COUNT, 1)
  return flat
}
