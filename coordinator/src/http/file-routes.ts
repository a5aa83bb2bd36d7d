import type { IncomingMessage } from 'node:http'
import { zValidator } from '@hono/zod-validator'
import { formatBytes } from '@idlelight/protocol'
import { Hono } from 'hono'
import { z } from 'zod'
import type { UploadStore } from '../storage/upload-store.ts'
import type { ApiEnv } from './guards.ts'
import { limitBody, refuse, refuseInvalid } from './refusals.ts'
import { hashesSchema, hashSchema } from './schemas.ts'

export function fileRoutes(uploads: UploadStore, maxBytes: number): Hono<ApiEnv> {
  const byHash = zValidator('param', z.object({ hash: hashSchema }), refuseInvalid)
  return new Hono<ApiEnv>()
    .post('/missing', limitBody, zValidator('json', hashesSchema, refuseInvalid), (context) => {
      const { caller } = context.var
      const hashes = context.req.valid('json')
      const missing = new Set(uploads.missing(caller, hashes))
      // The caller will now count on the others being there.
      uploads.hold(
        caller.name,
        hashes.filter((hash) => !missing.has(hash)),
      )
      return context.json([...missing])
    })
    .put('/:hash', byHash, async (context) => {
      const body = limited(context.env.incoming, maxBytes)
      const stored = await uploads.put(context.var.caller.name, context.req.valid('param').hash, body)
      return stored ? context.body(null, 204) : refuse(400, 'The file does not have that hash.')
    })
}

/** Giving up on it leaves the connection open, so that the client can hear why. */
async function* limited(request: IncomingMessage, maxBytes: number): AsyncGenerator<Uint8Array> {
  const check = (bytes: number): void => {
    if (bytes > maxBytes) refuse(413, `The file is too large: an upload may take ${formatBytes(maxBytes)}.`)
  }
  check(Number(request.headers['content-length'] ?? 0))
  let bytes = 0
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    check((bytes += chunk.byteLength))
    yield chunk
  }
}
