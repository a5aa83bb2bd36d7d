/** A whole scene as one run of statements: includes followed, up to WorldEnd. */
import { MB } from '@idlelight/protocol'
import { readBytes } from '../files/read-bytes.ts'
import { checkLimit } from '../limits.ts'
import { type Place, quote, SceneError } from '../scene-error.ts'
import { Tally } from '../tally.ts'
import type { Warnings } from '../warnings.ts'
import { type Locate, takeCensus } from './include-census.ts'
import { Parser, type Statement } from './parser.ts'
import { isV4Material, otherVersion, rejectOtherVersion } from './versions.ts'

interface OpenFile {
  name: string
  path: string
  parser: Parser
}

/**
 * Without any cycle, thirty files that each include the next twice make a billion includes. So once this
 * much has been read again, the whole is counted before any more is. Few scenes pay for that.
 */
const REREAD_BYTES_BEFORE_CENSUS = 4 * MB
/** What opening a file costs, as bytes of parsing. */
const OPENING_BYTES = 16_384

/** It waits only where `visit` returns a promise: a wait costs more than most statements do. */
export async function forEachStatement(
  entry: string,
  locate: Locate,
  visit: (statement: Statement) => void | Promise<void>,
  warnings?: Warnings,
  tally = new Tally(),
): Promise<void> {
  const includes = new IncludeStack(locate, tally)
  await includes.push(entry, { file: entry })
  let hasWorld = false
  let v4Material: Statement | undefined
  for (let statement = includes.next(); statement; statement = includes.next()) {
    const { directive, strings, place } = statement
    if (directive === 'Film') rejectOtherVersion(`Film "${strings[0]}"`, place)
    if (isV4Material(materialType(statement))) v4Material ??= statement
    hasWorld ||= directive === 'WorldBegin'

    const pending = directive === 'Include' ? includes.push(strings[0], place) : visit(statement)
    if (pending) await pending

    if (directive === 'WorldEnd' && hasWorld) {
      const rest = includes.current()?.place()
      if (rest) warnings?.add(rest, 'only the first world is rendered; everything after WorldEnd is ignored')
      return
    }
  }
  // A missing file may hold the rest of the scene, and is reported in its own right.
  if (includes.skipped) return
  if (v4Material) {
    throw otherVersion(
      'pbrt-v4',
      `the material "${materialType(v4Material)}" and no WorldEnd`,
      v4Material.place,
    )
  }
  throw hasWorld
    ? new SceneError('the scene ends before WorldEnd: it is cut short, or written for pbrt-v4', includes.end)
    : new SceneError(
        'the scene has no WorldBegin: it is empty, cut short, or a part of another',
        includes.end,
      )
}

function materialType({ directive, strings, parameters }: Statement): string {
  if (directive === 'Material') return strings[0]
  return (
    (directive === 'MakeNamedMaterial' && parameters.find(({ name }) => name === 'type')?.strings[0]) || ''
  )
}

class IncludeStack {
  skipped = false
  /** Where the file that was last closed ends. */
  end?: Place
  readonly #open: OpenFile[] = []
  readonly #locate: Locate
  readonly #tally: Tally
  readonly #seen = new Set<string>()
  #rereadBytes = 0
  #isCounted = false

  constructor(locate: Locate, tally: Tally) {
    this.#tally = tally
    this.#locate = locate
  }

  async push(name: string, usedAt: Place): Promise<void> {
    const path = await this.#locate(name, usedAt)
    if (path === undefined) {
      this.skipped = true
      return
    }
    const repeated = this.#open.findIndex((file) => file.path === path)
    if (repeated >= 0) {
      const cycle = [...this.#open.slice(repeated).map((file) => file.name), name]
      throw new SceneError(`files include each other in a cycle: ${cycle.map(quote).join(' > ')}`, usedAt)
    }
    checkLimit('includeDepth', this.#open.length + 1, usedAt)
    if (this.#open.length > 0) this.#tally.add('includes', 1, usedAt)
    const bytes = await readBytes(path, name, { mayBeEmpty: this.#open.length > 0 })
    this.#tally.add('textBytes', bytes.length, usedAt)
    if (this.#seen.has(path)) this.#rereadBytes += OPENING_BYTES + bytes.length
    if (this.#rereadBytes > REREAD_BYTES_BEFORE_CENSUS && !this.#isCounted) await this.#countAll()
    this.#seen.add(path)
    this.#open.push({ name, path, parser: new Parser(bytes, name) })
  }

  async #countAll(): Promise<void> {
    this.#isCounted = true
    const file = this.#open[0].name
    const { includes, textBytes } = await takeCensus(file, this.#locate)
    this.#tally.check('includes', includes, { file })
    this.#tally.check('textBytes', textBytes, { file })
  }

  next(): Statement | undefined {
    return this.current()?.statement()
  }

  /** The innermost file with anything left in it. */
  current(): Parser | undefined {
    while (this.#open.at(-1)?.parser.atEnd()) this.end = this.#open.pop()?.parser.place()
    return this.#open.at(-1)?.parser
  }
}
