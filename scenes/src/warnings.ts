import type { Place } from './scene-error.ts'

/** Collects what an author should know about a scene, folding repeats into their first occurrence. */
export class Warnings {
  readonly #byKind = new Map<string, { text: string; repeats: number }>()

  /** Warnings of one `kind` are repeats of each other, even where their messages differ. */
  add({ file, line }: Place, message: string, kind = message): void {
    const first = this.#byKind.get(kind)
    if (first) first.repeats++
    else this.#byKind.set(kind, { text: `${file}${line ? `:${line}` : ''}: ${message}`, repeats: 0 })
  }

  list(): string[] {
    return Array.from(this.#byKind.values(), ({ text, repeats }) =>
      repeats > 0 ? `${text} (and ${repeats} more like it)` : text,
    )
  }
}
