export interface PreparationQueueOptions {
  /** It must not reject. */
  prepare(id: string, signal: AbortSignal): Promise<void>
  priorityOf(id: string): number
}

/** Scenes are prepared one at a time, as each may take most of the memory: by priority, and then in order. */
export class PreparationQueue {
  readonly #options: PreparationQueueOptions
  readonly #waiting = new Set<string>()
  readonly #chores = new Set<() => void>()
  #current?: { id: string; stopping: AbortController; ended: Promise<void> }

  constructor(options: PreparationQueueOptions) {
    this.#options = options
  }

  has(id: string): boolean {
    return this.#waiting.has(id) || (this.#current?.id === id && !this.#current.stopping.signal.aborted)
  }

  add(id: string): void {
    this.#waiting.add(id)
    this.#advance()
  }

  cancel(id: string): void {
    this.#waiting.delete(id)
    if (this.#current?.id === id) this.#current.stopping.abort()
  }

  /** Runs a chore as soon as no scene is being prepared. */
  inBetween(chore: () => void): void {
    this.#chores.add(chore)
    this.#advance()
  }

  async close(): Promise<void> {
    this.#waiting.clear()
    this.#chores.clear()
    this.#current?.stopping.abort()
    await this.#current?.ended
  }

  #advance(): void {
    if (this.#current) return
    for (const chore of this.#chores) chore()
    this.#chores.clear()
    const ranked = Array.from(this.#waiting, (id) => ({ id, priority: this.#options.priorityOf(id) }))
    const id = ranked.sort((a, b) => b.priority - a.priority).at(0)?.id
    if (id === undefined) return
    this.#waiting.delete(id)
    const stopping = new AbortController()
    const ended = this.#options.prepare(id, stopping.signal).finally(() => {
      this.#current = undefined
      this.#advance()
    })
    this.#current = { id, stopping, ended }
  }
}
