import { MB } from '@idlelight/protocol'
import { bodyLimit } from 'hono/body-limit'
import { HTTPException } from 'hono/http-exception'
import type { z } from 'zod'

const MAX_JSON_BYTES = 32 * MB

export function refuse(status: 400 | 401 | 403 | 404 | 409 | 413 | 429, message: string): never {
  throw new HTTPException(status, { message })
}

export const limitBody = bodyLimit({
  maxSize: MAX_JSON_BYTES,
  onError: () => refuse(413, `The request is too large: its JSON may take ${MAX_JSON_BYTES / MB}MB.`),
})

export function refuseInvalid(result: { success: true } | { success: false; error: z.core.$ZodError }): void {
  if (result.success) return
  const [{ path, message }] = result.error.issues
  refuse(400, path.length > 0 ? `${path.join('.')}: ${message}` : message)
}
