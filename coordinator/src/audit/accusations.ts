/** Honest volunteers do not send malformed data, so an accusation means that one of the two is at fault. */

const MEMORY_MS = 10 * 60_000
/** So often from one peer alone, and the two cannot work together. */
const FEUD = 3
/** Repeats count only this far apart, or the quickest witness would send the accused away before a second spoke. */
const REPEAT_MS = 2000

/** `guilty` if several accuse it; `feud` if one keeps doing so; `slander` if that one has had a feud before. */
export type Finding = 'guilty' | 'feud' | 'slander' | undefined

export class Accusations {
  #recent: { accuser: string; accused: string; atMs: number }[] = []

  add(accuser: string, accused: string, nowMs: number): Finding {
    const against = (key: string): typeof recent => recent.filter((it) => it.accused === key)
    const recent = (this.#recent = this.#recent.filter((it) => nowMs - it.atMs < MEMORY_MS))
    const own = against(accused).filter((it) => it.accuser === accuser)
    const isRepeat = own.some((it) => nowMs - it.atMs < REPEAT_MS)
    if (own.length < FEUD && !isRepeat) recent.push({ accuser, accused, atMs: nowMs })
    if (against(accused).some((it) => it.accuser !== accuser)) return 'guilty'
    if (own.length + (isRepeat ? 0 : 1) < FEUD) return undefined
    // Where nobody else has borne it out twice, the fault is more likely its own.
    const others = recent.filter((it) => it.accuser === accuser && it.accused !== accused)
    return others.some((it) => against(it.accused).every((them) => them.accuser === accuser))
      ? 'slander'
      : 'feud'
  }
}
