/** An admin's commands for tokens and invites. */
import type { Role } from '@idlelight/protocol'
import { printTable, say } from '../terminal.ts'
import { connect, type ListFlags } from './client.ts'

export type TokenFlags = ListFlags & { role: Role }
export type InviteFlags = ListFlags & { expires?: number }

const SHOWN_ONCE = 'It cannot be shown again.'

function shortDate(iso: string): string {
  return `${iso.slice(0, 16).replace('T', ' ')} UTC`
}

export async function listTokens(flags: ListFlags, signal: AbortSignal): Promise<void> {
  const all = await connect(flags, signal).tokens()
  if (flags.json) return console.log(JSON.stringify(all))
  printTable(
    ['ID', 'NAME', 'ROLE', 'CREATED'],
    all.map(({ id, name, role, createdAt }) => [id, name, role, shortDate(createdAt)]),
  )
}

export async function createToken(name: string, flags: TokenFlags, signal: AbortSignal): Promise<void> {
  const made = await connect(flags, signal).createToken(name, flags.role)
  if (flags.json) return console.log(JSON.stringify(made))
  say(`Made the ${made.role} token ${made.id} for ${made.name}. ${SHOWN_ONCE}`)
  console.log(made.token)
}

export async function revokeToken(id: string, flags: ListFlags, signal: AbortSignal): Promise<void> {
  const token = await connect(flags, signal).revokeToken(id)
  if (flags.json) console.log(JSON.stringify(token))
  else say(`Token ${id} is revoked. The jobs of ${token.name} go on.`)
}

export async function listInvites(flags: ListFlags, signal: AbortSignal): Promise<void> {
  const all = await connect(flags, signal).invites()
  if (flags.json) return console.log(JSON.stringify(all))
  printTable(
    ['ID', 'NAME', 'CREATED', 'EXPIRES', ''],
    all.map(({ id, name, createdAt, expiresAt, expired }) => [
      id,
      name,
      shortDate(createdAt),
      expiresAt ? shortDate(expiresAt) : 'never',
      expired ? 'expired' : '',
    ]),
  )
}

export async function createInvite(name: string, flags: InviteFlags, signal: AbortSignal): Promise<void> {
  const made = await connect(flags, signal).createInvite(name, flags.expires && flags.expires / 1000)
  if (flags.json) return console.log(JSON.stringify(made))
  const until = made.expiresAt ? shortDate(made.expiresAt) : 'it is revoked'
  say(`Made the invite ${made.id}, which lets newcomers in until ${until}. ${SHOWN_ONCE}`)
  console.log(made.invite)
}

export async function revokeInvite(id: string, flags: ListFlags, signal: AbortSignal): Promise<void> {
  const invite = await connect(flags, signal).revokeInvite(id)
  if (flags.json) console.log(JSON.stringify(invite))
  else say(`Invite ${id} is revoked, and those who joined by it are disconnected.`)
}
