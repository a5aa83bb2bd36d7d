import TinyQueue from 'tinyqueue'

interface Event {
  atMs: number
  order: number
  action: () => void
}

/** Virtual time. Events at the same instant keep the order in which they were made. */
export class Clock {
  nowMs = 0
  readonly #events = new TinyQueue<Event>([], (a, b) => a.atMs - b.atMs || a.order - b.order)
  #order = 0

  after(delayMs: number, action: () => void): void {
    this.at(this.nowMs + delayMs, action)
  }

  at(atMs: number, action: () => void): void {
    this.#events.push({ atMs, order: this.#order++, action })
  }

  /** Until the action returns false. */
  every(periodMs: number, action: () => boolean): void {
    this.after(periodMs, () => action() && this.every(periodMs, action))
  }

  async runUntil(isOver: () => boolean): Promise<void> {
    while (!isOver()) {
      const event = this.#events.pop()
      if (!event) return
      this.nowMs = event.atMs
      event.action()
      // Ticks wait for all promises, so whatever an event sets off happens at that event's time.
      await new Promise((resolve) => process.nextTick(resolve))
    }
  }
}
