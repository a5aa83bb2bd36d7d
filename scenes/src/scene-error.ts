/** A place in a scene's files. Lines and columns count from 1. */
export interface Place {
  file: string
  line?: number
  column?: number
}

/** A mistake in a scene's files, with a message that tells its author what to change. */
export class SceneError extends Error {
  override readonly name = 'SceneError'

  constructor(message: string, place?: Place) {
    const where = [place?.file, place?.line, place?.column].filter((part) => part !== undefined).join(':')
    super(where ? `${where}: ${message}` : message)
  }
}

/** Quotes text from a file for a message: cut short, and with nothing in it that a terminal would obey. */
export function quote(text: string): string {
  const shown = text.length > 200 ? `${text.slice(0, 200)}...` : text
  return `"${shown.replace(/\p{Cc}/gu, '?')}"`
}

/** "a, b or c" */
export function oneOf(choices: Iterable<string>): string {
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(choices)
}
