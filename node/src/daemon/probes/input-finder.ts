import type { InputProbe } from './probes.ts'

/** A better probe may begin to answer, as when somebody logs in. */
const SEARCH_EVERY_MS = 30_000

export interface InputReading {
  name: string
  idleMs: number
}

/** Asks the best probe that answers, without trying all of them every time. */
export class InputFinder {
  readonly #probes: InputProbe[]
  readonly #nowMs: () => number
  #chosen?: InputProbe
  #searchedMs = -Infinity

  constructor(probes: InputProbe[], nowMs: () => number) {
    this.#probes = probes
    this.#nowMs = nowMs
  }

  async read(): Promise<InputReading | undefined> {
    if (this.#nowMs() - this.#searchedMs >= SEARCH_EVERY_MS) return this.#search()
    if (!this.#chosen) return undefined
    return (await ask(this.#chosen)) ?? this.#search()
  }

  async #search(): Promise<InputReading | undefined> {
    this.#searchedMs = this.#nowMs()
    for (const probe of this.#probes) {
      const reading = await ask(probe)
      if (!reading) continue
      this.#chosen = probe
      return reading
    }
    this.#chosen = undefined
    return undefined
  }
}

async function ask(probe: InputProbe): Promise<InputReading | undefined> {
  const idleMs = await probe.idleMs()
  return idleMs === undefined ? undefined : { name: probe.name, idleMs }
}
