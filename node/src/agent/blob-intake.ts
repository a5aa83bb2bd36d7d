import { type BlobRef, freeBytes } from '@idlelight/protocol'
import type { ReadBlob } from '@idlelight/tracer'

/** Feeds a thread's own copy of the scene from pieces that are posted to it, so that it never holds a blob twice. */
export class BlobIntake {
  #filling?: { blob: BlobRef; place: Uint8Array; filled: number; finish(): void }
  #loading = Promise.resolve()
  #onWanted = (): void => {}

  /** Absent once the load is over. */
  get wanted(): BlobRef | undefined {
    return this.#filling?.blob
  }

  /** Resolves when `load` wants a blob, or is over. */
  start(load: (read: ReadBlob) => Promise<void>): Promise<void> {
    return this.#advance(() => (this.#loading = load((blob, place) => this.#read(blob, place))))
  }

  /** Takes the wanted blob's next piece, and frees it. After the last, it resolves as `start` does. */
  async add(piece: Uint8Array<ArrayBuffer>): Promise<void> {
    const filling = this.#filling!
    filling.place.set(piece, filling.filled)
    filling.filled += piece.length
    freeBytes(piece)
    if (filling.filled < filling.place.length) return
    this.#filling = undefined
    await this.#advance(() => filling.finish())
  }

  #read(blob: BlobRef, place: Uint8Array): Promise<Uint8Array> {
    this.#onWanted()
    return new Promise(
      (resolve) => (this.#filling = { blob, place, filled: 0, finish: () => resolve(place) }),
    )
  }

  #advance(step: () => unknown): Promise<void> {
    const wants = new Promise<void>((resolve) => (this.#onWanted = resolve))
    step()
    return Promise.race([wants, this.#loading])
  }
}
