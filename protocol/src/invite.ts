/** One URL for both kinds of volunteer. The secret is its fragment, which a browser never sends or logs. */
export interface Invite {
  /** A name or an IP address, without brackets. */
  host: string
  port: number
  secure: boolean
  secret: string
}

export const INVITE_PATH = '/join'

export function formatInvite(coordinatorUrl: string, secret: string): string {
  return `${coordinatorUrl}${INVITE_PATH}#${secret}`
}

export function parseInvite(text: string): Invite | undefined {
  if (!URL.canParse(text)) return undefined
  const { protocol, hostname, port, hash } = new URL(text)
  if (!['http:', 'https:'].includes(protocol) || !/^#[\w-]{1,200}$/.test(hash)) return undefined
  const secure = protocol === 'https:'
  return {
    host: hostname.replace(/^\[|\]$/g, ''),
    port: Number(port || (secure ? 443 : 80)),
    secure,
    secret: hash.slice(1),
  }
}

export function isLoopback(host: string): boolean {
  return /^(127(\.\d+){3}|::1|localhost)$/.test(host)
}
