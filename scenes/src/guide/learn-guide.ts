// A worker loads this while volunteers trace, so it imports little.
import { adviceFor } from './advice.ts'
import { openShareOf, readLessons } from './lessons.ts'
import { findOpenings } from './openings.ts'
import { growRegions, leavesOf } from './regions.ts'
import { writeGuide } from './write-guide.ts'

/** Where more of the shadow rays than this reach the sky, a guide costs more than it saves. */
const MOST_OPEN_SHARE = 0.4
/** Where a sun or lamps give the rest, the noise is theirs, and a guide would only take samples from them. */
const LEAST_SKY_SHARE = 0.4
const LEAST_LESSONS = 32

/**
 * @param sums the pixels of a learning frame, row by row, with all the layers of each
 * @returns nothing where a guide would not pay. After the first round, that ends the learning.
 */
export function learnGuide(sums: BigInt64Array, width: number, round: number): Uint8Array | undefined {
  if (round === 0 && openShareOf(sums) > MOST_OPEN_SHARE) return undefined
  const lessons = readLessons(sums, width)
  if (lessons.count < LEAST_LESSONS || (round === 0 && !(lessons.skyShare >= LEAST_SKY_SHARE)))
    return undefined
  const tree = growRegions(lessons)
  const openings = findOpenings(
    lessons,
    leavesOf(tree).map((leaf) => leaf.members),
  )
  return writeGuide(tree, openings.clouds, adviceFor(tree, lessons, openings))
}
