import { createHash, randomBytes, timingSafeEqual } from 'node:crypto'
import type { DatabaseSync } from 'node:sqlite'
import { generateKey } from '@idlelight/protocol/mesh'

export interface Secrets {
  /** The coordinator's libp2p key. */
  key: Uint8Array
  /** Lets a volunteer into the mesh. */
  invite: string
  /** Lets a client use the API. */
  token: string
}

/** Made at the first start, and the same ever after. */
export async function loadSecrets(database: DatabaseSync): Promise<Secrets> {
  const keep = (name: keyof Secrets, fresh: Uint8Array): Buffer => {
    database.prepare('INSERT OR IGNORE INTO secrets VALUES (?, ?)').run(name, fresh)
    return Buffer.from(
      database.prepare('SELECT value FROM secrets WHERE name = ?').get(name)?.value as Uint8Array,
    )
  }
  return {
    key: keep('key', await generateKey()),
    invite: keep('invite', randomBytes(16)).toString('hex'),
    token: keep('token', randomBytes(24)).toString('hex'),
  }
}

/** In a time that does not show how much of it was right. */
export function matchesSecret(offered: string, secret: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest()
  return timingSafeEqual(digest(offered), digest(secret))
}
