/** Other programs use the machine when they take this many cores. Less will do to keep it in use. */
const BUSY_CORES = 0.5
const STILL_BUSY_CORES = 0.3
/** Shorter bursts are housekeeping. This is three samples, with room for a timer's jitter. */
const SUSTAINED_MS = 1400
/** Until it has first worked: the load may be that of whatever was started along with the daemon. */
const FIRST_LOAD_SPELL_MS = 2000
/** Load that is back this soon doubles the next spell, so that a recurring job does not make it flap. */
const RELAPSE_MS = 120_000
const MOST_DOUBLINGS = 4

export type Use = 'unknown' | 'in-use' | 'free'

/** How long the machine must have been quiet before it is free. */
export interface QuietSpells {
  inputMs: number
  loadMs: number
}

export const DEFAULT_SPELLS: QuietSpells = { inputMs: 60_000, loadMs: 20_000 }

export interface UseJudgeOptions {
  spells: QuietSpells
  /** Monotonic. */
  nowMs(): number
  /** From 0 to 1. */
  random(): number
}

/** Decides whether the machine is in use: by input while that is known, and otherwise by load. */
export class UseJudge {
  readonly #options: UseJudgeOptions
  #use: Use = 'unknown'
  #basis?: 'input' | 'load'
  /** Kept when the basis changes: a probe that stops answering does not mean that the owner has left. */
  #inputSpellEndsMs = -Infinity
  #busyForMs = 0
  #loadSeenMs: number
  /** Absent until load has first interrupted it. */
  #loadSpellMs?: number
  #freeSinceMs = -Infinity
  #doublings = 0

  constructor(options: UseJudgeOptions) {
    this.#options = options
    this.#loadSeenMs = options.nowMs()
  }

  get use(): Use {
    return this.#use
  }

  /** @param idleMs the time since the last input, or undefined if no probe knows it */
  observeInput(idleMs: number | undefined): void {
    this.#basis = idleMs === undefined ? 'load' : 'input'
    if (idleMs === undefined) return
    const { spells } = this.#options
    this.#inputSpellEndsMs = this.#options.nowMs() - idleMs + spells.inputMs
    this.#become(idleMs < spells.inputMs ? 'in-use' : 'free')
  }

  /** @param cores what other programs took on average, over the last `spanMs` */
  observeLoad(cores: number, spanMs: number): void {
    const nowMs = this.#options.nowMs()
    const busy = cores >= (this.#use === 'in-use' ? STILL_BUSY_CORES : BUSY_CORES)
    this.#busyForMs = busy ? this.#busyForMs + spanMs : 0
    const sustained = this.#busyForMs >= SUSTAINED_MS
    if (sustained) this.#loadSeenMs = nowMs
    if (this.#basis !== 'load') return

    const loadSpellEndsMs = this.#loadSeenMs + (this.#loadSpellMs ?? FIRST_LOAD_SPELL_MS)
    if (sustained) {
      if (this.#use === 'free') this.#chooseLoadSpell(nowMs)
      this.#become('in-use')
    } else if (!busy && nowMs >= Math.max(loadSpellEndsMs, this.#inputSpellEndsMs)) {
      this.#become('free')
    }
  }

  #chooseLoadSpell(nowMs: number): void {
    const relapsed = this.#loadSpellMs !== undefined && nowMs - this.#freeSinceMs < RELAPSE_MS
    this.#doublings = relapsed ? Math.min(this.#doublings + 1, MOST_DOUBLINGS) : 0
    // At random: of two daemons that see each other as load, one must come back first, and then stays.
    const spread = 1 + this.#options.random() / 2
    this.#loadSpellMs = this.#options.spells.loadMs * 2 ** this.#doublings * spread
  }

  #become(use: Use): void {
    if (use === 'free' && this.#use !== 'free') this.#freeSinceMs = this.#options.nowMs()
    this.#use = use
  }
}
