import type { DatabaseSync } from 'node:sqlite'
import { isDiskFull } from '@idlelight/protocol/disk'
import type { InviteSummary } from '../http/schemas.ts'
import { durably } from './database.ts'
import { hashSecret, newSecret } from './secrets.ts'

const SUMMARIES = 'SELECT id, name, createdAt, expiresAt FROM invites'

/** The id of the invite that lets a volunteer in, or what to tell it. */
export type Admission = { invite: string } | { refusal: string }

function summaryOf(row: Record<string, unknown>): InviteSummary {
  const invite = row as Omit<InviteSummary, 'expired'>
  return { ...invite, expired: invite.expiresAt !== null && Date.parse(invite.expiresAt) <= Date.now() }
}

/** Who may join the mesh. */
export class InviteStore {
  readonly #database: DatabaseSync

  constructor(database: DatabaseSync) {
    this.#database = database
  }

  all(): InviteSummary[] {
    return this.#database.prepare(`${SUMMARIES} ORDER BY rowid`).all().map(summaryOf)
  }

  find(secret: string): InviteSummary | undefined {
    return this.#database.prepare(`${SUMMARIES} WHERE hash = ?`).all(hashSecret(secret)).map(summaryOf)[0]
  }

  /** @returns the secret, which cannot be had again */
  create(name: string, lifeMs?: number, id = newSecret(4)): string {
    const secret = newSecret(16)
    const expiresAt = lifeMs === undefined ? null : new Date(Date.now() + lifeMs).toISOString()
    durably(this.#database, () => {
      this.#database
        .prepare('REPLACE INTO invites VALUES (?, ?, ?, ?, ?)')
        .run(id, hashSecret(secret), name, new Date().toISOString(), expiresAt)
    })
    return secret
  }

  revoke(id: string): void {
    durably(this.#database, () => {
      this.#database.prepare('DELETE FROM invites WHERE id = ?').run(id)
      this.#database.prepare('DELETE FROM guests WHERE invite = ?').run(id)
    })
  }

  /** Expiry stops only newcomers: a laptop that joined at six can come back at midnight. */
  admit(secret: string, volunteer: string): Admission {
    const invite = this.find(secret)
    if (!invite) return { refusal: 'This invite is not valid. Ask for a new one.' }
    if (invite.expiresAt !== null && !this.#hasJoined(invite.id, volunteer)) {
      if (invite.expired) return { refusal: 'This invite has expired. Ask for a new one.' }
      this.#remember(invite.id, volunteer)
    }
    return { invite: invite.id }
  }

  #hasJoined(invite: string, volunteer: string): boolean {
    const query = 'SELECT 1 FROM guests WHERE invite = ? AND volunteer = ?'
    return this.#database.prepare(query).get(invite, volunteer) !== undefined
  }

  #remember(invite: string, volunteer: string): void {
    try {
      this.#database.prepare('INSERT INTO guests VALUES (?, ?)').run(invite, volunteer)
    } catch (error) {
      // A full disk is no reason to turn a volunteer away.
      if (!isDiskFull(error)) throw error
    }
  }
}
