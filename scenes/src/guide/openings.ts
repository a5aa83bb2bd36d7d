// Finds the openings that the sky's light comes through, as the places where the lessons' lines meet.
// It is expectation maximisation: each line is shared among the clouds by their densities, and each cloud is fitted to its shares.
import { MAX_OPENINGS, TILE_COUNT } from '@idlelight/tracer/layout'
import { rangeOf } from '../geometry/sub-mesh.ts'
import { type Cloud, Moments } from './cloud.ts'
import { everyNth, type Lessons, LINE_NUMBERS } from './lessons.ts'
import { sumOf } from './sum.ts'

const LEAST_LESSONS_PER_CLOUD = 64
/** The clouds are fitted to about so many lessons: few, until they have settled. More rounds make a picture no cleaner. */
const FITTINGS = [
  { fitted: 1500, rounds: 12 },
  { fitted: 6000, rounds: 4 },
]
/** These are shares of the room's size. A cloud starts thick, or it could not move to where the lines meet. */
const [FIRST_BLUR, LEAST_BLUR] = [0.03, 0.002]
/** A region counts the whole scene's chances as this many lessons. */
const PRIOR_LESSONS = 4
/** The first guess needs no more. */
const GUESSED_LESSONS = 1000

export interface Openings {
  clouds: Cloud[]
  /** For each lesson, what share of it belongs to each cloud. The rest stays with its tile, as a sun's does. */
  shares: Float32Array
}

/** @param groups the lessons of each region, which sees the openings in proportions of its own */
export function findOpenings(lessons: Lessons, groups: Uint32Array[]): Openings {
  const fromSky = (lesson: number): boolean => lessons.bins[lesson] < TILE_COUNT
  const all = rangeOf(0, lessons.count).filter(fromSky)
  const count = Math.min(MAX_OPENINGS, Math.floor(all.length / LEAST_LESSONS_PER_CLOUD))
  if (count === 0) return { clouds: [], shares: new Float32Array() }
  const { clouds, size } = firstGuess(lessons, everyNth(all, Math.ceil(all.length / GUESSED_LESSONS)), count)
  const skyGroups = groups.map((members) => members.filter(fromSky))
  const mixture = new Mixture(lessons, clouds, groups.length)
  for (const { fitted, rounds } of FITTINGS) {
    const sampledGroups = skyGroups.map((members) => everyNth(members, Math.ceil(all.length / fitted)))
    for (let round = 0; round < rounds; round++) mixture.fit(sampledGroups, LEAST_BLUR * size)
  }
  mixture.share(skyGroups)
  return { clouds: mixture.clouds, shares: mixture.shares }
}

class Mixture {
  clouds: Cloud[]
  readonly shares: Float32Array
  readonly #lessons: Lessons
  readonly #tileChances = new Float64Array(TILE_COUNT)
  /** For each region: of each cloud, and last of the tiles. */
  #chances: Float64Array[]

  constructor(lessons: Lessons, clouds: Cloud[], regionCount: number) {
    this.#lessons = lessons
    this.clouds = clouds
    this.shares = new Float32Array(clouds.length * lessons.count)
    this.#chances = Array.from({ length: regionCount }, () => new Float64Array(clouds.length + 1).fill(1))
    lessons.weights.forEach((weight, lesson) => {
      if (lessons.bins[lesson] < TILE_COUNT) this.#tileChances[lessons.bins[lesson]] += weight
    })
    const total = sumOf(this.#tileChances)
    this.#tileChances = this.#tileChances.map((it) => it / total)
  }

  /** One round. */
  fit(groups: Uint32Array[], blur: number): void {
    const moments = this.clouds.map(() => new Moments())
    this.share(groups, moments)
    this.clouds = moments.map((it, index) => (it.weight > 0 ? it.toCloud(blur) : this.clouds[index]))
  }

  share(groups: Uint32Array[], moments?: Moments[]): void {
    const sums = groups.map((members, region) => this.#shareIn(members, this.#chances[region], moments))
    const overall = sums.reduce((total, own) => total.map((it, index) => it + own[index]))
    const prior = PRIOR_LESSONS / sumOf(overall)
    this.#chances = sums.map((own) => own.map((it, index) => it + prior * overall[index]))
  }

  #shareIn(members: Uint32Array, chances: Float64Array, moments?: Moments[]): Float64Array {
    const { lines, bins, weights } = this.#lessons
    const { clouds, shares } = this
    const [parts, sums] = [new Float64Array(clouds.length), new Float64Array(clouds.length + 1)]
    for (let member = 0; member < members.length; member++) {
      const lesson = members[member]
      const at = LINE_NUMBERS * lesson
      const ofTile = chances[clouds.length] * this.#tileChances[bins[lesson]] * lines[at + 6]
      let total = ofTile + Number.MIN_VALUE
      for (let index = 0; index < clouds.length; index++)
        total += parts[index] = chances[index] * clouds[index].densityOn(lines, at)
      sums[clouds.length] += (weights[lesson] * ofTile) / total
      for (let index = 0; index < clouds.length; index++) {
        const weight = weights[lesson] * (shares[clouds.length * lesson + index] = parts[index] / total)
        sums[index] += weight
        if (weight > 0) moments?.[index].addOn(lines, at, clouds[index].along, clouds[index].variance, weight)
      }
    }
    return sums
  }
}

interface Exit {
  lesson: number
  along: number
  place: number[]
}

/** The lessons' places outline the room, so its windows are about where their lines leave the box around those. */
function firstGuess(
  { lines, weights }: Lessons,
  members: Uint32Array,
  count: number,
): { clouds: Cloud[]; size: number } {
  const box = [0, 1, 2].map((axis) => {
    const places = Float32Array.from(members, (lesson) => lines[LINE_NUMBERS * lesson + axis]).sort()
    const strays = Math.floor(0.01 * places.length)
    return { low: places[strays], high: places[places.length - 1 - strays] }
  })
  const size = Math.max(...box.map(({ low, high }) => high - low), 1e-5)
  const exits = Array.from(members, (lesson) => {
    const line = lines.subarray(LINE_NUMBERS * lesson)
    const reaches = box.map(
      ({ low, high }, axis) => ((line[3 + axis] < 0 ? low : high) - line[axis]) / line[3 + axis],
    )
    const along = Math.max(Math.min(size, ...reaches.filter(Number.isFinite)), 0)
    return { lesson, along, place: [0, 1, 2].map((axis) => line[axis] + along * line[3 + axis]) }
  })
  const widestOf = (cluster: Exit[]): { cluster: Exit[]; axis: number; mean: number; squares: number } =>
    [0, 1, 2]
      .map((axis) => {
        const mean = cluster.reduce((sum, it) => sum + it.place[axis], 0) / cluster.length
        return {
          cluster,
          axis,
          mean,
          squares: cluster.reduce((sum, it) => sum + (it.place[axis] - mean) ** 2, 0),
        }
      })
      .reduce((best, it) => (it.squares > best.squares ? it : best))
  const clusters = [widestOf(exits)]
  while (clusters.length < count) {
    const { cluster, axis, mean } = clusters.sort((a, b) => a.squares - b.squares).at(-1)!
    const halves = [...Map.groupBy(cluster, ({ place }) => place[axis] < mean).values()]
    if (halves.length < 2) break
    clusters.splice(-1, 1, ...halves.map(widestOf))
  }
  const clouds = clusters.map(({ cluster }) => {
    const moments = new Moments()
    for (const { lesson, along } of cluster)
      moments.addOn(lines, LINE_NUMBERS * lesson, along, 0, weights[lesson])
    return moments.toCloud(FIRST_BLUR * size)
  })
  return { clouds, size }
}
