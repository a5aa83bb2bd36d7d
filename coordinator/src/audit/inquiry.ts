import type { Exhibit, Testimony } from './exhibit.ts'
import { type Verdict, verdictOn } from './verdict.ts'

/** One that lies only now and then must be given many chances to do so. */
const MOST_ROUNDS = 48
const DRAWS_FOR_A_NEW_PANEL = 8
/** A larger crew has replicas enough to vary by itself, and should not stand still for one dispute. */
const MOST_KEYS_TO_BENCH = 128

/** Who must not have a hand in a rendering, or who must own it. */
export type Round = { absentees: Set<string> } | { owner: string }

/** What a job's volunteers could do between them. */
export interface Panels {
  readonly keys: string[]
  /** Whether the rest could render the scene. */
  canSpare(keys: ReadonlySet<string>): boolean
  /** Whether some could do so without these, and without loading any cell. */
  canAvoid(keys: ReadonlySet<string>): boolean
}

/** Renders disputed pixels again and again, each time without some of the suspects, until one is left. */
export class Inquiry {
  readonly exhibit: Exhibit
  readonly testimonies: Testimony[]
  readonly #tried = new Set<string>()
  #rounds = 0

  constructor(exhibit: Exhibit, dissent: Testimony) {
    this.exhibit = exhibit
    this.testimonies = [exhibit.original, dissent]
  }

  get verdict(): Verdict {
    return verdictOn(this.testimonies)
  }

  /** @returns nothing if there is no more to be learned */
  nextRound(panels: Panels, random: () => number): Round | undefined {
    const { suspects, guilty, truth } = this.verdict
    if (guilty.length > 0 || this.#rounds++ >= MOST_ROUNDS) return undefined
    const heard = new Set(this.testimonies.flatMap(({ keys }) => keys))
    if (truth === undefined && panels.canAvoid(heard)) return { absentees: heard }
    const spare = suspects.filter((key) => panels.canSpare(new Set([key])))
    if (spare.length === 0) return undefined
    const suspect = spare[this.#rounds % spare.length]
    const alone = new Set([suspect])
    if (panels.canAvoid(alone) && (panels.keys.length > MOST_KEYS_TO_BENCH || random() < 0.5)) {
      return panels.keys.includes(suspect) && random() < 0.75 ? { owner: suspect } : { absentees: alone }
    }

    let absentees = new Set<string>()
    for (let draw = 0; draw < DRAWS_FOR_A_NEW_PANEL; draw++) {
      absentees = drawAbsentees(suspect, panels, random)
      if (!this.#tried.has(nameOf(absentees))) break
    }
    this.#tried.add(nameOf(absentees))
    return { absentees }
  }
}

function nameOf(keys: Set<string>): string {
  return [...keys].sort().join()
}

/** The smaller the panel, the more it clears; but one that lies only in packets needs company to do so. */
function drawAbsentees(suspect: string, panels: Panels, random: () => number): Set<string> {
  const absentees = new Set([suspect])
  const wanted = 1 + Math.floor(random() * (Math.min(panels.keys.length, MOST_KEYS_TO_BENCH) - 1))
  const others = panels.keys.filter((key) => key !== suspect).map((key) => ({ key, lot: random() }))
  for (const { key } of others.sort((a, b) => a.lot - b.lot).slice(0, wanted - 1)) {
    if (!panels.canSpare(absentees.add(key))) absentees.delete(key)
  }
  return absentees
}
