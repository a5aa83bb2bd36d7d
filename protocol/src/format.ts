/** Stored data that this program may not use. */
export class StorageError extends Error {
  override readonly name = 'StorageError'
}

/** Refuses what a later Idlelight has written, rather than misread or damage it. */
export function checkFormat(what: string, found: number, known: number): void {
  if (found <= known) return
  throw new StorageError(
    `${what} has format ${found}, but this Idlelight reads format ${known}. Upgrade Idlelight.`,
  )
}
