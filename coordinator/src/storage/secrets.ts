import { createHash, randomBytes } from 'node:crypto'
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { StorageError } from '@idlelight/protocol'
import { z } from 'zod'

/** The id and the name of the token that the coordinator prints, and so the submitter of all format-1 jobs. */
export const FIRST_ADMIN = 'admin'
/** The id and the name of the invite that it prints. */
export const FIRST_INVITE = 'first'

const secretsSchema = z.object({
  /** The coordinator's libp2p key. */
  key: z.hex().min(1),
  invite: z.hex().min(1),
  token: z.hex().min(1),
})

/** What the coordinator must be able to say again after a restart. The database has only hashes. */
export type Secrets = z.infer<typeof secretsSchema>

export function newSecret(byteLength: number): string {
  return randomBytes(byteLength).toString('hex')
}

/** Secrets are long and random, so a fast hash without salt is enough, and looking one up by it shows nothing. */
export function hashSecret(secret: string): string {
  return createHash('sha256').update(secret).digest('hex')
}

export function readSecrets(folder: string): Secrets | undefined {
  const path = join(folder, 'secrets.json')
  if (!existsSync(path)) return undefined
  const text = readFileSync(path, 'utf8')
  try {
    return secretsSchema.parse(JSON.parse(text))
  } catch {
    throw new StorageError(
      `${path} is damaged. Restore it, or delete it to get a new first token and invite.`,
    )
  }
}

export function writeSecrets(folder: string, secrets: Secrets): void {
  writePrivateFile(join(folder, 'secrets.json'), `${JSON.stringify(secrets, null, 2)}\n`)
}

/** For its owner's eyes only, and there whole or not at all. */
export function writePrivateFile(path: string, text: string): void {
  writeFileSync(`${path}.new`, text, { mode: 0o600, flush: true })
  renameSync(`${path}.new`, path)
}
