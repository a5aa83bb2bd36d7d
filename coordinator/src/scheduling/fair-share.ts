/** Which volunteers work on which job. Each works on one at a time. */
import type { Volunteer } from './volunteer.ts'

/** How long a submitter may keep the whole fleet past its due, since every change of job costs a load. */
const TURN_SECONDS = 30
/** A job keeps its volunteers up to this much over its share, and takes others' only this much under it. */
const SLACK = 0.15

export interface Contender {
  submitter: string
  priority: number
  /** Those that it has now. */
  volunteers: ReadonlySet<Volunteer>
  /** Whether this one could be of any use to it. */
  accepts(volunteer: Volunteer): boolean
  isCoveredBy(volunteers: Volunteer[]): boolean
}

function threadsOf(volunteers: Iterable<Volunteer>): number {
  let threads = 0
  for (const { capacity } of volunteers) threads += capacity.threads
  return threads
}

/**
 * A higher priority goes first. Submitters of the same priority get equal thread-seconds: side by side where
 * the fleet can be divided, and else in turns. Each one's jobs go oldest first, and a later job gets
 * whatever the earlier ones cannot use.
 */
export class FairShare {
  /** Thread-seconds, for the submitters that have jobs. */
  readonly #service = new Map<string, number>()

  charge(submitter: string, volunteers: Iterable<Volunteer>, seconds: number): void {
    this.#service.set(submitter, this.#serviceOf(submitter) + threadsOf(volunteers) * seconds)
  }

  /** @param contenders oldest first */
  divide<Job extends Contender>(contenders: Job[], volunteers: Volunteer[]): Map<Job, Volunteer[]> {
    const turn = TURN_SECONDS * threadsOf(volunteers)
    this.#settleAccounts(contenders, turn)
    const crews = new Map<Job, Volunteer[]>()
    const pool = new Set(volunteers)
    let waiting = contenders.toSorted((a, b) => b.priority - a.priority)
    while (waiting.length > 0 && pool.size > 0) {
      const heads = new Map<string, Job>()
      const { priority } = waiting[0]
      waiting = waiting.filter((job) => {
        if (job.priority !== priority || heads.has(job.submitter)) return true
        if (job.isCoveredBy([...pool].filter((it) => job.accepts(it)))) heads.set(job.submitter, job)
        return false
      })
      this.#share([...heads.values()], pool, turn, crews)
    }
    return crews
  }

  #serviceOf(submitter: string): number {
    return this.#service.get(submitter) ?? 0
  }

  /** Neither being away nor being unable to run earns a submitter the fleet for long. */
  #settleAccounts(contenders: Contender[], turn: number): void {
    const submitters = new Set(contenders.map((job) => job.submitter))
    for (const submitter of this.#service.keys())
      if (!submitters.has(submitter)) this.#service.delete(submitter)
    const known = this.#service.size > 0 ? [...this.#service.values()] : [0]
    const [least, most] = [Math.min(...known), Math.max(...known)]
    for (const submitter of submitters) {
      this.#service.set(submitter, Math.max(this.#service.get(submitter) ?? least, most - 4 * turn))
    }
  }

  #share<Job extends Contender>(
    jobs: Job[],
    pool: Set<Volunteer>,
    turn: number,
    crews: Map<Job, Volunteer[]>,
  ): void {
    const rankOf = (job: Job): number => this.#serviceOf(job.submitter) - (job.volunteers.size > 0 ? turn : 0)
    const mean = jobs.reduce((sum, job) => sum + this.#serviceOf(job.submitter), 0) / jobs.length
    const weightOf = (job: Job): number =>
      Math.max(1 + (mean - this.#serviceOf(job.submitter)) / (2 * turn), 0.1)
    const queue = jobs.toSorted((a, b) => rankOf(a) - rankOf(b))
    for (const [index, job] of queue.entries()) {
      const rivals = queue.slice(index + 1)
      const part = weightOf(job) / rivals.reduce((sum, it) => sum + weightOf(it), weightOf(job))
      const crew = recruit(job, pool, part * threadsOf(pool), rivals)
      if (!crew) continue
      crews.set(job, crew)
      for (const volunteer of crew) pool.delete(volunteer)
    }
    for (const volunteer of pool) {
      const taker = queue.find((job) => crews.has(job) && job.accepts(volunteer))
      if (!taker) continue
      crews.get(taker)!.push(volunteer)
      pool.delete(volunteer)
    }
  }
}

/** About so many threads, moving as few volunteers as it can, and more if the scene needs their memory. */
function recruit(
  job: Contender,
  pool: Set<Volunteer>,
  threads: number,
  rivals: Contender[],
): Volunteer[] | undefined {
  const claimOn = (volunteer: Volunteer): number =>
    job.volunteers.has(volunteer)
      ? 1 + SLACK
      : rivals.some((it) => it.volunteers.has(volunteer))
        ? 1 - SLACK
        : 1
  const candidates = [...pool]
    .filter((volunteer) => job.accepts(volunteer))
    .map((volunteer) => ({ volunteer, claim: claimOn(volunteer) }))
    .sort((a, b) => b.claim - a.claim)
  const [crew, reserve]: Volunteer[][] = [[], []]
  let recruited = 0
  for (const { volunteer, claim } of candidates) {
    const fits = recruited + volunteer.capacity.threads / 2 <= claim * threads
    if (fits) recruited += volunteer.capacity.threads
    ;(fits ? crew : reserve).push(volunteer)
  }
  while (!job.isCoveredBy(crew)) {
    if (reserve.length === 0) return undefined
    crew.push(...reserve.splice(0, Math.ceil((crew.length + 1) / 8)))
  }
  return crew
}
