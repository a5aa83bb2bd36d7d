import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import { fingerprint } from './fingerprint.ts'

/** Answers that took long to work out, in files named by their questions. Any of them may be deleted. */
export class Memo {
  /** The names of the files that `recall` has read or written. */
  readonly used = new Set<string>()
  readonly #folder: string
  readonly #version: string

  /** @param version of the code that answers: another one does not see these answers */
  constructor(folder: string, version: string) {
    this.#folder = folder
    this.#version = version
    mkdirSync(folder, { recursive: true })
  }

  async recall<Answer>(
    question: unknown,
    work: () => Promise<Answer>,
    stillHolds: (answer: Answer) => boolean = () => true,
  ): Promise<Answer> {
    const name = fingerprint([this.#version, question])
    const path = join(this.#folder, name)
    this.used.add(name)
    const known = read(path) as Answer | undefined
    if (known !== undefined && stillHolds(known)) return known
    const answer = await work()
    writeFileSync(`${path}.new`, serialize(answer))
    renameSync(`${path}.new`, path)
    return answer
  }
}

export function sweepMemos(folder: string, kept: Set<string>): void {
  if (!existsSync(folder)) return
  for (const name of readdirSync(folder)) if (!kept.has(name)) rmSync(join(folder, name), { force: true })
}

function read(path: string): unknown {
  try {
    return deserialize(readFileSync(path))
  } catch {
    return undefined
  }
}
