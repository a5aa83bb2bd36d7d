/**
 * Who lied, when renderings of the same pixels disagree.
 *
 * A path crosses several machines, so a wrong result blames nobody in particular. But if two results disagree
 * and a volunteer had a hand in neither, then the liar is someone else. One liar can never be cleared in this
 * way, whatever it does, so when all but one have been, that one is guilty.
 */
import type { Testimony } from './exhibit.ts'

export interface Verdict {
  /** Those who have not been cleared. */
  suspects: string[]
  guilty: string[]
  /** Sums that were reached with no one volunteer in every rendering. */
  truth?: string
}

export function verdictOn(testimonies: Testimony[]): Verdict {
  const without = (key: string): Testimony[] => testimonies.filter(({ keys }) => !keys.includes(key))
  const everyone = [...new Set(testimonies.flatMap(({ keys }) => keys))]
  const suspects = everyone.filter((key) => new Set(without(key).map(({ sums }) => sums)).size <= 1)
  const confirmed = [...Map.groupBy(testimonies, ({ sums }) => sums)]
    .filter(([, alike]) => alike[0].keys.every((key) => alike.some(({ keys }) => !keys.includes(key))))
    .map(([sums]) => sums)
  const truth = confirmed.length === 1 ? confirmed[0] : undefined
  if (suspects.length === 1 && without(suspects[0]).length >= 2) return { suspects, guilty: suspects, truth }
  if (suspects.length > 0 || truth === undefined) return { suspects, guilty: [], truth }

  // Several have lied. That leaves only the case of one who was wrong all alone.
  const alone = testimonies.filter(({ sums, keys }) => sums !== truth && keys.length === 1)
  return { suspects, guilty: [...new Set(alone.map(({ keys }) => keys[0]))], truth }
}
