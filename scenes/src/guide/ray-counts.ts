// Shares shadow rays among the regions, and among the stages of a path. For the least variance they are in proportion to
// the root mean square of what they bring, where one that is blocked brings nothing.
import { MAX_GUIDED_RAYS, PIXELS_PER_BLOCKED, STAGES } from '@idlelight/tracer/layout'
import { AXES, type Casts, type Lessons } from './lessons.ts'
import { leafAt, leavesOf, type Region } from './regions.ts'
import { sumOf } from './sum.ts'

/** Where as many arrive as in the whole scene, and bring its mean. */
const USUAL_RAYS = 0.6
/** At the first surface they are spread evenly over a pixel's samples, which takes much of their variance away. */
const FIRST_STAGE_FACTOR = 0.5
const LEAST_RAYS = 1 / 8
/** Of what a region's shadow rays usually bring. */
const FLOOR_SHARE = 0.7
/** A region's stage counts what the other regions and stages suggest for it as this many lessons. */
const PRIOR_LESSONS = 30

/** By stage. */
interface Tally {
  counts: Float64Array
  squares: Float64Array
}

/** For each leaf and each stage, a power of two. */
export function rayCountsFor(tree: Region, lessons: Lessons): Map<Region, number[]> {
  const tallies = new Map(leavesOf(tree).map((leaf) => [leaf, tallyOf(lessons, leaf.members)]))
  const overall = [...tallies.values()].reduce((a, b) => ({
    counts: a.counts.map((count, stage) => count + b.counts[stage]),
    squares: a.squares.map((sum, stage) => sum + b.squares[stage]),
  }))
  const usualSquares = overall.squares.map((sum, stage) => (sum + 1) / (overall.counts[stage] + 1))
  const usualArrivals = arrivalsOf(lessons.count, lessons.blocked.count)
  const blocked = countByLeaf(tree, lessons.blocked)
  const raysOf = (leaf: Region): number[] => {
    const { counts, squares } = tallies.get(leaf)!
    const arrivals = arrivalsOf(leaf.members.length, blocked.get(leaf) ?? 0)
    const level = sumOf(squares) / sumOf(counts.map((count, stage) => count * usualSquares[stage]))
    return Array.from(squares, (sum, stage) => {
      const square = (sum + PRIOR_LESSONS * level * usualSquares[stage]) / (counts[stage] + PRIOR_LESSONS)
      const factor = stage === 0 ? FIRST_STAGE_FACTOR : 1
      const rays = factor * USUAL_RAYS * Math.sqrt((square * arrivals) / usualArrivals)
      return Math.min(Math.max(2 ** Math.round(Math.log2(rays)), LEAST_RAYS), MAX_GUIDED_RAYS)
    })
  }
  return new Map(leavesOf(tree).map((leaf) => [leaf, raysOf(leaf)]))
}

/** It goes by the region's own light, so a dark corner loses no more than a bright one. Roots keep a few bright lessons from deciding. */
export function floorOf({ bounces, brought }: Lessons, { members }: Region, rays: number[]): number {
  let sum = 0
  for (const member of members) sum += Math.sqrt(brought[member] / rays[stageOf(bounces[member])])
  return FLOOR_SHARE * (sum / members.length) ** 2
}

function stageOf(bounces: number): number {
  return Math.min(bounces, STAGES - 1)
}

function arrivalsOf(arrived: number, blocked: number): number {
  return arrived / (arrived + PIXELS_PER_BLOCKED * blocked)
}

function tallyOf({ bounces, weights }: Lessons, members: Uint32Array): Tally {
  const [counts, squares] = [new Float64Array(STAGES), new Float64Array(STAGES)]
  for (const member of members) {
    const stage = stageOf(bounces[member])
    counts[stage]++
    squares[stage] += weights[member] ** 2
  }
  return { counts, squares }
}

function countByLeaf(tree: Region, { count, coordinates }: Casts): Map<Region, number> {
  const counts = new Map<Region, number>()
  for (let index = 0; index < count; index++) {
    const leaf = leafAt(tree, coordinates, AXES * index)
    counts.set(leaf, (counts.get(leaf) ?? 0) + 1)
  }
  return counts
}
