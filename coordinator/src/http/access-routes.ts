import { zValidator } from '@hono/zod-validator'
import { Hono } from 'hono'
import type { InviteStore } from '../storage/invite-store.ts'
import { FIRST_ADMIN } from '../storage/secrets.ts'
import type { TokenStore } from '../storage/token-store.ts'
import { adminOnly, type ApiEnv } from './guards.ts'
import { limitBody, refuse, refuseInvalid } from './refusals.ts'
import { inviteRequestSchema, type NewInvite, type NewToken, tokenRequestSchema } from './schemas.ts'

/** Turns secrets into what people are handed, which also says where the coordinator is and how to know it. */
export interface Publisher {
  token(secret: string): string
  invite(secret: string): string
}

export function tokenRoutes(tokens: TokenStore, publisher: Publisher): Hono<ApiEnv> {
  return new Hono<ApiEnv>()
    .use(adminOnly)
    .get('/', (context) => context.json(tokens.all()))
    .post('/', limitBody, zValidator('json', tokenRequestSchema, refuseInvalid), (context) => {
      const { name, role } = context.req.valid('json')
      // Tokens of one name share their jobs, and a studio must not come by an admin's.
      const taken = name === FIRST_ADMIN ? 'admin' : tokens.all().find((it) => it.name === name)?.role
      if (taken && taken !== role)
        refuse(409, `The name ${name} belongs to the role ${taken}. Choose another.`)
      const secret = tokens.create(name, role)
      return context.json({ ...tokens.find(secret)!, token: publisher.token(secret) } satisfies NewToken, 201)
    })
    .delete('/:id', (context) => {
      const token = withId(tokens.all(), context.req.param('id'), 'token')
      tokens.revoke(token.id)
      return context.json(token)
    })
}

export function inviteRoutes(
  invites: InviteStore,
  publisher: Publisher,
  expel: (invite: string) => void,
): Hono<ApiEnv> {
  return new Hono<ApiEnv>()
    .use(adminOnly)
    .get('/', (context) => context.json(invites.all()))
    .post('/', limitBody, zValidator('json', inviteRequestSchema, refuseInvalid), (context) => {
      const { name, expiresInSeconds } = context.req.valid('json')
      const secret = invites.create(name, expiresInSeconds && expiresInSeconds * 1000)
      const invite: NewInvite = { ...invites.find(secret)!, invite: publisher.invite(secret) }
      return context.json(invite, 201)
    })
    .delete('/:id', (context) => {
      const invite = withId(invites.all(), context.req.param('id'), 'invite')
      invites.revoke(invite.id)
      expel(invite.id)
      return context.json(invite)
    })
}

function withId<Item extends { id: string }>(items: Item[], id: string, kind: string): Item {
  return items.find((item) => item.id === id) ?? refuse(404, `There is no ${kind} with the id ${id}.`)
}
