import type { DatabaseSync } from 'node:sqlite'
import type { Role } from '@idlelight/protocol'
import type { TokenSummary } from '../http/schemas.ts'
import { durably } from './database.ts'
import { hashSecret, newSecret } from './secrets.ts'

const SUMMARIES = 'SELECT id, name, role, createdAt FROM tokens'

/** Who may use the API. A token's name is its identity: tokens of one name share their jobs and uploads. */
export class TokenStore {
  readonly #database: DatabaseSync

  constructor(database: DatabaseSync) {
    this.#database = database
  }

  all(): TokenSummary[] {
    return this.#database.prepare(`${SUMMARIES} ORDER BY rowid`).all() as unknown as TokenSummary[]
  }

  find(secret: string): TokenSummary | undefined {
    const row = this.#database.prepare(`${SUMMARIES} WHERE hash = ?`).get(hashSecret(secret))
    return row as TokenSummary | undefined
  }

  /** @returns the secret, which cannot be had again */
  create(name: string, role: Role, id = newSecret(4)): string {
    const secret = newSecret(24)
    durably(this.#database, () => {
      this.#database
        .prepare('REPLACE INTO tokens VALUES (?, ?, ?, ?, ?)')
        .run(id, hashSecret(secret), name, role, new Date().toISOString())
    })
    return secret
  }

  revoke(id: string): void {
    durably(this.#database, () => this.#database.prepare('DELETE FROM tokens WHERE id = ?').run(id))
  }
}
