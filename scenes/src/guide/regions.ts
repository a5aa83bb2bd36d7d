// Divides lessons into regions that get their light from like directions, and in like amounts.
import { TILE_ROWS } from '@idlelight/tracer/layout'
import { TILE_PLACES } from '../cut/environment-map.ts'
import { rangeOf } from '../geometry/sub-mesh.ts'
import { AXES, everyNth, type Lessons } from './lessons.ts'

/** Twice as many make a picture no cleaner, and every ray slower. */
const MOST_REGIONS = 96
/** Fewer say too little about a region of their own. */
const LEAST_LESSONS = 32
const SAMPLE_BITS = 8
/** A cut is chosen from about this many. */
const SAMPLED_LESSONS = 1 << SAMPLE_BITS
const STEP = 2 ** -10
/** The parts of a direction, whether the light was near or another far one, and last its brightness. */
const TRAITS = 6
const TRAIT_PER_STOP = 0.5

export interface Region {
  members: Uint32Array
  cut?: { axis: number; position: number; below: Region; above: Region }
}

interface Candidate {
  region: Region
  axis: number
  position: number
  gain: number
}

/** What a bin is like. Lessons whose means of these differ belong in different regions. */
const TRAITS_OF_BINS = Float64Array.from([
  ...TILE_PLACES.flatMap(([column, row]) => {
    const [around, down] = [column, row].map((step) => (Math.PI * (step + 0.5)) / TILE_ROWS)
    return [Math.sin(down) * Math.cos(around), Math.sin(down) * Math.sin(around), Math.cos(down), 0, 0]
  }),
  0,
  0,
  0,
  1,
  0,
  0,
  0,
  0,
  0,
  1,
])

/** The cut that tells the most is made first, until there are `MOST_REGIONS`. */
export function growRegions(lessons: Lessons): Region {
  const root = { members: rangeOf(0, lessons.count) }
  const candidates = bestCut(lessons, root)
  for (let count = 1; count < MOST_REGIONS && candidates.length > 0; count++) {
    const { region, axis, position } = candidates.sort((a, b) => a.gain - b.gain).pop()!
    const [below, above] = divided(lessons, region.members, axis, position)
    candidates.push(...bestCut(lessons, below), ...bestCut(lessons, above))
    region.cut = { axis, position, below, above }
  }
  return root
}

function divided({ coordinates }: Lessons, members: Uint32Array, axis: number, position: number): Region[] {
  const [below, above] = [new Uint32Array(members.length), new Uint32Array(members.length)]
  let count = 0
  for (let index = 0; index < members.length; index++) {
    if (coordinates[AXES * members[index] + axis] < position) below[count++] = members[index]
    else above[index - count] = members[index]
  }
  return [{ members: below.subarray(0, count) }, { members: above.subarray(0, members.length - count) }]
}

export function leavesOf(region: Region): Region[] {
  return region.cut ? [...leavesOf(region.cut.below), ...leavesOf(region.cut.above)] : [region]
}

export function leafAt(region: Region, coordinates: Float32Array, at: number): Region {
  for (let cut = region.cut; cut; cut = region.cut)
    region = coordinates[at + cut.axis] < cut.position ? cut.below : cut.above
  return region
}

/** For each member, its traits times its weight, and then its weight. */
function weighedTraits({ bins, weights }: Lessons, members: Uint32Array): Float64Array {
  const traits = new Float64Array((TRAITS + 1) * members.length)
  for (let index = 0, at = 0; index < members.length; index++) {
    const weight = weights[members[index]]
    for (let trait = 0; trait < TRAITS - 1; trait++)
      traits[at++] = weight * TRAITS_OF_BINS[(TRAITS - 1) * bins[members[index]] + trait]
    traits[at++] = weight * TRAIT_PER_STOP * Math.log2(weight + 0.1)
    traits[at++] = weight
  }
  return traits
}

/** None or one. */
function bestCut(lessons: Lessons, region: Region): Candidate[] {
  const { members } = region
  if (members.length < 2 * LEAST_LESSONS) return []
  const stride = Math.ceil(members.length / SAMPLED_LESSONS)
  const sample = everyNth(members, stride)
  const traits = weighedTraits(lessons, sample)
  const add = (sums: Float64Array, index: number): void => {
    for (let trait = 0; trait <= TRAITS; trait++) sums[trait] += traits[(TRAITS + 1) * index + trait]
  }
  const all = new Float64Array(TRAITS + 1)
  sample.forEach((_, index) => add(all, index))
  const least = Math.max(LEAST_LESSONS / stride, sample.length / 10)
  let best: Candidate | undefined
  // A value in steps, above its index: plain numbers sort many times faster than with a comparison.
  const keys = new Uint32Array(sample.length)
  for (let axis = 0; axis < AXES; axis++) {
    for (let index = 0; index < keys.length; index++)
      keys[index] =
        Math.round((lessons.coordinates[AXES * sample[index] + axis] + 1) / STEP) * SAMPLED_LESSONS + index
    keys.sort()
    const below = new Float64Array(TRAITS + 1)
    for (let count = 1; count <= keys.length - least; count++) {
      add(below, keys[count - 1] & (SAMPLED_LESSONS - 1))
      const before = keys[count - 1] >>> SAMPLE_BITS
      const after = keys[count] >>> SAMPLE_BITS
      // The kernel rounds a facing's direction in its own way, so a cut keeps clear of every one.
      if (count < least || after - before < 3) continue
      const gain = stride * separation(below, all)
      if (gain > (best?.gain ?? 0)) best = { region, axis, position: (STEP * (before + after)) / 2 - 1, gain }
    }
  }
  return best ? [best] : []
}

/** How much of the variance of the traits a cut explains. Both are weighted sums, followed by the weight. */
function separation(below: Float64Array, all: Float64Array): number {
  const [belowWeight, aboveWeight] = [below[TRAITS], all[TRAITS] - below[TRAITS]]
  let squared = 0
  for (let trait = 0; trait < TRAITS; trait++)
    squared += (below[trait] / belowWeight - (all[trait] - below[trait]) / aboveWeight) ** 2
  return (squared * belowWeight * aboveWeight) / all[TRAITS]
}
