/** One URL for both kinds of volunteer. The secret is its fragment, which a browser never sends or logs. */
export interface Invite {
  /** A name or an IP address, without brackets. */
  host: string
  port: number
  secure: boolean
  secret: string
  /** How to know a coordinator whose certificate no authority has signed: its public key's SHA-256, in hex. */
  pin?: string
}

export const INVITE_PATH = '/join'

const PIN = /^[0-9a-f]{64}$/

export function formatInvite(coordinatorUrl: string, secret: string, pin?: string): string {
  return `${coordinatorUrl}${INVITE_PATH}${pin ? `?pin=${pin}` : ''}#${secret}`
}

export function parseInvite(text: string): Invite | undefined {
  if (!URL.canParse(text)) return undefined
  const { protocol, hostname, port, searchParams, hash } = new URL(text)
  if (!['http:', 'https:'].includes(protocol) || !/^#[\w-]{1,200}$/.test(hash)) return undefined
  const secure = protocol === 'https:'
  const pin = searchParams.get('pin')
  if (pin !== null && !(secure && PIN.test(pin))) return undefined
  return {
    host: hostname.replace(/^\[|\]$/g, ''),
    port: Number(port || (secure ? 443 : 80)),
    secure,
    secret: hash.slice(1),
    ...(pin && { pin }),
  }
}

/** A token carries the pin too, as the coordinator's URL must stay one that paths can be appended to. */
export function formatToken(secret: string, pin?: string): string {
  return pin ? `${secret}.${pin}` : secret
}

export function parseToken(text: string): { secret: string; pin?: string } {
  const [secret, pin = '', ...rest] = text.split('.')
  return PIN.test(pin) && rest.length === 0 ? { secret, pin } : { secret: text }
}

export function isLoopback(host: string): boolean {
  return /^(127(\.\d+){3}|::1|localhost)$/.test(host)
}
